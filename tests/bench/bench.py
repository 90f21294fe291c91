#!/usr/bin/env python3
"""Times Kruffy and its peers side by side, checks their results, and prints ratios."""

import argparse
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).parent
RUNS = 3
RECORDS = 100_000
Row = tuple[str, str, float, float]


def timed(*command: str | Path) -> tuple[float, str]:
    """The median wall time, and the output. Status 1 only means that a linter found something."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        times.append(time.perf_counter() - start)
        if done.returncode not in (0, 1):
            sys.exit(f"{command} failed: {done.stderr.decode(errors='replace')[-500:]}")
    return statistics.median(times), done.stdout.decode(errors="replace")


def megabytes(files: list[Path]) -> float:
    return sum(file.stat().st_size for file in files) / 1e6


def linting(kruffy: Path, corpus: Path) -> Iterator[Row]:
    library = Path(sysconfig.get_path("stdlib"))
    left_out = {"site-packages", "dist-packages", "test", "tests", "lib2to3"}
    modules = [it for it in library.rglob("*.py") if left_out.isdisjoint(it.relative_to(library).parts)]
    scripts = [it for it in corpus.rglob("*") if it.suffix in (".gs", ".gsf")]
    for ours, theirs in (
        (["check"], ["check", "--select", "E4,E7,E9,F", "--output-format", "concise"]),
        (["fmt", "--check"], ["format", "--check"]),
    ):
        our_time, _ = timed(kruffy, *ours, corpus)
        their_time, _ = timed("ruff", *theirs, "--no-cache", "--isolated", *modules)
        yield f"`{' '.join(ours)}`, per MB", "ruff", our_time / megabytes(scripts), their_time / megabytes(modules)


def grads(kruffy: Path, folder: Path) -> Iterator[Row]:
    for script in sorted(folder.glob("*.gs")):
        our_time, ours = timed(kruffy, "run", script)
        their_time, theirs = timed("grads", "-blc", f"run {script}")
        if not ours or ours not in theirs:
            sys.exit(f"{script} does not print what it prints in GrADS")
        yield f"`run {script.name}`", "GrADS", our_time, their_time


def records(kruffy: Path, sample: Path) -> Iterator[Row]:
    data = sample.read_bytes()
    with tempfile.NamedTemporaryFile() as file:
        file.write(data * (RECORDS // data.count(b"\x1d")))
        file.flush()
        our_time, ours = timed(kruffy, "run", HERE / "titles.alephino", "--records", file.name)
        their_time, theirs = timed(sys.executable, HERE / "pymarc_check.py", file.name)
    if not ours or ours.count("\n") != theirs.count("\n"):
        sys.exit("the two checks must find the same faults, and at least one")
    yield f"A check of {RECORDS:,} records", "pymarc", our_time, their_time


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kruffy", type=Path, help="a release build")
    parser.add_argument("--corpus", type=Path, help="a folder of GrADS scripts to lint; needs ruff")
    parser.add_argument("--scripts", type=Path, help="a folder of GrADS scripts to run; needs grads")
    parser.add_argument("--records", type=Path, help="an ISO 2709 file to repeat; needs pymarc")
    given = parser.parse_args()
    print("| Work | Peer | Kruffy | The peer | Times as fast |\n|---|---|---|---|---|")
    for measure, data in ((linting, given.corpus), (grads, given.scripts), (records, given.records)):
        for work, peer, ours, theirs in measure(given.kruffy, data) if data else ():
            print(f"| {work} | {peer} | {ours * 1e3:,.0f} ms | {theirs * 1e3:,.0f} ms | {theirs / ours:.1f} |", flush=True)


if __name__ == "__main__":
    main()
