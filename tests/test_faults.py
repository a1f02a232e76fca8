"""Faults are records, and the flags that they print paste into a shell."""

import pickle
import shlex

import pytest

import selector
from selector.errors import Fault, Flag, InputError
from selector.shell import names_match, quoted, typable

AWKWARD = ("Loft, east", "Deck 12'-6\"", "$5 `wall`!", "a=b;c", "“Roof”", "L[2]", "C:\\old")


def test_a_fault_gives_its_kind_and_place_without_its_words(schedule):
    with pytest.raises(selector.InputError) as error:
        schedule("mark,height,pu", "A,13,5", "B,tall,5")
    assert [(fault.kind, fault.row, fault.column) for fault in error.value.faults] == [("cell", 3, "height")]


def test_an_error_keeps_its_faults_on_the_way_back_from_a_worker():
    error = InputError(Fault("which?", "question", cure=(Flag("sheet"),)), "and more", source="a.xlsx")
    copy = pickle.loads(pickle.dumps(error))
    assert (copy.faults, str(copy)) == (error.faults, str(error))


def test_a_list_of_names_holds_nothing_that_bash_or_powershell_would_act_on():
    printed = str(Flag("levels", AWKWARD))
    flag, value = shlex.split(printed)
    assert flag == "--levels" and printed.count('"') == 2 and not set(printed) & set("$`\\!“”")
    assert all(map(names_match, value.split(","), AWKWARD)) and value.count(",") == len(AWKWARD) - 1
    assert not names_match(typable("Loft, east"), "Loft, west")


@pytest.mark.parametrize(
    ("word", "typed"), [("a.csv", "a.csv"), ("W10,W12", '"W10,W12"'), ("my $job.csv", "'my $job.csv'")]
)
def test_an_argument_is_quoted_as_both_shells_need(word, typed):
    assert quoted(word) == typed
