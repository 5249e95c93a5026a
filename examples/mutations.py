"""Mutation testing of route 3b and the seismic rules: does a test fail when one number or comparison slips?

    python examples/mutations.py [PART_OF_A_PATH ...]

Each number is raised by 5 %, and each comparison is reversed, one at a time and in memory only. The script prints the
slips that no test noticed. It needs an install in place with the `test` extra, and `fork`, which
Windows lacks.

mutmut and cosmic-ray add 1 to a number, which is too coarse a slip for a limit such as 0.35.
"""

import ast
import copy
import gc
import os
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

import pytest
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parents[1]
SOURCES = [*sorted(ROOT.glob("pushover_mn/route3b/**/*.py")), ROOT / "pushover_mn/model/definition/seismic.py"]
PINS = ("limits", "check_limits", "rule_tables", "code_values")
TESTS = [*(ROOT / f"tests/validation/test_{name}.py" for name in PINS), ROOT / "tests/route3b"]
SLIP = 1.05
ROUNDING = 1e-3  # a number up to this is a tolerance, and no rule
SECONDS_FOR_A_SLIP = 10.0  # of processor time. A slip counts as unnoticed if no test has failed by then.
REVERSED = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt}


@dataclass(frozen=True)
class Slip:
    path: Path
    statement: ast.stmt  # the function, class or assignment that holds it, with the slip put in
    lines: frozenset[tuple[str, int]]  # a test that runs one of these could notice it
    text: str


def slipped_nodes(statement: ast.stmt) -> Iterator[tuple[ast.expr, ast.expr]]:
    """Each number and comparison, with what it slips to. A whole number counts only as a factor or a limit."""
    for parent in ast.walk(statement):
        is_limit = isinstance(parent, ast.Compare) and type(parent.ops[0]) in REVERSED
        is_factor = isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Mult | ast.Div)
        if is_limit:
            yield (
                parent,
                ast.Compare(parent.left, [REVERSED[type(parent.ops[0])](), *parent.ops[1:]], parent.comparators),
            )
        is_default = isinstance(parent, ast.arguments | ast.AnnAssign)  # which a running program has already read
        for node in () if is_default else ast.iter_child_nodes(parent):
            kinds = (float, int) if is_limit or is_factor else (float,)
            if isinstance(node, ast.Constant) and type(node.value) in kinds and node.value > ROUNDING:
                yield node, ast.Constant(round(node.value * SLIP, 9))


def assigned(statement: ast.stmt) -> list[str]:
    """The constants that a statement of a module sets."""
    targets = statement.targets if isinstance(statement, ast.Assign) else []
    return [node.id for target in targets for node in ast.walk(target) if isinstance(node, ast.Name)]


def slips(trees: dict[Path, ast.Module]) -> Iterator[Slip]:
    uses = defaultdict(set)
    for path, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Name | ast.Attribute):
                uses[node.id if isinstance(node, ast.Name) else node.attr].add((str(path), node.lineno))
    for path, tree in trees.items():
        for statement in tree.body:
            for old, new in slipped_nodes(statement):
                lines = {(str(path), old.lineno)}.union(*(uses[name] for name in assigned(statement)))
                slipped = copy.deepcopy(statement, {id(old): ast.copy_location(new, old)})
                text = f"{path.relative_to(ROOT)}:{old.lineno}: {ast.unparse(old)} -> {ast.unparse(new)}"
                yield Slip(path, slipped, frozenset(lines), text)


def nested(code: CodeType) -> Iterator[CodeType]:
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield each
            yield from nested(each)


class Mutations:
    """A pytest plug-in. It runs the tests once to learn which lines each reaches, then forks for each slip."""

    def __init__(self, parts: list[str]) -> None:
        trees = {path: ast.parse(path.read_text("utf-8")) for path in SOURCES}
        self.slips = [slip for slip in slips(trees) if any(part in slip.text for part in parts or [""])]
        self.reached, self.seconds, self.last_catch = {}, {}, defaultdict(float)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for item, following in zip(session.items, [*session.items[1:], None]):
            self.trace(item, following)
        self.modules = [module for name, module in sys.modules.items() if name.startswith("pushover_mn")]
        self.functions = [each for each in gc.get_objects() if type(each) is FunctionType]
        missed = [slip for slip in self.slips if not self.is_caught(slip)]
        print(f"\n{len(self.slips) - len(missed)} of {len(self.slips)} slips fail a test.")
        return True

    def trace(self, item: pytest.Item, following: pytest.Item | None) -> None:
        files, lines = set(map(str, SOURCES)), set()

        def on_line(frame, event, argument):
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            return on_line

        start = time.process_time()
        sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename in files else None)
        reports = runtestprotocol(item, log=False, nextitem=following)
        sys.settrace(None)
        if any(report.failed for report in reports):
            pytest.exit(f"{item.nodeid} fails with no slip")
        self.reached[item], self.seconds[item] = lines, time.process_time() - start

    def is_caught(self, slip: Slip) -> bool:
        """The tests that last caught a slip in this file go first, then the limits and hand values, quickest first."""

        def order(item: pytest.Item) -> tuple[float, bool, float]:
            is_pin = "validation" in item.nodeid or "by_hand" in item.nodeid
            return -self.last_catch[slip.path, item], not is_pin, self.seconds[item]

        items = sorted((item for item, lines in self.reached.items() if lines & slip.lines), key=order)
        sys.stdout.flush()
        if not (child := os.fork()):
            self.put_in(slip)
            os._exit(first_failure(items[:255]))  # an exit code is one byte
        place = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])  # negative where the slip hangs
        if place > 0:
            self.last_catch[slip.path, items[place - 1]] = time.monotonic()
        elif place == 0:
            print(f"{slip.text}  ({len(items)} tests reach it)")
        return place != 0

    def put_in(self, slip: Slip) -> None:
        code = compile(ast.Module([slip.statement], []), str(slip.path), "exec")
        (module,) = (each for each in self.modules if getattr(each, "__file__", "") == str(slip.path))
        if names := assigned(slip.statement):
            self.rebind(module, names, code)
        bodies = {(each.co_filename, each.co_qualname, each.co_firstlineno): each for each in nested(code)}
        for function in self.functions:
            old = function.__code__
            if new := bodies.get((old.co_filename, old.co_qualname, old.co_firstlineno)):
                function.__code__ = new
        for each in list(vars(module).values()):
            if hasattr(each, "cache_clear"):
                each.cache_clear()

    def rebind(self, module: ModuleType, names: list[str], assignment: CodeType) -> None:
        """Sets constants anew, in their own module and in each that has imported them."""
        own = vars(module)
        holders = [(each, name) for each in self.modules for name in names if vars(each).get(name) is own[name]]
        exec(assignment, own)
        for each, name in holders:
            setattr(each, name, own[name])


def first_failure(items: list[pytest.Item]) -> int:
    """The place of the first test that fails, from 1; 0 if none does in the time allowed."""
    signal.setitimer(signal.ITIMER_VIRTUAL, 10 + SECONDS_FOR_A_SLIP)
    start = time.process_time()
    for place, (item, following) in enumerate(zip(items, [*items[1:], None]), start=1):
        if any(report.failed for report in runtestprotocol(item, log=False, nextitem=following)):
            return place
        if time.process_time() - start > SECONDS_FOR_A_SLIP:
            break
    return 0


if __name__ == "__main__":
    options = ["-n0", "-q", "-s", "--tb=no", "-p", "no:cacheprovider", "-m", "not slow"]
    sys.exit(pytest.main([*options, *map(str, TESTS)], plugins=[Mutations(sys.argv[1:])]))
