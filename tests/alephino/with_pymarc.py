"""Writes the file `in` or reads the file `out` with pymarc."""

import subprocess
import sys
import unicodedata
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


def as_in_yaz(encoding, titles, at_once):
    """A record for each title that YAZ can read. It drops the codes that it does not know."""
    command = ["yaz-iconv", "-f", encoding, "-t", "utf-8"]
    texts = []
    for start in range(0, len(titles), at_once):
        given = b"|".join(titles[start : start + at_once])
        texts += subprocess.run(command, input=given, capture_output=True, check=True).stdout.decode().split("|")
    known = [(title, text) for title, text in zip(titles, texts, strict=True) if text != "x"]
    Path("in").write_bytes(b"".join(record(title, False) for title, _ in known))
    print(*(unicodedata.normalize("NFC", text) for _, text in known), sep="\n")


def east_asian():
    as_in_yaz("marc-8", [b"\x1b$1" + code.to_bytes(3, "big") + b"\x1b(Bx" for code in CODESETS[ord("1")]], 300)


def iso_5426():
    # In a longer text, yaz-iconv now and then leaves a mark before its letter.
    as_in_yaz("iso5426", [bytes([code]) + b"x" for code in range(0x80, 0xFF)], 1)


{"write": write, "read": read, "codes": codes, "east-asian": east_asian, "iso-5426": iso_5426}[sys.argv[1]]()
