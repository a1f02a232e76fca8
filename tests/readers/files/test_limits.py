"""Past a limit, a file is refused before it is built in memory."""

import zipfile

import openpyxl
import pytest

from selector import limits


def test_a_file_past_the_size_limit_is_not_read(tmp_path, refusal):
    with (path := tmp_path / "a.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    assert "limit of 100 MB" in refusal(path)


def test_too_many_rows_are_refused(refusal):
    assert "rows pass the limit" in refusal("mark,height,pu", *["A,1,1"] * limits.MAX_ROWS)


def test_one_very_wide_row_is_refused(refusal):
    assert "columns pass the limit" in refusal("mark,height,pu" + "," * limits.MAX_COLUMNS, "A,1,1")


def test_too_many_levels_are_refused(refusal):
    rows = (f"A,L{i},13,5" for i in range(limits.MAX_LEVELS + 1))
    assert "levels pass the limit" in refusal("mark,level,height,pu", *rows)


def test_a_workbook_that_unpacks_past_the_limit_is_refused(workbook, refusal, monkeypatch):
    monkeypatch.setattr("selector.readers.files.workbooks.MAX_UNPACKED_BYTES", 1_000_000)
    path = workbook([["mark", "height", "pu"], ["A", 13, 5]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/picture.bmp", bytes(2_000_000))
    assert "unpacks to 2 MB" in refusal(path)


@pytest.mark.parametrize("stray", ["x", "=1"])
def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_built(tmp_path, refusal, stray):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD900000"] = "mark", stray
    book.save(tmp_path / "a.xlsx")
    assert "cells pass the limit" in refusal(tmp_path / "a.xlsx")
