"""A check of library records beside pymarc."""

import sys
from collections.abc import Iterator

from measuring import HERE, Row, Setup, race, require, timed

RECORDS = 100_000


def rows(setup: Setup) -> Iterator[Row]:
    if not setup.records:
        return
    sample, file = setup.records.read_bytes(), setup.scratch / "records.mrc"
    file.write_bytes(sample * (RECORDS // sample.count(b"\x1d")))
    ours, theirs = timed(
        [setup.kruffy, "run", HERE / "titles.alephino", "--records", file],
        [sys.executable, HERE / "pymarc_check.py", file],
    )
    faults = ours.stdout.count("\n")
    require(faults and faults == theirs.stdout.count("\n"), "both checks must find the same faults, and some")
    yield race(f"A check of {RECORDS:,} records", "pymarc", ours.seconds, theirs.seconds)
