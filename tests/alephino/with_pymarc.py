"""Writes the file `in` or reads the file `out` with pymarc."""

import sys
from pathlib import Path

from pymarc import Indicators, MARCReader, RawField, Record, Subfield, marc8_to_unicode
from pymarc.marc8_mapping import CODESETS


def record(title, is_unicode):
    made = Record(to_unicode=False, leader=f"00000nam {'a' if is_unicode else ' '}2200000   4500")
    for tag in "245", "500":
        made.add_field(RawField(tag, Indicators("1", "0"), [Subfield("a", title)]))
    return made.as_marc()


def write():
    Path("in").write_bytes(record("Café".encode(), True) + record(b"Caf\xe2e", False))


def read():
    for found in MARCReader(Path("out").read_bytes()):
        print(*found.fields, sep="\n")


def codes():
    """A record for each code, with a letter after it in case it is a mark."""
    titles = []
    for name in b"ENQS234bpg":
        for code in CODESETS[name]:
            # pymarc alone takes the Arabic superscript alef for a letter.
            if code & 0x7F > 0x20 and (name, code) != (ord("3"), 0x74):
                escape = b"\x1b)" if code > 0x7F else b"\x1b("
                titles.append(escape + bytes([name, code]) + b"\x1b(Bx")
    Path("in").write_bytes(b"".join(record(title, False) for title in titles))
    print(*map(marc8_to_unicode, titles), sep="\n")


{"write": write, "read": read, "codes": codes}[sys.argv[1]]()
