"""Do the tests notice a bug? Makes one small change at a time to a temporary copy of the tree, and tests it.

    python scripts/mutate.py [--seed 0] [--count 200] [--tests tests/loads] [selector/loads ...]

Cosmic Ray makes the mutants. The tests run once under coverage. Each mutant then meets only tests that run its line,
the nearest and quickest first, up to --seconds of them. A mutant that outlasts those is a survivor, though a slower
test might catch it. One that hangs or crashes is killed. Needs cosmic-ray and coverage, on Linux or macOS.
"""

import argparse
import ast
import contextlib
import difflib
import json
import multiprocessing
import os
import random
import re
import shutil
import signal
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import coverage
import pandas  # noqa: F401 (loaded once here, and not in every fork)
import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.provider import OperatorProvider

ROOT = Path(__file__).resolve().parent.parent
PATHS = (
    *("checks", "loads", "bases", "program/verifier.py", "program/presolve.py", "program/dominance.py"),
    *("search/branch_and_cut.py", "search/lagrangian.py", "search/branch_and_price/tree.py"),
    *("search/column_types/enumeration.py", "search/column_types/relaxation.py"),
    *("search/column_types/intervals.py", "search/column_types/shape_tree.py"),
)
PYTEST = [
    "-q",
    "-p",
    "no:cacheprovider",
    "--ignore-glob=*browser*",
    "--ignore-glob=*notebook*",
    "--ignore-glob=*cluster*",
]
# Slips that a person could make. The others, such as << for *, only crash, and would flatter the score.
OPERATORS = re.compile(
    r"ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul|Pow_Mul|FloorDiv_Mul|BitAnd_BitOr|BitOr_BitAnd)"
    r"|ReplaceComparisonOperator_(Eq_NotEq|NotEq_Eq|Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|LtE?_Gt|GtE?_Lt|Is_IsNot|IsNot_Is)"
    r"|ReplaceUnaryOperator_Delete_(USub|Not|Invert)|Replace(True|False|And|Or|Break|Continue)With\w+"
    r"|AddNot|NumberReplacer|ZeroIterationForLoop"
)
HANG_SECONDS = 60


class Mutant(NamedTuple):
    path: Path
    line: int
    operator: str
    occurrence: int  # among the operator's places in the file


class Recorder:
    """A pytest plugin: the seconds of each test that passes, and a coverage context for each."""

    def __init__(self) -> None:
        self.coverage = coverage.Coverage(include="selector/*")
        self.seconds: dict[str, float] = {}

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.coverage.switch_context(nodeid)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when == "call" and report.passed:
            self.seconds[report.nodeid] = report.duration


class Selection(NamedTuple):
    """A pytest plugin that runs only these tests, in this order."""

    tests: tuple[str, ...]

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_id = {item.nodeid: item for item in items}
        items[:] = [by_id[test] for test in self.tests if test in by_id]


def mutants_of(path: Path) -> Iterator[Mutant]:
    source, operators = path.read_text(encoding="utf-8"), OperatorProvider()
    nodes, inert = list(ast_nodes(get_ast(source))), list(inert_spans(source))
    for name in filter(OPERATORS.fullmatch, operators):
        operator = operators[name]()
        places = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, place in enumerate(places):
            if not any(start <= place < end for start, end in inert):
                yield Mutant(path, place[0], name, occurrence)


def inert_spans(source: str) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    """Where no change alters an answer: annotations, decorators and the `strict` of zip."""
    for node in ast.walk(ast.parse(source)):
        parts = [getattr(node, "annotation", None), getattr(node, "returns", None)]
        parts += getattr(node, "decorator_list", [])
        if isinstance(node, ast.keyword) and node.arg == "strict":
            parts.append(node)
        for part in filter(None, parts):
            yield (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)


def sample(paths: Sequence[Path], seed: int, count: int) -> list[Mutant]:
    """Drawn by the text of each line, so that an edit elsewhere leaves the sample nearly as it was."""
    lots, seen = {}, Counter[str]()
    for file in sorted({file for path in paths for file in (path, *path.rglob("*.py")) if file.is_file()}):
        lines = file.read_text(encoding="utf-8").splitlines()
        for mutant in mutants_of(file):
            name = f"{seed} {file} {mutant.operator} {lines[mutant.line - 1].strip()}"
            seen[name] += 1
            lots[mutant] = random.Random(f"{name} {seen[name]}").random()
    return sorted(sorted(lots, key=lots.__getitem__)[:count])


