"""Whole jobs in headless Chromium. Each also fails on a console error, or a request for anything but the server."""

import shlex

import pytest

from tests.page.test_answers import ETABS
from tests.readers.exports.test_model import HEADER, MODEL, PLACES

MESSY = """Job 2417 column loads
Col,Floor,Story Ht (ft),DL (kips),Wall,LL (kips),Remarks
A-1,Roof,13,60,0,0,
A-1,L3,13,200,20,90,
A-1,L2,16,340,40,180,
B-1,Roof,13,30,0,0,corner
B-1,L3,13,100,30,40,
B-1,L2,16,170,60,80,
"""
DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def visit(browser, server, origin):
    context, faults = browser.new_context(viewport={"width": 1280, "height": 720}), []
    context.set_default_timeout(30_000)
    context.on("console", lambda message: faults.append(message.text))
    context.on("weberror", lambda error: faults.append(error.error.message))
    context.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())
    context.on(
        "request",
        lambda request: request.url.removeprefix("blob:").startswith(origin) or faults.append(request.url),
    )

    def visit(example=None):
        page = context.new_page()
        page.goto(server.address)
        if example:
            page.click(f"[data-example='{example}']")
            page.wait_for_selector(".piece")
        return page

    yield visit
    context.close()
    assert faults == []


def shows(page, selector, text):
    page.locator(selector).filter(has_text=text).first.wait_for()


