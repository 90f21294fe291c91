"""A check of library records beside pymarc, in ISO 2709 and MARCXML, and the memory that it needs."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from growth import measured, tenfold
from measuring import HERE, Row, Setup, race, require, timed

RECORDS = 100_000


class Sample(NamedTuple):
    """Records to repeat, and what stands around them all."""

    format: str
    records: bytes
    count: int
    start: bytes = b""
    end: bytes = b""

    def write(self, file: Path, count: int) -> Path:
        file.write_bytes(self.start + self.records * (count // self.count) + self.end)
        return file


def rows(setup: Setup) -> Iterator[Row]:
    if not setup.records:
        return
    for sample in samples(setup.records.read_bytes()):
        check = [setup.kruffy, "run", HERE / "titles.alephino", "--records"]
        many = sample.write(setup.scratch / "many", RECORDS)
        yield beside_pymarc([*check, many], many, sample.format)
        few = sample.write(setup.scratch / "few", RECORDS // 10)
        small, large = (measured([*check, file])[0] for file in (few, many))
        yield tenfold(f"A check of {sample.format}, ten times the records", small, large)


def samples(iso2709: bytes) -> list[Sample]:
    # Imported here, so that the other kinds of work run without it.
    import pymarc

    records = list(pymarc.MARCReader(iso2709))
    require(all(records), "pymarc must be able to read the records")
    xml = b"".join(pymarc.record_to_xml(record) + b"\n" for record in records)
    start = b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
    return [Sample("ISO 2709", iso2709, len(records)), Sample("MARCXML", xml, len(records), start, b"</collection>\n")]


def beside_pymarc(check: list[str | Path], file: Path, format: str) -> Row:
    ours, theirs = timed(check, [sys.executable, HERE / "pymarc_check.py", format, file])
    faults = ours.stdout.count("\n")
    require(faults and faults == theirs.stdout.count("\n"), "both checks must find the same faults, and some")
    return race(f"A check of {RECORDS:,} records in {format}", "pymarc", ours.seconds, theirs.seconds)
