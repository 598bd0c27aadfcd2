"""The designer in a real browser, as `gearcad design` serves it."""

import tomllib
import zipfile
from contextlib import ExitStack

import numpy as np
import pytest
from browsers import (
    DesignerPage,
    chromium,
    console_errors,
    designer_process,
    requested_addresses,
)
from selenium.webdriver import ActionChains, Keys

import gearcad as gc
from gearcad.analysis.placing import placements
from gearcad.design.templates import templates

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def driver(program):
    # The gears then start at rest, which spares the software renderer.
    with chromium(program, "--force-prefers-reduced-motion") as browser:
        yield browser


@pytest.fixture
def design(driver, tmp_path):
    """Start the designer in an empty folder. Afterwards it has to have been quiet, and offline."""
    downloads = {"behavior": "allow", "downloadPath": str(tmp_path / "downloads")}
    driver.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
    page = DesignerPage(driver)
    with ExitStack() as stack:

        def start(*arguments, **size):
            page.process = stack.enter_context(designer_process(tmp_path, *arguments))
            driver.get("data:,")
            requested_addresses(driver), console_errors(driver)
            page.open(page.process.address, **size)
            return page

        yield start
        errors = console_errors(driver)
        addresses = requested_addresses(driver)
        driver.get("data:,")
    assert errors == [] and page.process.errors == ""
    assert all(address.startswith(page.process.address) for address in addresses)


def copy_of(name, folder):
    path = folder / "design.toml"
    path.write_bytes(templates()[name].read_bytes())
    return path


def save(page):
    page.press("s", holding=[Keys.CONTROL])
    page.until(lambda: "not saved" not in page.find("#file-state").text)


def downloaded(page, folder):
    def finished():
        return [path for path in folder.glob("*") if path.suffix in (".stl", ".zip")]

    (path,) = page.until(finished)
    if path.suffix != ".zip":
        return {path.name: path.read_bytes()}
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def painted_skins(page):
    return page.ask("view.parts.flatMap(p => p.children).filter(c => c.count && c.visible).length")


def assert_shows(page, design):
    page.until(lambda: page.ask("view.parts.length") == len(placements(design)))
    poses = page.ask("view.parts.map(part => part.matrix.elements)")
    for elements, part in zip(poses, placements(design), strict=True):
        assert pytest.approx(part.pose, abs=1e-4) == np.reshape(elements, (4, 4)).T


@pytest.mark.parametrize("name", templates())
def test_edit_mistype_cure_undo_save_reload_and_download(name, design, tmp_path):
    path = copy_of(name, tmp_path)
    original = path.read_text()
    page = design("design.toml")
    first_verdict, first_figures = page.verdict, page.figures
    assert first_verdict.startswith(("These gears", "This gear")) and first_figures

    role = list(gc.load_design(name).gears)[-1]
    key = "face_width"
    size = round(0.9 * gc.check(gc.load_design(name)).gears[role].face_width, 1) + 0.01
    if name in ("face-gear", "spiral-bevel"):  # whose wheel has no width that is free to choose
        key, size = "backlash", 0.07
    edited_key = f"{role}.{key}"
    page.type(edited_key, f"{size:g}")
    edited_text, edited_verdict = page.text, page.verdict
    assert tomllib.loads(edited_text)[role][key] == pytest.approx(size)
    assert "cannot be made" not in edited_verdict

    page.type(edited_key, f"{size:g}".replace(".", ","))
    assert page.verdict == "This design cannot be made." and set(page.figures.values()) == {"—"}
    assert "decimal comma" in page.find(page.at_key(edited_key)).text
    assert page.find("canvas").is_displayed() and page.find("#outdated").is_displayed()
    assert painted_skins(page) == 0
    page.click(f"{page.at_key(edited_key)} .cure")
    assert (page.text, page.verdict) == (edited_text, edited_verdict)

    page.click("#undo")
    assert page.verdict == "This design cannot be made."
    page.click("#undo")
    assert (page.text, page.verdict, page.figures) == (original, first_verdict, first_figures)
    page.click("#redo", settles=False)
    page.click("#redo")

    page.reload()
    assert page.text == edited_text and path.read_text() == original
    save(page)
    assert path.read_text() == edited_text
    assert all(
        line[line.index("#") :] in edited_text for line in original.splitlines() if "#" in line
    )
    assert_shows(page, gc.load_design(path))

    page.click("#download")
    page.find('#format [value="stl"]').click()
    page.click("#download-dialog .primary")
    built = gc.build(gc.load_design(path), tmp_path / "built", formats=["stl"], report=False)
    assert downloaded(page, tmp_path / "downloads") == {
        file.name: file.read_bytes() for file in built
    }