def settled(page):
    page.wait_for_selector("body:not(.solving-schedule)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def tons(page):
    settled(page)
    return page.inner_text("#facts .facts b")


def enter(page, selector, text):
    page.fill(selector, text)
    page.press(selector, "Enter")


def download(page, what, folder):
    with page.expect_download() as started:
        page.click(f"#files [data-download='{what}']")
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_a_whole_job_from_a_messy_file_to_the_same_tons_by_command(visit, run, tmp_path, monkeypatch):
    page = visit()
    page.evaluate(DROP, ["job 2417.csv", MESSY])
    page.get_by_label("Meaning of Wall").select_option("dead")
    shows(page, "#input .facts", "610 kips")  # 340 + 40 + 170 + 60
    page.click("#to-schedule")
    free = tons(page)
    page.click("#pin")
    shows(page, "#facts", "From the baseline")

    page.get_by_label("Depth limit, as a slider").fill("10.8")
    shows(page, "#facts .lead", "max-depth 10.8 in.")
    limited = tons(page)
    assert float(limited.split()[0]) > float(free.split()[0])
    assert "W12" not in page.text_content(".drawing")

    page.locator(".piece").last.click()
    shows(page, "#sheet", "Why not lighter?")
    assert "E3-" in page.inner_text("#sheet")
    enter(page, "[data-rule=fixed_shape] [name=value]", "W8X48")
    shows(page, "#schedule .piece", "W8X48")
    shown = tons(page)
    assert shown != limited

    page.reload()
    shows(page, "#facts", "From the baseline")
    assert (tons(page), page.input_value("#set-max_depth")) == (shown, "10.8 in.")

    page.click("[data-view=files]")
    workbook = download(page, ".xlsx", tmp_path)
    files = [download(page, what, tmp_path) for what in ("input", "settings")]
    assert files[0].read_text() == MESSY
    program, *arguments = shlex.split(page.inner_text("#files code"))
    monkeypatch.chdir(tmp_path)
    assert program == "selector"
    for command in (arguments, ["check", workbook]):
        assert f"{run(*command, '--json').json['weight_lb'] / 2000:.2f} tons" == shown

    another_day = visit()
    another_day.set_input_files("#choose", files)
    shows(another_day, "#headline", shown)


def test_a_dropped_model_goes_with_its_forces_and_comes_back_sized(visit, tmp_path):
    rows = [
        f"{story},{label},Dead,LinStatic,{at},-30,0,0"
        for label, story in map(str.split, PLACES)
        for at in (0, 4)
    ]
    page = visit()
    page.evaluate(DROP, ["forces.csv", "\n".join([*HEADER, *rows])])
    page.wait_for_selector("[data-asks=heights]")
    page.evaluate(DROP, ["tower.e2k", MODEL])
    page.click("#to-schedule")
    enter(page, "#set-shapes", "W12X72")
    settled(page)
    page.click("[data-view=files]")
    assert page.inner_text("#files code").endswith("--model tower.e2k")
    assert 'SECTION "W12X72"' in download(page, ".e2k", tmp_path).read_text()


def test_the_keyboard_alone_steers_cures_and_makes_a_zone(visit):
    page = visit("office-4.csv")
    enter(page, "#set-max_depth", "8")
    shows(page, "#facts", "Why there is no schedule")
    page.locator("[data-cure]").first.press("Enter")
    shows(page, "#facts", "optimal")
    page.get_by_label("Depth limit, as a slider").press("End")
    shows(page, "#facts", "30.52 tons")  # data/optima.csv
    page.get_by_label("Distinct shapes, as a slider").press("Home")
    shows(page, "#facts", "55.58 tons")
    page.press("#undo", "Enter")
    shows(page, "#facts", "30.52 tons")

    settled(page)
    page.locator(".piece").first.press("Enter")
    page.wait_for_selector("#sheet:focus")
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    page.keyboard.press("Shift+Enter")
    assert page.locator(".chosen").count() == 2
    page.fill("[data-rule=max_depth] [name=name]", "lobby")
    enter(page, "[data-rule=max_depth] [name=value]", "9")
    shows(page, ".zone", "lobby-2")
    enter(page, "[data-zone=lobby] input", "5")
    shows(page, "[data-cure]", "of lobby")
    page.press("[aria-label='Remove lobby']", "Enter")
    shows(page, "#facts", "optimal")


def test_a_click_on_a_studys_point_applies_it_and_another_tab_is_not_disturbed(visit):
    page, other = visit("office-4.csv"), visit("office-4.csv")
    page.click("[data-view=studies]")
    page.click("[data-study=max_shapes]")
    page.locator("figure a[href='#part-3'] use").click()
    shows(page, "#facts", "33.84 tons")  # four shapes, in data/optima.csv
    page.click("[data-study=method]")
    page.get_by_role("link", name="Use ASD").click()
    shows(page, "#facts", "36.71 tons")
    other.locator(".piece").first.click()
    shows(other, "#sheet", "LRFD")
    other.reload()
    shows(other, "#facts", "30.52 tons")


def test_an_answer_to_one_question_keeps_what_is_typed_under_another(visit):
    page = visit()
    page.evaluate(DROP, ["forces.csv", ETABS.decode()])
    page.select_option("[data-name=Heavy]", "dead")
    for height in page.locator("[data-asks=heights] input").all():
        height.fill("16")
    page.click("[data-asks=heights] .primary")
    page.wait_for_selector("[data-asks=heights]", state="detached")
    page.click("[data-asks=cases] .primary")
    shows(page, "#input", "Load cases, as dead: Heavy")


def test_a_slow_search_shows_its_progress_and_stops_with_its_best_so_far(visit):
    page = visit("midrise-12.csv")
    enter(page, "#set-min_repeat", "12")
    shows(page, "#schedule-progress", "tons, gap")
    page.click("#schedule-progress button")
    shows(page, "#schedule .warning", "The schedule is valid")


def test_a_late_answer_never_replaces_a_newer_one(visit):
    page, late = visit("office-4.csv"), []
    page.route("**/solve", lambda route: late.append((route, route.fetch())), times=1)
    page.select_option("#set-method", "asd")
    while not late:
        page.wait_for_timeout(20)
    enter(page, "#set-max_shapes", "4")
    shows(page, "#facts", "36.71 tons")
    late[0][0].fulfill(response=late[0][1])
    page.wait_for_timeout(200)
    assert tons(page) == "36.71 tons"


def test_pasted_text_stays_text_everywhere(visit):
    page, mark = visit(), "<img src=x onerror=alert(1)>\"'"
    page.fill("#cells", f"mark\theight\tpu\t{mark}\n{mark}\t12\t{mark}\t1\n")
    page.click("#paste button")
    shows(page, "td.wrong", mark)
    page.evaluate(DROP, ["pasted.tsv", f"mark\theight\tpu\t{mark}\n{mark}\t12\t100\t1\n"])
    shows(page, "#input", "1 mark")
    page.click("#to-schedule")
    page.click(".piece")
    shows(page, "#sheet h2", mark)
    page.fill("[data-rule=max_depth] [name=name]", mark)
    enter(page, "[data-rule=max_depth] [name=value]", "12")
    shows(page, ".zone", mark)
    enter(page, "#set-shapes", mark)
    shows(page, "#refusal", "<img")
    assert page.locator("img").count() == 0


def test_a_grid_building_prints_as_its_report(visit):
    page = visit()
    page.fill("#grid [name=stories]", "3 @ 4")
    page.select_option("#grid [name=units]", "si")
    page.reload()
    page.click("#grid button")
    shows(page, ".drawing", "12.000")
    enter(page, "#set-max_depth", "300")
    shows(page, "#facts .lead", "max-depth 300 mm")
    page.emulate_media(media="print")
    visible = [
        page.locator(each).first.is_visible()
        for each in ("header", "#rules", ".piece", ".rules", "main footer")
    ]
    assert visible == [False, False, True, True, True]
