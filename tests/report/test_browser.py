import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

import uncres
from tests.report.results import COMMANDS, IDS, result_of


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("install Chromium to drive the reports")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def show(browser, tmp_path):
    """Open a result's report. The test fails on any message in the console, or any request."""
    faults, pages = [], []

    def show(result, **options):
        path = result if isinstance(result, Path) else tmp_path / "report.html"
        if path is not result:
            uncres.save(result, path)
        pages.append(page := browser.new_page(**options))
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda asked: asked.url == path.as_uri() or faults.append(asked.url))
        page.goto(path.as_uri())
        return page

    yield show
    for page in pages:
        page.close()
    assert [each for each in faults if not str(each).startswith("data:")] == []


@pytest.fixture(scope="module")
def road7():
    return uncres.read_network("road7")


def column(page, title):
    place = page.locator("#table th").all_inner_texts().index(title) + 1
    return page.locator(f"#table td:nth-child({place})").all_inner_texts()


def drawing(page):
    return page.locator("#map").screenshot()


def click_link(page, row):
    x, y = page.evaluate(
        "row => networkMap.toScreen(...networkMap.data.points.slice(networkMap.starts[row] + 16))",
        row,
    )
    page.click("#map", position={"x": x, "y": y})


@pytest.mark.parametrize("kind", COMMANDS)
def test_every_report_opens_on_a_phone(show, kind):
    result = result_of(kind)
    page = show(result, viewport={"width": 360, "height": 700})
    assert page.inner_text("h1") == result.summary()
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) == len(result.pictures())
    assert all(widths)
    assert page.locator("#table tbody tr").count() == min(
        len(result.to_table()[next(iter(result.to_table()))]), 100
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("b").count() == 0


def test_ids_appear_as_typed_with_and_without_scripts(show):
    for scripts in (True, False):
        assert set(IDS) <= set(
            column(show(result_of("evaluate"), java_script_enabled=scripts), "Id")
        )


def test_the_table_sorts_and_filters(show, road7):
    page = show(uncres.evaluate(road7))
    assert column(page, "Id")[:3] == ["12", "10", "2"]
    page.click("#table th >> text=Id")
    assert column(page, "Id") == [str(number) for number in range(1, 13)]
    page.click("#table th >> text=Loss")
    page.click("#table th >> text=Loss")
    assert column(page, "Loss")[:4] == ["8", "6", "6", "4"]
    page.fill("#filter", "t")
    assert column(page, "Id") == ["10", "12"]
    page.fill("#filter", "loss <= 1")
    assert (column(page, "Id"), page.inner_text("#count")) == (["11", "4", "6"], "3 matching rows")


def test_a_pick_shows_in_the_map_and_the_table(show, road7):
    page = show(uncres.evaluate(road7))
    before = drawing(page)
    page.click("#table tbody tr:nth-child(2)")
    assert page.inner_text("#picked").startswith("Link 10, from D to T")
    assert (page.evaluate("networkMap.picked"), drawing(page) != before) == (9, True)
    click_link(page, 4)
    assert page.locator("tr.picked td").first.all_inner_texts() == ["5"]


def test_the_map_pans_and_zooms(show, road7):
    page = show(uncres.evaluate(road7))
    views = [drawing(page)]
    page.hover("#map")
    page.mouse.down()
    page.hover("#map", position={"x": 520, "y": 230})
    page.mouse.up()
    views.append(drawing(page))
    page.mouse.wheel(0, -100)
    page.wait_for_function("() => networkMap.view.scale > networkMap.wholeScale")
    views.append(drawing(page))
    assert len(set(views)) == 3
    page.click("#zoom-all")
    assert drawing(page) == views[0]


@pytest.mark.parametrize("options", [{"floor": 3, "repair": "zigzag(2, 5, 14)"}, {"method": "99"}])
def test_the_slider_gives_the_library_s_values(show, road7, options):
    page, views = show(uncres.evaluate(road7, **options)), set()
    page.click("#table th >> text=Id")
    for step in ("14", "30", "45", page.get_attribute("#threshold", "max")):
        page.fill("#threshold", step)
        wanted = uncres.evaluate(road7, threshold=page.inner_text("#threshold-value"), **options)
        shown = list(map(float, column(page, "Resilience")))
        assert shown == pytest.approx(wanted.links.column("resilience"), abs=1e-6)
        views.add(drawing(page))
    assert len(views) == 4


def test_the_command_that_is_shown_reproduces_it(show, write, run):
    run("recover", "ports23", "--repair", "linear(1, 2)", "--out", "a.html")
    page = show(Path("a.html").resolve())
    assert page.inner_text("code") == "uncres recover ports23 --repair 'linear(1, 2)' --out a.html"
    assert page.pdf().startswith(b"%PDF")


def test_a_city(show, data, tmp_path):
    path = data / "tntp" / "chicago-regional" / "ChicagoRegional_net.tntp"
    page = show(uncres.evaluate(uncres.read_network(path, source="1..895", sink="896..1790")))
    assert (tmp_path / "report.html").stat().st_size < 10**7
    page.fill("#filter", "loss > 0")
    assert page.inner_text("#count") == "The first 100 of 459 matching rows"
