"""Plans and elevations show what the tables say."""

import re
from collections import Counter

import numpy as np
import pytest

import pushover_mn as pmn
from building_files import COLUMN, FRAME, place, write_building
from designs import random_building
from frames import RC1, beam, regular
from pushover_mn_adapters.report.drawings.pushes import pushes_of
from pushover_mn_adapters.report.graphics.chart import Range, thinned, ticks
from pushover_mn_adapters.report.graphics.drawing import BLUE, INK, WHITE
from report_pages import page_of


def circles(drawing, stroke, fill):
    """Their centres, with y upward."""
    paths = (each.attributes for each in drawing.all("path"))
    steps = "".join(path["d"] for path in paths if (path["stroke"], path["fill"]) == (stroke, fill))
    return [(int(x) + int(r), -int(y)) for x, y, r in re.findall(r"M(-?\d+) (-?\d+)a(\d+)", steps)]


def place_of(drawing, label):
    [text] = [each.attributes for each in drawing.all("text") if each.text == label]
    return int(text["x"]), -int(text["y"])


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    layout = [*FRAME, place(1, "column", "C2", "X3/Y1"), place(2, "beam", "G1", "X1/Y1", "X2/Y2")]
    columns = [COLUMN, COLUMN | {"name": "C2", "hoops": "D6@300", "bars": "16-D32"}]
    keys = {"mass_centre": [9500, 1100], "verdict": {"checks": []}, "analysis": {"directions": ["+X", "-Y"]}}
    return pmn.run(write_building(tmp_path_factory.mktemp("b"), layout, columns, **keys))


@pytest.fixture(scope="module")
def page(result, tmp_path_factory):
    return page_of(result, tmp_path_factory.mktemp("out"))


@pytest.mark.slow
def test_a_plan_has_each_mark_with_its_worst_rank_and_the_mass_centre_to_scale(page):
    plans = page.drawings("plan")
    assert list(plans) == ["Storey 1", "Storey 2"]
    first = plans["Storey 1"]
    assert Counter(label.split()[0] for label in first.labels if " F" in label) == {"C1": 5, "C2": 1, "G1": 7}
    assert "C2 FD" in first.labels
    (left, _), (right, _), (_, low), (_, high) = (place_of(first, line) for line in ("X1", "X3", "Y1", "Y2"))
    [(x, y)] = circles(first, INK, WHITE)
    assert (x - left) / (right - left) == pytest.approx(9500 / 13000, abs=0.01)
    assert (y - low) / (high - low) == pytest.approx(1100 / 5500, abs=0.04)  # a label's y is its baseline
    assert page.by_id("floors").rows[-1][:8] == ["1", "3,800", "1,000", "9,500", "1,100", "1,900", "9,500", "1,100"]


def test_each_line_has_an_elevation_with_the_hinges_of_events_csv(result, page):
    elevations = page.drawings("elevation")
    along = {"X1": "-Y", "X2": "-Y", "X3": "-Y", "Y1": "+X", "Y2": "+X"}
    skew = [f"X1/Y1 – X2/Y2, pushed {push}" for push in ("+X", "-Y")]
    assert list(elevations) == [f"{line}, pushed {push}" for line, push in along.items()] + skew
    for line, push in along.items():
        events = result.events.query("direction == @push and event == 'yield'")
        on_line = [name for name in events["member"] if all(line in end for end in name.split("~"))]
        drawing = elevations[f"{line}, pushed {push}"]
        assert len(circles(drawing, BLUE, BLUE) + circles(drawing, BLUE, WHITE)) == len(on_line) > 0


def test_hinges_are_numbered_in_the_order_of_events_csv(result):
    push = pushes_of(result._outcome.building, result._outcome.verdicts)[0]
    names = [member.name for member in push.scene.structure.members]
    first_number = {names[k]: min(hinge.number for hinge in hinges) for k, hinges in push.hinges.items()}
    listed = result.events.query("direction == '+X' and event != 'crack'")["member"].unique()
    numbers = [first_number[name] for name in listed]
    assert numbers == sorted(numbers) and numbers[0] == 1 and len(set(numbers)) > 5


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_every_member_of_an_irregular_building_is_drawn_on_the_paper(tmp_path, seed):
    path = random_building(seed, 3, 2).turned(20).analysed(steps=8).write(tmp_path)
    result = pmn.run(path, changes={"verdict.checks": []})
    scene = pushes_of(result._outcome.building, result._outcome.verdicts)[0].scene
    assert {piece.name for pieces in scene.elevations.values() for piece in pieces} == set(result.forces["member"])
    for drawing in page_of(result, tmp_path / "out").drawings("tile").values():
        _, top, width, height = map(int, drawing.attributes["viewbox"].split())
        assert width <= 5200 and height <= 7050
        for text in drawing.all("text"):
            assert 0 <= int(text.attributes["x"]) <= width and top <= int(text.attributes["y"]) <= top + height


@pytest.mark.parametrize(("frame", "copies"), [({}, 1), ({"position": [0, 5000, 9000]}, 3)])
def test_plane_frames_stand_at_their_positions_or_else_once(push, tmp_path, frame, copies):
    page = page_of(push([RC1], [beam()], regular(engine="native", frame={"name": "A", "count": 3} | frame)), tmp_path)
    plan = page.drawings("plan")["Storey 1, frames along X"]
    assert sum(label.startswith("RC-1") for label in plan.labels) == 2 * copies
    assert ("their spacing is not the building's" in page.text) == (copies == 1)
    assert list(page.drawings("elevation")) == ["A ×3, pushed +X"]


def test_the_plots_of_a_building_in_space(result):
    titles = [text.get_text() for text in pmn.plot_hinges(result, "-Y").axes[0].texts]
    assert "X1, pushed -Y" in titles and "Yield, up to Qu" in titles
    assert "Y2, pushed +X" in [text.get_text() for text in pmn.plot_hinges(result, frame="Y2").axes[0].texts]
    lines = {line.get_label(): line for line in pmn.plot_storey_shear(result, "-Y").axes[0].lines}
    assert lines["Qu"].get_ydata() == pytest.approx(result.storeys.query("direction == '-Y'")["Qu_kN"])
    with pytest.raises(pmn.InputError, match="Use one of: Y1, Y2"):
        pmn.plot_hinges(result, frame="Y9")


def test_a_thinned_curve_stays_within_its_tolerance():
    x = np.linspace(0, 100, 2000)
    y = 20 * np.sin(x / 9) + 5 * np.abs(x - 37)
    kept = thinned(np.column_stack([x, y]), 0.05)
    assert len(kept) < 100 and np.abs(np.interp(x, *kept.T) - y).max() < 0.05 * np.hypot(1, 7.3)  # the steepest slope


def test_ticks_are_round_and_within_the_range():
    assert ticks(Range(-1200, 9100), 5) == [0, 2000, 4000, 6000, 8000]
    assert ticks(Range(0, 2.1), 4) == [0, 0.5, 1, 1.5, 2]
