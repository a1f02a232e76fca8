import pytest
from rich.cells import cell_len

from selector.reports.terminal.renderer import Bands, Bullets, Facts, Paragraph, Phrases, Section, lay_out
from selector.results.tables import text_table


def lines(*blocks, width=80):
    return lay_out([Section(*blocks)], width).plain.splitlines()


def test_a_table_has_rules_and_aligns_wide_characters():
    table = text_table(
        ["Mark", "", "P"], "<<>", [["柱一", "", "5"], ["B", "", "100"]], [["Total", "", "105"]]
    )
    assert lines(table) == [
        "Mark     P",
        "-----  ---",
        "柱一     5",
        "B      100",
        "-----  ---",
        "Total  105",
    ]


def test_every_block_spells_out_control_characters():
    text = "A\x1b[2J"
    table = text_table([text, text], "<<", [[text, text]], [[text, text]])
    bands = Bands(table, [[[text], [text]]])
    blocks = (text, Paragraph(text), Phrases([text]), Bullets([text]), Facts([(text, text)]), table, bands)
    shown = lay_out([Section(*blocks, heading=text)], 80).plain
    assert "\x1b" not in shown
    assert shown.count(r"A\x1b[2J") == 21


@pytest.mark.parametrize("width", [30, 40, 60])
def test_a_narrow_terminal_gets_every_figure_whole(width):
    figures = ["1,319.1", "1,187.2", "789.9", "4,683.0"]
    table = text_table(["limit state", *"abcd"], "<>>>>", [["flexural buckling about y", *figures]])
    shown = lines(table, width=width)
    assert max(map(cell_len, shown)) <= width
    assert set(figures) <= set(" ".join(shown).split())


def test_a_band_leaves_out_the_rows_that_it_does_not_fill():
    table = text_table(["Level", "A", "B"], "<<<", [["L3", "W8X31", ""], ["L2", "W8X40", "W8X35"]])
    first_words = [line.partition(" ")[0] for line in lines(Bands(table, []), width=12)]
    assert first_words == ["Level", "-----", "L3", "L2", "", "Level", "-----", "L2"]
