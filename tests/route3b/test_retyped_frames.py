"""The same plane frames, typed another way, give the same verdict."""

import copy

import numpy as np
import pytest
from pytest import approx

import pushover_mn as pmn
from frames import write_project


def random_project(seed):
    """Frames along both axes, with beams whose ends and midspans differ, loaded or not."""
    rng = np.random.default_rng(seed)
    storeys = int(rng.integers(1, 4))
    columns = [
        {"name": f"C{k}", "kind": "RC", "b": int(rng.integers(6, 9)) * 100, "D": int(rng.integers(6, 9)) * 100}
        | {"Fc": 30, "bars": f"{rng.choice([12, 16])}-D25", "dt": 70, "hoops": f"{rng.integers(2, 5)}-D13@100"}
        for k in range(2)
    ]
    beams = [
        {
            "name": name,
            "b": 450,
            "D": int(rng.integers(7, 10)) * 100,
            "Fc": 30,
            "dt": 70,
            "hoops": f"D13@{rng.choice([100, 200])}",
        }
        | {"top_bars": f"{rng.integers(4, 7)}-D25", "bottom_bars": f"{rng.integers(3, 6)}-D25"}
        for name in ("plain", "left", "middle", "right")
    ]
    middle = {"midspan": "middle"} if seed % 2 else {}
    beams += [
        beams[1] | {"name": "G", "right_end": "right"} | middle,
        beams[3] | {"name": "G'", "right_end": "left"} | middle,
    ]
    frames = []
    for k, axis in enumerate("XXYY"):
        bays = int(rng.integers(1, 3))
        count = int(rng.integers(1, 3))
        frame = {
            "name": f"F{k}",
            "axis": axis,
            "count": count,
            "position": [9000 * (k % 2) + 3000 * n for n in range(count)],
        }
        frame["spans"] = (rng.integers(5, 9, bays) * 1000).tolist()
        frame["columns"] = rng.choice(["C0", "C1"], (storeys, bays + 1)).tolist()
        frame["beams"] = rng.choice(["G", "plain"], (storeys, bays)).tolist()
        if seed % 3:
            frame["beam_loads"] = rng.integers(10, 30, (storeys, bays)).tolist()
        frames.append(frame)
    keys = {"heights": [3600] * storeys, "weights": [int(rng.integers(1000, 4000))] * storeys, "frames": frames}
    return columns, beams, keys | {"mass_centre": [4000, 6000], "analysis": {"engine": "native"}}


def mirrored(columns, beams, keys):
    """About x = 6000."""
    for frame in keys["frames"]:
        if frame["axis"] == "X":
            frame["spans"].reverse()
            for name in frame.keys() & {"columns", "beams", "beam_loads"}:
                frame[name] = [[{"G": "G'"}.get(each, each) for each in row[::-1]] for row in frame[name]]
        else:
            frame["position"] = [12000 - at for at in frame["position"]]
    keys["mass_centre"][0] = 12000 - keys["mass_centre"][0]
    return {"+X": "-X", "-X": "+X"}


def reordered(columns, beams, keys):
    for rows in (columns, beams, keys["frames"]):
        rows.reverse()
    return {}


def written_out(columns, beams, keys):
    keys["frames"] = [
        frame | {"name": f"{frame['name']}-{at}", "count": 1, "position": at}
        for frame in keys["frames"]
        for at in frame["position"]
    ]
    return {}


def split(columns, beams, keys):
    for frame in keys["frames"]:
        frame["spans"][:1] = [1700, frame["spans"][0] - 1700]
        frame["columns"] = [[row[0], "", *row[1:]] for row in frame["columns"]]
        for name in frame.keys() & {"beams", "beam_loads"}:
            frame[name] = [[row[0], *row] for row in frame[name]]
    return {}


def swapped(columns, beams, keys):
    for column in columns:
        column["b"], column["D"] = column["D"], column["b"]
    for frame in keys["frames"]:
        frame["axis"] = "Y" if frame["axis"] == "X" else "X"
    keys["mass_centre"].reverse()
    return {"+X": "+Y", "-X": "-Y", "+Y": "+X", "-Y": "-X"}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_verdict_qu_and_ds_do_not_depend_on_the_typing(tmp_path, seed):
    project = random_project(seed)
    first = pmn.run(write_project(tmp_path, *project))
    expected = first.storeys.set_index(["direction", "storey"])
    for retype in (mirrored, reordered, written_out, split, swapped):
        other = copy.deepcopy(project)
        directions = retype(*other)
        result = pmn.run(write_project(tmp_path, *other))
        found = result.storeys.replace({"direction": directions}).set_index(["direction", "storey"]).loc[expected.index]
        assert result.verdict == first.verdict, retype.__name__
        for name in ("Qu_kN", "Ds", "Fes", "first_stage_drift"):
            assert found[name].tolist() == approx(expected[name].tolist(), rel=1e-4), (retype.__name__, name)
