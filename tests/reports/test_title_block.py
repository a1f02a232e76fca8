import html

import ezdxf
import openpyxl
import pytest

import selector
from selector.version import version

ENTRIES = {
    "project": "=1+1 <b>Süd</b> R&D &[Page] 50%%c",
    "job_number": "0024.10",
    "engineer": "+Structures",
    "revision": "2",
}
MADE_BY = f"column-selector {version()}"


@pytest.fixture
def titled(small):
    return selector.optimize(small, settings=ENTRIES)


def test_the_page_shows_it_as_text_on_the_schedule_and_on_the_calculation_sheet(titled, saved):
    page = saved(titled, "html").read_text(encoding="utf-8")
    assert "<b>Süd" not in page
    for text in (*ENTRIES.values(), MADE_BY):
        assert page.count(f"<dd>{html.escape(text)}</dd>") == 2


def test_the_workbook_holds_it_as_text_and_prints_it_on_every_page(titled, saved):
    book = openpyxl.load_workbook(saved(titled, "xlsx"))
    cells = [row[2] for row in book["Summary"].iter_rows(min_row=2, max_row=6)]
    assert [(c.value, c.data_type) for c in cells] == [(text, "s") for text in (*ENTRIES.values(), MADE_BY)]
    assert all("Job number: 0024.10" in sheet.oddHeader.left.text for sheet in book)


def test_long_entries_are_cut_to_fit_a_printed_header(small, saved):
    result = selector.optimize(small, **dict.fromkeys(ENTRIES, "A & " * 50))
    header = openpyxl.load_workbook(saved(result, "xlsx"))["Schedule"].oddHeader.left.text
    assert len(header) < 255
    assert "Revision: A && A" in header


def test_the_drawing_shows_it(titled, saved):
    texts = {entity.dxf.text for entity in ezdxf.readfile(saved(titled, "dxf")).modelspace().query("TEXT")}
    assert {"Project", "=1+1 <b>Süd</b> R&D &[Page] 50%%%%%%c", "0024.10", "+Structures", MADE_BY} <= texts


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_it_reads_back_and_a_new_revision_overrules_it(titled, saved, ending):
    again = selector.check(selector.read_schedule(saved(titled, ending)), revision=3)
    assert {name: again.to_dict()["rules"][name] for name in ENTRIES} == ENTRIES | {"revision": "3"}


def test_a_study_and_a_member_have_it_too(small, saved):
    study = selector.what_if(small, vary={"max_shapes": [1, 2]}, project="Depot")
    member = selector.strength("W14X90", lc=15, settings={"project": "Depot"})
    for report in (study, member):
        assert "<dd>Depot</dd>" in saved(report, "html").read_text(encoding="utf-8")


def test_without_entries_there_is_none(small, saved):
    assert 'class="title-block"' not in saved(selector.optimize(small), "html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("value", "cure"), [(24.10, "quotes"), (["A"], "quotes"), ("x" * 201, "Shorten")])
def test_what_would_not_show_as_typed_is_refused(small, value, cure):
    with pytest.raises(selector.InputError, match=f"--job-number.*{cure}"):
        selector.optimize(small, job_number=value)
