"""What ten times the input costs `check`, in each dialect and each direction."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from measuring import Command, Row, Setup, duration, require, timed


class Shape(NamedTuple):
    """A script is `head`, `piece` many times, and `tail`. In a piece, `{n}` counts and `{next}` is one more."""

    piece: str
    head: str = ""
    tail: str = ""

    def text(self, count: int) -> str:
        return self.head + "".join(self.piece.format(n=n, next=(n + 1) % count) for n in range(count)) + self.tail


class Dialect(NamedTuple):
    extension: str
    # It ends each script, and must be its one error.
    fault: str
    shapes: dict[str, Shape]


# Fido and WAIS have a fixed set of variables.
DIALECTS = {
    "Fido": Dialect("scr", "jz missing\n", {
        "lines": Shape('output "line {n}\\r"\nadd 1\n'),
        "labels": Shape(":l{n}\njz l{next}\n"),
        "line length": Shape("é{n} &A \\r", 'message "', '"\n'),
    }),
    "WAIS": Dialect("wais", "JUMPTO missing\n", {
        "lines": Shape("TYPE line {n}^M\nADD a%, 1\n"),
        "labels": Shape(":l{n}\nIF YES JUMPTO l{next}\n", "TEST a% = 1\n"),
        "line length": Shape("é{n} ^M", "TYPE ", "\n"),
    }),
    "GrADS": Dialect("gs", "say missing()\n", {
        "lines": Shape("if (a = {n})\n  'set t 'a\nendif\n", "a = 1\n"),
        "functions": Shape("function f{n}(a)\n  'q dims'\n  say result f{next}(a)\n"),
        "variables": Shape("v{n} = {n}\nsay v{n}\n"),
        "line length": Shape(" 'é{n}' a", "a = 1\nsay a", "\n"),
    }),
    "WART": Dialect("wart", "call missing\n", {
        "lines": Shape('[ grep a "<" ">"; show "{n}" ]\n', 'set a "<>"\n'),
        "functions": Shape("function f{n}\n  call f{next}\n"),
        "variables": Shape("set v{n} {n}\nshow v{n}\n"),
        "line length": Shape(' "é{n}" a', "set a 1\nset a", "\n"),
    }),
    "Alephino": Dialect("alephino", "PROC last\n  DO (missing)\nEND PROC\n", {
        "lines": Shape('IF :245$a = "{n}" THEN\n  :246 = "a"\nEND IF\n', "PROC CHECK\n", "END PROC\n"),
        "procedures": Shape("PROC p{n}\n  DO (p{next})\nEND PROC\n"),
        "variables": Shape("INT v{n} = {n}\n:100 = v{n}\n", "PROC CHECK\n", "END PROC\n"),
        "line length": Shape(' + "é{n}"', 'PROC CHECK\nMESSAGE "1"', "\nEND PROC\n"),
    }),
}  # fmt: skip
PIECES = 20_000
FILES = 300


class Cost(NamedTuple):
    seconds: float
    kilobytes: int


def rows(setup: Setup) -> Iterator[Row]:
    for name, dialect in DIALECTS.items():
        script = dialect.shapes["lines"].text(100)
        yield compare(setup, name, "files", [script] * FILES, [script] * (10 * FILES))
        for direction, shape in dialect.shapes.items():
            yield compare(setup, name, direction, [shape.text(PIECES)], [shape.text(10 * PIECES)])


def compare(setup: Setup, name: str, direction: str, few: list[str], many: list[str]) -> Row:
    small = cost(setup, setup.scratch / name / direction / "small", DIALECTS[name], few)
    large = cost(setup, setup.scratch / name / direction / "large", DIALECTS[name], many)
    return tenfold(f"{name}, ten times the {direction}", small, large)


def tenfold(work: str, small: Cost, large: Cost) -> Row:
    ours, beside = (f"{duration(it.seconds)}, {it.kilobytes / 1e3:.0f} MB" for it in (large, small))
    time, memory = large.seconds / small.seconds, large.kilobytes / small.kilobytes
    return Row(work, ours, beside, f"time {time:.1f}, memory {memory:.1f}")


def cost(setup: Setup, folder: Path, dialect: Dialect, scripts: list[str]) -> Cost:
    folder.mkdir(parents=True)
    for number, script in enumerate(scripts):
        (folder / f"{number}.{dialect.extension}").write_text(script + dialect.fault)
    spent, stdout = measured([setup.kruffy, "check", "--format", "concise", folder])
    require(stdout.count("error[unknown-") == len(scripts), f"{folder}: {stdout[:300]}")
    return spent


def measured(command: Command) -> tuple[Cost, str]:
    """With GNU time, since the peak memory that Python learns of a child includes Python's own."""
    [run] = timed(["time", "--quiet", "--format", "%M", *command], runs=7)
    return Cost(run.seconds, int(run.stderr.split()[-1])), run.stdout
