"""Adds a field with an umlaut to each record, and checks that this is the only difference.

yaz-marcdump judges ISO 2709, and pymarc MARCXML. Neither reads MAB2 or Aleph sequential. There,
and in all XML, the output must be the input byte for byte once the new fields are taken out.
"""

import argparse
import io
import re
import subprocess
import tempfile
import unicodedata
from pathlib import Path

import pymarc

import generated

WORD = "geprüft"
SCRIPT = f'PROC COMPL :598.999$a = "{WORD}" END PROC'
RECORD_END = b"\x1d"


def check(kruffy: Path, name: str, before: bytes, encoding: str) -> None:
    """`encoding` is what the file is really in. Kruffy is not told."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "add.alephino").write_text(SCRIPT, encoding="utf-8")
        Path(scratch, "in").write_bytes(before)
        command = [kruffy, "run", "add.alephino", "--records", "in", "--out", "out", "--fail-on-damaged"]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=False)
        assert done.returncode == 0, f"{name}: {done.stderr}"
        after = Path(scratch, "out").read_bytes()
    is_iso2709 = before[:5].isdigit() and b"\x1e" in before and before[6:9] != b"M2."
    count = (compare_iso2709 if is_iso2709 else compare_text)(before, after, encoding)
    assert count > 0 and f" {count} read, {count} changed" in done.stderr, f"{name}: {count}, {done.stderr}"
    print(f"{name}: one difference in each of {count} records")


def compare_iso2709(before: bytes, after: bytes, encoding: str) -> int:
    before = b"".join(with_lengths_in_bytes(it + RECORD_END) for it in records_of(before))
    after = b"".join(it + RECORD_END for it in records_of(after))
    count = before.count(RECORD_END)
    # Once as bytes and once as text: a conversion could hide a difference.
    for options in [], ["-f", encoding, "-t", "utf-8"]:
        old, new = dump(before, options), dump(after, options)
        added = [line for line in new if line.startswith(b"598 ") and b"gepr" in line]
        assert [line for line in new if line not in added] == old
        assert len(added) == count
    for line in added:
        assert unicodedata.normalize("NFC", line.decode()).split() == ["598", "$a", WORD], line
    return count


def records_of(file: bytes) -> list[bytes]:
    return [it.lstrip() for it in file.split(RECORD_END)[:-1]]


def with_lengths_in_bytes(record: bytes) -> bytes:
    """YAZ garbles a record whose lengths count characters, so it is given the true ones."""
    if int(record[:5]) == len(record):
        return record
    text = record.decode()
    base = int(text[12:17])
    directory = ""
    for at in range(24, base - 1, 12):
        start = base + int(text[at + 7 : at + 12])
        field = text[start : start + int(text[at + 3 : at + 7])]
        directory += f"{text[at : at + 3]}{len(field.encode()):04}{len(text[base:start].encode()):05}"
    return f"{len(record):05}{text[5:24]}{directory}{text[base - 1 :]}".encode()


def dump(file: bytes, options: list[str]) -> list[bytes]:
    """One line for each field. The leaders lose their length and base address."""
    with tempfile.NamedTemporaryFile() as stored:
        stored.write(file)
        stored.flush()
        lines = subprocess.run(["yaz-marcdump", *options, stored.name], capture_output=True, check=True).stdout
    return [re.sub(rb"^\d{5}(.{7})\d{5}", rb"\1", line) for line in lines.split(b"\n")]


def compare_text(before: bytes, after: bytes, encoding: str) -> int:
    if encoding.startswith("utf-16"):
        old, new, word = before.decode(encoding), after.decode(encoding), WORD
    else:
        old, new = before.decode("latin-1"), after.decode("latin-1")
        word = {"iso5426": b"gepr\xc9uft"}.get(encoding) or WORD.encode(encoding, "xmlcharrefreplace")
        word = word.decode("latin-1")
    patterns = [
        rf'\s*<(\w+:)?datafield tag="598" ind1=" " ind2=" "><\1?subfield code="a">{word}</\1?subfield></\1?datafield>',
        rf'\s*<feld nr="598" ind=" "><uf code="a">{word}</uf></feld>',
        rf"598 \x1fa{word}\x1e",
        rf"\r?\n598 \x1fa{word}",
        rf"\r?\n\d{{9}} 598   L \$\$a{word}",
    ]
    rest, count = re.subn("|".join(patterns), "", new)
    band_length = r"\d{5}(?=.M2\.)" if "\x1d" in old else "^$"
    assert re.sub(band_length, "", rest) == re.sub(band_length, "", old)
    if "\x1d" in old:
        assert all(int(it[:5]) == len(it) + 1 for it in records_of(after))
    if "datafield" in new:
        compare_marcxml(before, after, count)
    return count


def compare_marcxml(before: bytes, after: bytes, count: int) -> None:
    has_namespace = "MARC21/slim" in before.replace(b"\0", b"").decode("latin-1")
    old, new = (pymarc.parse_xml_to_array(io.BytesIO(it), strict=has_namespace) for it in (before, after))
    assert len(old) == len(new) == count
    for old_record, new_record in zip(old, new):
        added = new_record.get_fields("598")[-1]
        assert added.subfields == [pymarc.Subfield("a", WORD)]
        new_record.remove_field(added)
        assert new_record.as_dict() == old_record.as_dict()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kruffy", type=Path)
    parser.add_argument("files", nargs="*", metavar="FILE:ENCODING")
    parser.add_argument("--seeds", type=int, default=0, help="how many files of each kind to generate")
    given = parser.parse_args()
    for file in given.files:
        path, encoding = file.rsplit(":", 1)
        check(given.kruffy.resolve(), path, Path(path).read_bytes(), encoding)
    for seed in range(given.seeds):
        for name, content, encoding in generated.files(seed):
            check(given.kruffy.resolve(), f"{name} in {encoding}, seed {seed}", content, encoding)


main()
