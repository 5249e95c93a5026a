"""Frames for the tests."""

import csv

import numpy as np
import tomli_w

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
        "analysis": {"directions": ["+X"], "engine": "native"} | analysis,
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
