"""The report in a real browser. These skip where there is no Chromium."""

import os
import re
import shutil

import pytest

import pushover_mn as pmn
from building_files import COLUMN, FRAME, place, write_building
from frames import RC1, beam, regular, write_project

pytestmark = pytest.mark.slow

MARK = "<b>C1</script><img src=x onerror=alert(1)>"
OFFLINE = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("PUSHOVER_MN_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("there is no Chromium on the PATH or in PUSHOVER_MN_CHROMIUM")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a result's report. A script error, a dialog or a request for anything else fails the test."""
    page, faults = browser.new_page(viewport={"width": 1300, "height": 900}), []
    page.set_default_timeout(120_000)
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url.endswith("/report.html") or faults.append(request.url))

    def open_report(result, lang="en"):
        result.write(tmp_path, lang=lang)
        page.goto((tmp_path / "report.html").as_uri())
        page.wait_for_selector("#viewer-scene[data-ready]")
        return page

    yield open_report
    page.close()
    assert faults == []


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    layout = [*FRAME, place(1, "column", MARK, "X3/Y1")]
    keys = {"title": MARK, "mass_centre": [7500, 3200], "analysis": {"directions": ["+X", "-Y"]}}
    return pmn.run(write_building(tmp_path_factory.mktemp("b"), layout, [COLUMN, COLUMN | {"name": MARK}], **keys))


def push_along(page, direction):
    page.select_option("#viewer-direction", label=direction)
    page.wait_for_selector(f'#viewer-scene[data-ready="{direction}"]')


def picture(page):
    return page.evaluate("document.getElementById('viewer-scene').toDataURL()")


def numbers(text):
    return [float(each.replace(",", "").replace("−", "-")) for each in re.findall(r"(?<= )−?[\d,.]*\d(?= kN)", text)]


def test_the_slider_moves_the_building_and_its_curves(opened, result):
    page = opened(result)
    for direction in ("+X", "-Y"):
        push_along(page, direction)
        curve = result.curve.query("direction == @direction and storey == 1").set_index("step")["shear_kN"]
        pictures = set()
        for step in (0, 7, curve.index[-1]):
            page.fill("#viewer-step", str(step))
            assert numbers(page.inner_text("#viewer-readout")) == pytest.approx([curve[step]], abs=0.51)
            assert len(page.get_attribute("#viewer-curves .trail", "points").split()) == step + 1
            pictures.add(picture(page))
        assert len(pictures) == 3
    page.click("#viewer-qu")
    assert page.inner_text("#viewer-readout").endswith("1/100")
    page.click("#viewer-play")
    page.wait_for_selector("#viewer-readout:has-text('1/50')")


def test_a_chosen_member_shows_the_forces_of_forces_csv(opened, result):
    page = opened(result)
    push_along(page, "-Y")
    page.fill("#viewer-step", "20")
    forces = result.forces.query("direction == '-Y' and step == 20").set_index("member")
    cases = [
        ("C1:X3/Y1", f"{MARK} (1F, X3/Y1)", ["N_kN", "Mx_kNm", "My_kNm"], "N (kN)"),
        ("G2:X1/Y1~X1/Y2", "G1 (RF, line X1, Y1–Y2)", ["N_kN", "M_kNm"], "Step"),
    ]
    for member, label, columns, axis_label in cases:
        page.select_option("#viewer-member", label=label)
        expected = forces.loc[member, columns].to_numpy().ravel()
        assert numbers(page.inner_text("#viewer-forces")) == pytest.approx(expected, abs=0.51)
        assert axis_label in page.text_content("#viewer-first")
        assert len(page.get_attribute("#viewer-second .trail", "points").split()) == 21


def test_the_view_turns_and_a_click_chooses_the_member_under_it(opened, result):
    page = opened(result)
    page.locator("#viewer-scene").scroll_into_view_if_needed()
    box, at_home = page.locator("#viewer-scene").bounding_box(), picture(page)
    page.mouse.move(box["x"] + 50, box["y"] + 50)
    page.mouse.down()
    page.mouse.move(box["x"] + 100, box["y"] + 70)
    page.mouse.up()
    assert picture(page) != at_home
    page.click("#viewer-home")
    assert picture(page) == at_home
    page.select_option("#viewer-part", label="Y1")
    middle = page.evaluate("between(...scene.drawn.find((each) => each.member.name === 'C2:X2/Y1').axis, 0.5)")
    page.click("#viewer-scene", position={"x": middle["x"], "y": middle["y"]})
    assert page.inner_text("#viewer-name").startswith("C1 (2F, X2/Y1)")
    with_hinges = picture(page)
    page.select_option("#viewer-colour", "ranks")
    assert picture(page) != with_hinges


def test_a_mark_that_looks_like_markup_stays_text_and_the_page_fits_a4(opened, result):
    page = opened(result, "ja")
    page.select_option("#viewer-member", label=f"{MARK}（1F、X3/Y1）")
    assert MARK in page.inner_text("#viewer-name") and MARK in page.title()
    assert page.locator("img").count() == 0 and page.locator("script").count() == 2
    assert MARK in page.text_content("figure.plan") and MARK in page.text_content("#column-ranks")
    page.emulate_media(media="print")
    assert not page.is_visible("#viewer")
    assert page.evaluate("document.body.scrollWidth <= document.body.clientWidth + 1")
    millimetres = page.locator("#verdict").bounding_box()["height"] * 25.4 / 96
    assert millimetres < 297 - 2 * 14
    width, height = map(
        float, re.search(rb"MediaBox \[0 0 ([\d.]+) ([\d.]+)", page.pdf(prefer_css_page_size=True)).groups()
    )
    assert (width, height) == pytest.approx((595, 842), abs=1)


def test_plane_frames_along_two_axes_each_have_their_members(opened, tmp_path):
    keys = regular(engine="native", directions=["+X", "+Y"], frame={"name": "A", "count": 3})
    keys["frames"].append(keys["frames"][0] | {"name": "B", "axis": "Y"})
    column = RC1 | {"bars": "12-D25", "dt": 70}
    page = opened(pmn.run(write_project(tmp_path / "in", [column], [beam()], keys)))
    for direction, frame in (("+Y", "B"), ("+X", "A")):
        push_along(page, direction)
        assert {text[0] for text in page.locator("#viewer-member option").all_text_contents()} == {frame}
        assert f"Bending along {direction[1]}" in page.text_content("#viewer-first")


@pytest.mark.parametrize(("weight", "timeout"), [(1e6, None), (1500, 0.01)], ids=["crushed", "timed out"])
def test_a_push_that_stopped_early_still_opens(opened, tmp_path, weight, timeout):
    frame = write_project(tmp_path / "in", [RC1], [beam()], regular(weight=weight, engine="native", steps=400))
    page = opened(pmn.run(frame, timeout=timeout))
    assert ("NO VERDICT" if timeout else "gravity load") in page.inner_text(".banner") and page.is_visible(
        "#shortfalls"
    )
    page.click("#viewer-play")
    page.select_option("#viewer-member", index=1)