def test_the_view_is_kept_and_a_warning_is_cured_at_its_key(design):
    page = design("shifted-pair")
    ActionChains(page.driver).drag_and_drop_by_offset(page.find("canvas"), 60, 30).perform()
    camera = "[view.camera.position.toArray(), view.camera.up.toArray()].flat()"
    page.until(lambda: page.ask(camera) == page.ask(camera))
    before = page.ask(camera)
    page.type("assembly.center_distance_error", "-0.4")
    assert (
        page.verdict.startswith("These gears do not run")
        and page.find("#cannot-turn").is_displayed()
    )
    page.click("#form .finding.blocking .cure")
    assert page.verdict.startswith("These gears run") and painted_skins(page) == 2
    assert page.ask(camera) == pytest.approx(before)
    assert "solved" in page.find('.field:has([name="pinion.tip_diameter"])').get_attribute("class")


def test_nothing_of_an_older_design_is_shown_against_a_newer(design):
    page = design("helical-pair")
    pinion_teeth = int(page.value("pinion.teeth"))
    page.type("load.torque", "50")
    page.until(lambda: page.ask("view.memory.textures") == 2)
    held = page.ask("view.memory")
    # Every state of the page is noted, while edits come faster than they can be analysed.
    page.ask("""new MutationObserver(() => (window.seen ??= []).push([
        document.querySelector('[name="wheel.teeth"]').value,
        document.querySelector('#figures dd').textContent,
    ])).observe(document.querySelector('#verdict'), {subtree: true, childList: true})""")
    page.click('[name="wheel.teeth"]')
    for pause in (0, 0.02, 0.3, 0, 0.1, 0.6, 0.05, 0.2, 0):
        ActionChains(page.driver).send_keys(Keys.UP).pause(pause).perform()
    page.settle()
    shown = [(int(teeth), float(ratio)) for teeth, ratio in page.ask("seen") if ratio != "…"]
    assert shown[-1][0] == gc.load_design("helical-pair").gears["wheel"].teeth + 9
    for teeth, ratio in shown:
        assert ratio == pytest.approx(teeth / pinion_teeth, abs=1e-4)
    page.until(lambda: page.ask("view.memory") == held)  # so the graphics card is not filling up


def middle_of_pattern(page):
    script = """[document.querySelector('#flanks canvas')].flatMap(
        c => [...c.getContext('2d').getImageData(0, 0, c.width, c.height).data])"""
    is_painted = np.reshape(page.ask(script), (80, -1, 4))[..., 3].any(axis=0)
    return np.flatnonzero(is_painted).mean() / (len(is_painted) - 1)


def test_a_drag_moves_the_pattern_and_is_undone_as_one(design):
    page = design("misaligned-pair")
    original, first_middle = page.text, middle_of_pattern(page)
    assert "on an end of the face" in page.find("#plain").text
    drag = ActionChains(page.driver).move_to_element(page.find("#slider-tilt")).click_and_hold()
    for _ in range(5):
        drag.move_by_offset(-10, 0)
    drag.release().perform()
    page.settle()
    tilt = tomllib.loads(page.text)["assembly"]["vertical_misalignment"]
    assert tilt < -0.3 and page.find("#slider-tilt + output").text == f"{tilt:g}°"
    assert float(page.value("assembly.vertical_misalignment")) == tilt
    assert middle_of_pattern(page) - 0.5 == pytest.approx(tilt * (first_middle - 0.5), abs=0.02)
    assert f"{tilt:g}° of tilt" in page.find("#findings").text and painted_skins(page) == 2
    page.click("#undo")
    assert page.text == original and middle_of_pattern(page) == first_middle

    page.find("#slider-torque").send_keys(Keys.HOME)
    page.settle()
    assert page.value("load.torque") == "0.01" and page.verdict.startswith("These gears run")
    page.type("load.speed", "")
    page.find("#slider-torque").send_keys(Keys.HOME)
    page.settle()
    assert "with no load" in page.find("#legend").text and "Peak pressure" not in page.figures


