"""Frames for the tests, and their collapse loads by a linear programme that shares no code with the model."""

import csv

import numpy as np
import tomli_w
from scipy.optimize import linprog
from scipy.sparse import lil_matrix

PC1 = {
    "name": "PC-1", "kind": "PC", "b": 800, "D": 1200, "Fc": 50, "bar_grade": "SD390", "hoop_grade": "SD295",
    "bars": "4-D25:70; 4-D25:1130", "hoops": "4-D13@100", "tendons": "8C-SBPR930/1080-φ32",
    "tendon_depths": "200 450 750 1000",
}  # fmt: skip
RC1 = {
    "name": "RC-1", "kind": "RC", "b": 700, "D": 700, "Fc": 30, "bar_grade": "SD345", "hoop_grade": "SD295",
    "bars": "4-D25:70; 4-D25:630", "hoops": "4-D13@100",
}  # fmt: skip


def beam(name="G", top=900, bottom=700, **more):
    return {"name": name, "kind": "RC", "b": 500, "D": 800, "Fc": 36, "Mu_top": top, "Mu_bottom": bottom} | more


def write_csv(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def write_project(folder, columns, beams, keys):
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(folder / "columns.csv", columns)
    write_csv(folder / "beams.csv", beams)
    path = folder / "frame.toml"
    path.write_text(tomli_w.dumps({"format": 1, "columns": "columns.csv", "beams": "beams.csv"} | keys), "utf-8")
    return path


def regular(storeys=2, bays=1, column="RC-1", girder="G", weight=1500, span=7000, height=3500, frame=None, **analysis):
    grid = {"columns": [[column] * (bays + 1)] * storeys, "beams": [[girder] * bays] * storeys}
    return {
        "heights": [height] * storeys,
        "weights": [weight] * storeys,
        "frames": [{"name": "F", "spans": [span] * bays} | grid | (frame or {})],
        "seismic": {"Z": 1.0, "soil": 2},
        "analysis": {"directions": ["+X"]} | analysis,
    }


def random_frame(seed, storeys=None, **analysis):
    """Schedules and frame keys: mixed kinds, asymmetric steel, weak hoops, setbacks, beam loads and tied frames."""
    rng = np.random.default_rng(seed)
    storeys = storeys or int(rng.choice([1, 2, 3, 4, 6, 8, 12, 20, 30]))
    columns = []
    for k in range(3):
        D = int(rng.integers(6, 10) * 100 + 15 * storeys)
        row = {"name": f"C{k}", "kind": "RC", "b": D - 100, "D": D, "Fc": int(rng.choice([36, 48, 60]))}
        row |= {"bars": f"{rng.integers(3, 7)}-D29:70; {rng.integers(3, 7)}-D29:{D - 70}", "bar_grade": "SD390"}
        row |= {"hoops": str(rng.choice(["2-D10@150", "4-D13@100", "4-D16@100"]))}
        if rng.random() < 0.6:
            depths = np.round(D * np.array([rng.choice([0.2, 0.5]), 0.8]))
            row |= {"kind": str(rng.choice(["PC", "PCaPC"])), "tendons": "4C-SBPR930/1080-φ32"}
            row |= {"tendon_depths": " ".join(map(str, depths))}
        columns.append(row)
    level = float(rng.choice([500, 1200, 3000]))
    beams = [beam(f"G{k}", *(level * rng.uniform(0.6, 1.4, 2)).round().tolist(), D=900) for k in range(3)]
    beams[0]["Qsu"] = level / 2 + 150
    frames = []
    for f in range(int(rng.integers(1, 3))):
        bays = int(rng.integers(1, 4))
        marks = rng.choice(3, (storeys, bays + 1)), rng.choice(3, (storeys, bays))
        frame = {"name": f"F{f}", "count": int(rng.integers(1, 3)), "spans": (rng.integers(5, 9, bays) * 1000).tolist()}
        frame["columns"], frame["beams"] = ([[f"{c}{k}" for k in row] for row in grid] for c, grid in zip("CG", marks))
        frame["node_loads"] = rng.uniform(100, 400, (storeys, bays + 1)).round().tolist()
        if rng.random() < 0.5:
            frame["beam_loads"] = 20
        if bays > 1 and storeys > 2 and rng.random() < 0.4:
            for s in range(int(rng.integers(1, storeys)), storeys):
                frame["columns"][s][-1] = frame["beams"][s][-1] = ""
                frame["node_loads"][s][-1] = 0
        frames.append(frame)
    settings = {"rigid_zones": bool(rng.integers(2)), "cracking": bool(rng.integers(2))}
    settings |= {"directions": [str(rng.choice(["+X", "-X"]))], "points": [8, 16, "named"][rng.integers(3)]}
    keys = {"heights": (rng.integers(30, 45, storeys) * 100).tolist(), "frames": frames}
    keys["weights"] = [sum(frame["count"] * sum(frame["node_loads"][s]) for frame in frames) for s in range(storeys)]
    return columns, beams, keys | {"analysis": settings | analysis}


def collapse_load(structure, sign):
    """The largest base shear, in N, for which some forces are in equilibrium and within every strength.

    Geometry and strength curves come from the structure. Equilibrium is written here, joint by joint.
    """
    members, joints, floors = structure.members, structure.joints, len(structure.heights)
    size = 3 * len(members) + 1  # N, M at the start, M at the finish (in the section's sign), and the base shear
    A, b = lil_matrix((floors + 2 * len(joints), size)), np.zeros(floors + 2 * len(joints))
    A[:floors, -1] = sign * structure.pattern[:, None]
    b[floors::2], b[floors + 1 :: 2] = structure.joint_loads[:, 0] / 1e3, -structure.joint_loads[:, 1] / 1e6
    rows, limits = [], []
    for k, member in enumerate(members):
        L, n, half = member.length / 1e3, member.count, member.w * member.length / 2e3
        N, Ma, Mb = np.eye(3)
        Q, place = (Ma - Mb) / L, slice(3 * k, 3 * k + 3)
        for side, (joint, zone, M, end) in enumerate(zip(member.joints, member.zones, (Ma, Mb), member.ends)):
            out, level, zone = 1 - 2 * side, joints[joint].level, zone / 1e3
            if level and member.is_column:  # what the member does to the joint
                A[level - 1, place] += n * out * Q
                A[floors + 2 * joint, place] += -n * out * N
                A[floors + 2 * joint + 1, place] += -n * (out * M + zone * Q)
            elif level:
                A[floors + 2 * joint, place] += n * out * Q
                A[floors + 2 * joint + 1, place] += n * (out * M + zone * Q)
                b[floors + 2 * joint] += n * half
                b[floors + 2 * joint + 1] += n * out * half * zone
            for s in (1, -1):
                curve = end.hinge.branch(s)
                for m, slope in zip(curve.intercepts / 1e6, curve.slopes / 1e3):
                    rows.append((place, s * M - slope * N))
                    limits.append(m)
                if end.cap and not (member.is_column and side):
                    cap = end.cap.curve
                    at = np.linspace(cap.N[0], cap.N[-1], 80 if member.is_column else 2)
                    slopes = np.diff(cap.at(at)) / np.diff(at)
                    for q, slope in zip((cap.at(at)[:-1] - slopes * at[:-1]) / 1e3, slopes):
                        rows.append((place, s * Q - slope * N))
                        limits.append(q + s * out * half)
    G = lil_matrix((len(rows), size))
    for r, (place, values) in enumerate(rows):
        G[r, place] = values
    free = np.array([True] * floors + [joint.level > 0 for joint in joints for _ in range(2)])
    found = linprog(-np.eye(1, size, size - 1)[0], G.tocsr(), limits, A.tocsr()[free], b[free], bounds=(None, None))
    assert found.success, found.message
    return 1e3 * found.x[-1]
