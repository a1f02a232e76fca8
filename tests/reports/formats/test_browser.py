"""The pages in headless Chromium. Each test also fails on a console error or a request for anything else."""

import pytest

import selector
from selector import strength


@pytest.fixture
def visit(browser, saved):
    page, faults = browser.new_page(viewport={"width": 1280, "height": 800}, offline=True), []
    page.set_default_timeout(15_000)
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())

    def visit(result):
        address = saved(result, "html").as_uri()
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        return page

    yield visit
    page.close()
    assert faults == []


def test_a_click_on_a_piece_opens_its_calculation(visit, pair):
    page = visit(pair)
    assert page.locator("#sheet").is_hidden()
    page.locator(".piece").first.click()
    assert page.inner_text("#sheet-ratio") == "0.906"  # 840 / 927.5
    sheet = page.inner_text("#sheet")
    assert "927.5 kips" in sheet
    assert "E3-4" in sheet
    assert "58.63" in sheet  # Lcx / rx = 360 / 6.14, put into the equation
    page.keyboard.press("Escape")
    page.locator(".piece.fails").press("Enter")
    assert page.inner_text("#sheet-ratio") == "1.078"
    assert "FAILS" in page.inner_text("#sheet")


def test_each_of_the_merged_marks_has_its_own_sheet_and_obstacle(visit, office):
    page = visit(office)
    assert "30.52 tons" in page.inner_text(".facts")  # data/optima.csv
    page.locator(".piece").first.click()
    last = office.merged_stacks[0].pieces[0].pieces[-1]
    page.select_option("#sheet-marks", str(last))
    assert page.inner_text("#sheet-ratio") == f"{office.pieces[last].ratio:.3f}"
    assert office.obstacles[last].reason in page.inner_text("#sheet .why")


def test_an_open_sheet_prints_alone(visit, pair):
    page = visit(pair)
    page.locator(".piece").first.click()
    page.emulate_media(media="print")
    assert (page.locator("main").is_visible(), page.locator("#sheet .steps").is_visible()) == (False, True)


def test_marks_stay_text_in_the_page_and_its_sheets(visit, awkward, awkward_marks):
    page = visit(awkward)
    drawn = " ".join(page.locator(".drawing .marks").all_text_contents())
    assert all(mark in drawn for mark in awkward_marks)
    page.locator(".piece").first.click()
    assert page.inner_text("#sheet h2").startswith(awkward_marks)
    assert page.locator("script").count() == 2


def test_a_scenario_is_one_click_from_its_point(visit, depths):
    page = visit(depths)
    assert depths.scenarios[0].result.reasons[0] in page.inner_text("main")
    assert page.locator("#part-2 .piece").first.is_hidden()
    page.locator("figure a[href='#part-2']").last.click()
    page.locator("#part-2 .piece").last.click()
    assert page.inner_text("#sheet-ratio") == f"{depths.scenarios[1].result.pieces[-1].ratio:.3f}"


def test_the_comparison_gives_both_tonnages_and_the_pieces_that_differ(visit, office):
    text = visit(selector.compare(office.building)).inner_text("main")
    assert all(
        part in text for part in ("30.52 tons", "32.75 tons", "Live/dead", "+4,454")
    )  # data/optima.csv


def test_a_member_has_its_sheet_and_its_curve(visit):
    page = visit(strength("W14X90", lcx=30, lcy=15))
    assert "927.5 kips" in page.inner_text(".facts")
    assert "E3-2" in page.inner_text(".steps")
    assert "Effective length" in page.text_content("figure svg")