def test_the_file_is_followed_and_never_overwritten_unasked(design, tmp_path):
    path = copy_of("spur", tmp_path)
    page = design("design.toml")

    def edit_elsewhere(teeth):
        gear = gc.SpurGear(module=1, teeth=teeth, face_width=5)
        return gc.save_design(gear, path).read_text()

    edit_elsewhere(31)
    page.until(lambda: page.figures.get("Teeth") == "31")
    page.type("gear.teeth", "32")
    theirs = edit_elsewhere(33)
    page.click("#save")
    page.until(lambda: "changed elsewhere" in page.find("#banner").text)
    page.reload()
    page.until(lambda: "changed elsewhere" in page.find("#banner").text)
    assert page.value("gear.teeth") == "32" and path.read_text() == theirs

    page.click("#banner button:first-of-type")
    page.until(lambda: page.figures.get("Teeth") == "33")
    page.click("#undo")
    edit_elsewhere(34)
    page.until(lambda: page.find("#banner").is_displayed())
    page.click("#banner button:last-of-type")
    page.until(lambda: gc.load_design(path).subject.teeth == 32)


def test_a_broken_file_opens_to_be_mended_and_its_text_stays_text(design, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    text = (
        f'name = "{markup}"\n[gear\nkind = "spur"\nmodule = 1\nteeth = "{markup}"\nface_width = 5\n'
    )
    (tmp_path / "design.toml").write_text(text)
    page = design("design.toml")
    assert "line 2" in page.verdict.lower()
    page.find("textarea").send_keys(Keys.CONTROL, Keys.HOME, Keys.NULL, Keys.DOWN, Keys.END, "]")
    page.settle()
    assert markup in page.find(page.at_key("gear.teeth")).text and not page.find_all(
        "#designer img"
    )
    page.type("gear.teeth", "20")
    page.type("gear.teeth", "2x")
    page.reload()
    assert page.find("canvas").is_displayed() and page.find("#outdated").is_displayed()
    page.click(f"{page.at_key('gear.teeth')} button:last-child")
    assert page.figures["Teeth"] == "20"


def test_the_questions_and_the_gallery_lead_to_designs(design, tmp_path):
    page = design()
    assert [card.get_attribute("name") for card in page.find_all(".template")] == list(templates())
    page.until(lambda: page.find(".template img").get_property("naturalWidth") > 100)
    page.type("ratio", "3:1", settles=False, within="#size")
    page.press(Keys.ENTER)
    assert "torque" in page.until(lambda: page.find_all("#size .finding"))[0].text.lower()
    page.type("torque", "5", settles=False, within="#size")
    page.press(Keys.ENTER)
    page.until(lambda: page.find_all("#size .answer button"))
    page.click("#size .answer button")
    assert page.verdict == "These gears run." and float(page.figures["Ratio"]) == pytest.approx(
        3, rel=0.02
    )
    page.click("#save", settles=False)
    page.until(lambda: page.find("#save-dialog").is_displayed())
    page.press("reducer", Keys.ENTER)
    page.until(lambda: page.find("#file-state").text == "reducer.toml")
    assert gc.load_design(tmp_path / "reducer.toml").load.torque == 5

    page.click("#new", settles=False)
    page.until(lambda: page.screen == "starting")
    for key, reading in (
        ("teeth", "36"),
        ("tip_diameter", "113.95"),
        ("spans", "3=23.53, 5=41.27"),
    ):
        page.type(key, reading, settles=False, within="#identify")
    page.press(Keys.ENTER)
    page.until(lambda: page.find_all("#identify .answer button"))
    page.click("#identify .answer button")
    assert page.figures["Module"] == "3 mm" and "not saved" in page.find("#file-state").text


def tab_to(page, selector):
    for _ in range(120):
        if page.ask(f"document.activeElement.matches('{selector}')"):
            return
        page.press(Keys.TAB)
    pytest.fail(f"the Tab key does not reach {selector}")


def test_it_works_by_keyboard_at_390_pixels(design, tmp_path):
    page = design(width=390, height=800)

    def assert_fits():
        assert page.ask("document.documentElement.scrollWidth") <= 390

    assert_fits()
    tab_to(page, '[name="shifted-pair"]')
    page.press(Keys.ENTER)
    page.settle()
    tab_to(page, '[name="wheel.teeth"]')
    page.press("2", Keys.ENTER)
    page.settle()
    assert_fits()
    top, bottom = page.ask("['top', 'bottom'].map(side => verdict.getBoundingClientRect()[side])")
    assert top == 0 and bottom < 200 and page.ask("scrollY") > 500
    assert bottom <= page.ask("document.activeElement.getBoundingClientRect().top") < 800
    page.press("z", holding=[Keys.CONTROL])
    page.settle()
    assert page.verdict.startswith("These gears run")

    page.type("load.torque", "9000")  # for a verdict that takes two lines
    assert_fits()
    page.type("load.torque", "")

    tab_to(page, "canvas")
    before = page.ask("view.camera.position.toArray()")
    page.press(Keys.LEFT)
    assert page.ask("view.camera.position.toArray()") != pytest.approx(before)
    tab_to(page, "#slider-skew")
    page.press(Keys.RIGHT, Keys.RIGHT, Keys.RIGHT)
    page.settle()
    assert page.value("assembly.horizontal_misalignment") == "0.03"
    assert_fits()

    tab_to(page, "#download")
    page.press(Keys.ENTER, "stl", Keys.TAB, "fdm")
    tab_to(page, "#download-dialog .primary")
    page.press(Keys.ENTER)
    (tmp_path / "design.toml").write_text(page.text)
    chosen = gc.load_design(tmp_path / "design.toml")
    built = gc.build(chosen, tmp_path / "built", formats=["stl"], report=False, process="fdm")
    assert downloaded(page, tmp_path / "downloads") == {
        file.name: file.read_bytes() for file in built
    }
    assert "for fdm" in page.find("#download-dialog .answer").text
    assert page.ask("document.querySelector('dialog[open]').getBoundingClientRect().right") <= 390
    unnamed = "[...document.querySelectorAll('input, select, textarea')]"
    assert page.ask(f"{unnamed}.filter(e => !e.labels.length && !e.ariaLabel).length") == 0


def test_a_visit_to_a_field_leaves_no_trace_of_its_values_in_between(design):
    page = design("spur")
    bore, teeth = page.value("gear.bore"), page.value("gear.teeth")
    page.ask("""document.querySelector('[name="gear.kind"]').focus()""")
    kinds = page.ask("[...document.activeElement.options].map(option => option.value)")
    for _ in range(kinds.index("internal") - kinds.index("spur")):  # a ring has no bore
        page.press(Keys.DOWN)
        page.settle()
    assert page.value("gear.kind") == "internal"
    assert "bore" not in tomllib.loads(page.text)["gear"]
    page.press(Keys.UP)
    page.settle()
    assert page.value("gear.bore") == bore
    page.type("gear.kind", "spur")

    page.type("gear.teeth", "250")
    page.press("0")
    page.settle()
    page.click(f"{page.at_key('gear.teeth')} button:last-child")
    assert page.figures["Teeth"] == teeth

    page.type("gear.face_width", "0.50 in")
    page.press(Keys.UP)
    page.settle()
    assert tomllib.loads(page.text)["gear"]["face_width"] == "0.51 in"


def test_a_speed_brings_the_maps_of_the_oil_and_a_spectrum_can_be_typed(design, tmp_path):
    path = copy_of("shifted-pair", tmp_path)
    path.write_text(path.read_text() + "\n[load]\ntorque = 50\nlife = 1000\n")
    page = design(path)
    assert not page.find_all("#films canvas")
    page.type("load.speed", "1450")
    film = gc.rate(gc.load_design(path, {"load.speed": 1450})).film
    assert len(page.find_all("#films canvas")) == 2
    assert f"{film.flash_temperature:.3g} K" in page.find("#films").text
    page.driver.save_screenshot(tmp_path / "films.png")
    page.type("load.spectrum", "[{ torque = 900, share = 1 }, { torque = 9, share = 99 }]")
    assert "under the spectrum" in page.find("body").text
    save(page)
    assert [step.torque for step in gc.load_design(path).load.spectrum] == [900, 9]
