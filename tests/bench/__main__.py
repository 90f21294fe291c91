"""Measures Kruffy and its peers side by side, checks their results, and prints ratios."""

import argparse
import tempfile
from pathlib import Path

import debugging
import editing
import exploring
import grads
import growth
import growth_of_runs
import line
import linting
import records
from measuring import Setup, Work

WORK: dict[str, Work] = {
    "linting": linting.rows,
    "start": linting.start_rows,
    "editing": editing.rows,
    "server-memory": editing.memory_rows,
    "growth": growth.rows,
    "growth-of-runs": growth_of_runs.rows,
    "grads": grads.rows,
    "line": line.rows,
    "debugging": debugging.rows,
    "exploring": exploring.rows,
    "records": records.rows,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 tests/bench", description=__doc__)
    parser.add_argument("kruffy", type=Path, help="a release build")
    parser.add_argument("--only", nargs="+", choices=WORK, default=list(WORK), help="the kinds of work to measure")
    parser.add_argument("--corpus", type=Path, help="a folder of GrADS scripts to lint and to edit")
    parser.add_argument("--scripts", type=Path, help="a folder of GrADS scripts to run; those that plot are in its commands/")
    parser.add_argument("--records", type=Path, help="an ISO 2709 file to repeat")
    given = parser.parse_args()
    print("| Work | Kruffy | Beside | Ratio |\n|---|---|---|---|")
    for name in given.only:
        with tempfile.TemporaryDirectory() as scratch:
            setup = Setup(given.kruffy.resolve(), Path(scratch), given.corpus, given.scripts, given.records)
            for row in WORK[name](setup):
                print(f"| {' | '.join(row)} |", flush=True)


main()
