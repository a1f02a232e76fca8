import inspect
import pydoc

import pytest

import selector
from scripts import make_keywords


@pytest.mark.parametrize(
    "name", ["optimize", "check", "formulate", "compare", "what_if", "optimize_batch", "takedown"]
)
def test_help_shows_each_rule_with_its_meaning_and_default(name):
    function = getattr(selector, name)
    shown = pydoc.render_doc(function)
    assert "max_depth: Largest actual depth." in shown
    assert "splice_every: Stories per piece, from the lowest level. Default: 2" in shown
    assert {"min_width", "zones", "method"} <= inspect.signature(function).parameters.keys()


def test_editors_see_the_rules_as_they_are_declared():
    stale = "Run: python -m scripts.make_keywords"
    assert make_keywords.TARGET.read_text(encoding="utf-8") == make_keywords.source(), stale
