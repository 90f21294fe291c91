"""What every kind of work shares: its inputs, timing a command, and a row of the table."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
Command = Sequence[str | Path]


class Setup(NamedTuple):
    """Work whose input was not given is left out."""

    kruffy: Path
    scratch: Path
    corpus: Path | None
    scripts: Path | None
    records: Path | None


class Row(NamedTuple):
    work: str
    ours: str
    beside: str
    ratio: str


Work = Callable[[Setup], Iterator[Row]]


class Run(NamedTuple):
    seconds: float
    stdout: str
    stderr: str


def race(work: str, peer: str, ours: float, theirs: float) -> Row:
    """A row for two times in seconds."""
    return Row(work, duration(ours), f"{peer}, {duration(theirs)}", f"{theirs / ours:.1f} times as fast")


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:,.{1 if seconds < 0.1 else 0}f} ms"


def require(holds: object, what: str) -> None:
    """A figure for a wrong result is worth nothing."""
    if not holds:
        sys.exit(f"wrong result: {what}")


def run(command: Command) -> Run:
    """Status 1 only means that a linter found something."""
    start = time.perf_counter()
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    stdout, stderr = (it.decode(errors="replace") for it in (done.stdout, done.stderr))
    require(done.returncode in (0, 1), f"{command[0]} failed: {stderr[-500:]}")
    return Run(seconds, stdout, stderr)


def timed(*commands: Command, runs: int = 3) -> list[Run]:
    """Each command's output and median wall time. They take turns, so that they meet the same load."""
    rounds = [[run(command) for command in commands] for _ in range(runs)]
    return [own[0]._replace(seconds=statistics.median(it.seconds for it in own)) for own in zip(*rounds)]