def record(tests: Sequence[str]) -> int:
    recorder = Recorder()
    with recorder.coverage.collect():
        status = pytest.main([*PYTEST, *tests], plugins=[recorder])
    recorder.coverage.save()
    Path("seconds.json").write_text(json.dumps(recorder.seconds))
    sys.stdout.flush()
    return status


def tests_for(mutant: Mutant, seconds: dict[str, float], budget: float) -> list[str]:
    """One case of every test function comes before a second case of any."""
    data = coverage.CoverageData()
    data.read()
    by_line = data.contexts_by_lineno(str(mutant.path.resolve()))
    covering = set(by_line.get(mutant.line, ())) - {""}
    if not covering:  # a constant is set on import, outside any test
        covering = set().union(*by_line.values())
    ranks, cases = {}, Counter[str]()
    for test in sorted(covering & seconds.keys(), key=lambda test: (seconds[test], test)):
        function = test.partition("[")[0]
        cases[function] += 1
        is_far = not test.startswith(f"tests/{mutant.path.parts[1]}/")
        ranks[test] = cases[function] * seconds[test] * (3 if is_far else 1)
    chosen = []
    for test in sorted(ranks, key=ranks.__getitem__):
        if budget > 0:
            chosen.append(test)
            budget -= seconds[test]
    return chosen


def run(tests: Sequence[str]) -> int:
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    files = dict.fromkeys(test.partition("::")[0] for test in tests)
    return pytest.main([*PYTEST, "-x", "--tb=no", *files], plugins=[Selection(tuple(tests))])


def succeeds(job: Callable[[Sequence[str]], int], tests: Sequence[str], timeout: float | None) -> bool:
    """Runs the job in a fork, which imports the product anew, and then ends whatever that has started."""

    def alone() -> None:
        os.setsid()
        os._exit(job(tests))  # a plain exit would wait minutes for joblib's idle workers

    process = multiprocessing.get_context("fork").Process(target=alone)
    process.start()
    assert process.pid
    try:
        process.join(timeout)
        return process.exitcode == 0
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)


def rewrite(path: Path, source: str) -> None:
    path.write_text(source, encoding="utf-8")
    # Python would take bytecode of the same second and size for current.
    for cached in path.parent.glob(f"__pycache__/{path.stem}.*"):
        cached.unlink()


def survives(mutant: Mutant, tests: Sequence[str]) -> bool:
    source = mutant.path.read_text(encoding="utf-8")
    mutated = mutate_code(source, OperatorProvider()[mutant.operator](), mutant.occurrence)
    rewrite(mutant.path, mutated)
    survived = not tests or succeeds(run, tests, HANG_SECONDS)
    rewrite(mutant.path, source)
    if survived:
        _, _, _, *diff = difflib.unified_diff(source.splitlines(), mutated.splitlines(), n=0)
        print(f"{mutant.path}:{mutant.line} outlasted {len(tests)} tests", *diff, sep="\n", flush=True)
    return survived


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=[Path("selector", path) for path in PATHS])
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=10.0, help="of tests for one mutant, under coverage")
    parser.add_argument(
        "--tests", action="append", default=[], help="a folder or file of tests; all by default"
    )
    options = parser.parse_args()
    paths = [(ROOT / path).resolve().relative_to(ROOT) for path in options.paths]  # so they lie in the copy
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".?*", "__pycache__"))
        os.chdir(folder)
        os.environ["PYTHONPATH"] = sys.path[0] = str(Path.cwd())
        sys.dont_write_bytecode = False  # or every mutant compiles the whole tree
        mutants = sample(paths, options.seed, options.count)
        if not succeeds(record, options.tests, None):
            print("Some tests fail without any mutant. They are left out.", flush=True)
        seconds = json.loads(Path("seconds.json").read_text())
        survivors = sum(survives(mutant, tests_for(mutant, seconds, options.seconds)) for mutant in mutants)
    print(f"Killed {len(mutants) - survivors} of {len(mutants)}: {1 - survivors / len(mutants):.1%}")


if __name__ == "__main__":
    main()
