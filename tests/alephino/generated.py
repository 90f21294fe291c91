"""Seeded files of records in every format and encoding, written without Kruffy."""

import functools
import random
import re
import subprocess
import unicodedata
from collections.abc import Iterator
from xml.sax.saxutils import escape

from pymarc import Indicators, RawField, Record, Subfield

Fields = list[tuple[str, list[tuple[str, str]]]]

PLAIN = ["tide", "Salt marsh", "1987", "a & b", "<3>", 'the "sea"', "5$ each", "/"]
WESTERN = ["Müller", "café", "Gäste", "søster", "garçon"]
EASTERN = ["Łódź", "Dvořák"]
WORLD = ["мир", "λογος", "שלום", "中文", "한국", "H₂O"]
WORDS = {
    "utf-8": WESTERN + EASTERN + WORLD + ["𝄞", unicodedata.normalize("NFD", "Việt")],
    "marc-8": WESTERN + EASTERN + WORLD,
    "iso5426": WESTERN + EASTERN,
    "cp1252": WESTERN + ["€"],
    "cp850": WESTERN,
}
MARC = "http://www.loc.gov/MARC21/slim"


def files(seed: int) -> Iterator[tuple[str, bytes, str]]:
    rng = random.Random(seed)
    for scheme, encoding in ("a", "utf-8"), (" ", "utf-8"), (" ", "marc-8"), (" ", "cp1252"):
        content = b"".join(iso2709(it, scheme, encoding) for it in records(rng, encoding))
        yield f"MARC 21 under {scheme!r}", content, encoding
    for sets, encoding in ("50  ", "utf-8"), ("0103", "iso5426"):
        coded = ("100", [("a", f"20240131d2023    m  y0frey{sets}    ba")])
        yield "UNIMARC", b"".join(iso2709([coded, *it], " ", encoding) for it in records(rng, encoding)), encoding
    for code, encoding in ("u", "utf-8"), ("d", "iso5426"), ("i", "cp850"), ("z", "cp1252"):
        for name, write in ("MAB2 band", band), ("MAB2 diskette", diskette):
            yield name, b"".join(write(mab_fields(it, code, encoding)) for it in records(rng, encoding)), encoding
    for encoding in "utf-8", "cp1252", "utf-16-le":
        yield "sequential", sequential(rng, records(rng, encoding)).encode(encoding), encoding
    for encoding in "utf-8", "utf-16", "iso-8859-1", "us-ascii":
        for name, write in ("MARCXML", collection), ("OAI-PMH", harvest), ("MABxml", mabxml):
            text = f'<?xml version="1.0" encoding="{encoding}"?>\n{write(rng, records(rng, "utf-8"))}\n'
            yield name, text.encode(encoding, "xmlcharrefreplace"), encoding


def records(rng: random.Random, encoding: str) -> list[Fields]:
    """The first is all ASCII, so that only the rest of the file can tell its encoding."""
    words = PLAIN + WORDS.get(encoding, WORDS["utf-8"])
    return [fields(rng, PLAIN)] + [fields(rng, rng.choice([PLAIN, words])) for _ in range(10)] + [fields(rng, words[8:])]


def fields(rng: random.Random, words: list[str]) -> Fields:
    tags = sorted(rng.choices(["245", "260", "500", "598", "650", "952"], k=rng.randint(2, 6)))
    return [
        (tag, [(code, " ".join(rng.choices(words, k=rng.randint(1, 4)))) for code in rng.sample("abcx", 2)])
        for tag in tags
    ]


def encoded(text: str, encoding: str) -> bytes:
    return b" ".join(encoded_word(word, encoding) for word in text.split(" "))


@functools.cache
def encoded_word(word: str, encoding: str) -> bytes:
    if word.isascii():
        return word.encode()
    decomposed = unicodedata.normalize("NFD", word)
    if encoding == "marc-8":
        # YAZ knows Latin letters with marks only decomposed.
        return yaz_iconv((word if word in WORLD else decomposed).encode(), "utf-8", encoding)
    if encoding == "iso5426":
        marks_first = re.sub("(.)([\u0300-\u036f])", r"\2\1", decomposed)
        return bytes(iso_5426().get(it, ord(it)) for it in marks_first)
    return word.encode(encoding)


@functools.cache
def iso_5426() -> dict[str, int]:
    """The upper half, from YAZ's reading of each code. It cannot write them."""
    codes = range(0xC0, 0xFD)
    texts = yaz_iconv(b"|".join(bytes([it]) + b"x" for it in codes), "iso5426", "utf-8").decode().split("|")
    return {text.replace("x", ""): code for code, text in zip(codes, texts, strict=True)}


def yaz_iconv(text: bytes, old: str, new: str) -> bytes:
    return subprocess.run(["yaz-iconv", "-f", old, "-t", new], input=text, capture_output=True, check=True).stdout


def iso2709(fields: Fields, scheme: str, encoding: str) -> bytes:
    record = Record(to_unicode=False, leader=f"00000nam {scheme}2200000   4500")
    for tag, subfields in fields:
        raw = [Subfield(code, encoded(value, encoding)) for code, value in subfields]
        record.add_field(RawField(tag, Indicators("1", " "), raw))
    return record.as_marc()


def mab_fields(fields: Fields, code: str, encoding: str) -> list[bytes]:
    lines = [f"030 a|1{code}cr".encode()]
    for tag, [(_, text), (subfield, value)] in fields:
        lines.append(f"{tag}a".encode() + encoded(text, encoding) + f"\x1f{subfield}".encode() + encoded(value, encoding))
    return lines


def band(fields: list[bytes]) -> bytes:
    data = b"".join(it + b"\x1e" for it in fields) + b"\x1d"
    return b"%05dnM2.01200024      h" % (24 + len(data)) + data


def diskette(fields: list[bytes]) -> bytes:
    return b"\r\n".join([b"### 00001nM2.01200024      h", *fields, b"", b""])


def sequential(rng: random.Random, records: list[Fields]) -> str:
    end = rng.choice(["\n", "\r\n"])
    lines = []
    for number, fields in enumerate(records, 1):
        lines.append(f"{number:09} FMT   L BK")
        for tag, subfields in fields:
            content = "".join(f"$${code}{value}" for code, value in subfields)
            lines.append(f"{number:09} {tag}1  {rng.choice('LHC')} {content}")
    return end.join(lines) + rng.choice([end, ""])


def marcxml(rng: random.Random, fields: Fields, prefix: str, declaration: str = "") -> str:
    parts = [f"<{prefix}leader>00000nam a2200000   4500</{prefix}leader>"]
    for tag, subfields in fields:
        attributes = rng.sample([f'tag="{tag}"', "ind1='1'", 'ind2=" "'], 3) + rng.choice([[], ['id="x"']])
        inside = "".join(
            f'<{prefix}subfield code="{code}">{escape(value)}</{prefix}subfield>' for code, value in subfields
        )
        parts.append(f"<{prefix}datafield {' '.join(attributes)}>{inside}</{prefix}datafield>")
        parts += rng.choice([[], [], ["<!-- </record> -->"], ['<shelf xmlns="urn:local">4</shelf>']])
    gap = rng.choice(["", "\n  ", "\r\n\t"])
    return f"<{prefix}record{declaration}{gap}>{gap}{gap.join(parts)}{gap}</{prefix}record>"


def collection(rng: random.Random, records: list[Fields]) -> str:
    inside = "\n".join(marcxml(rng, it, "marc:") for it in records)
    return f'<marc:collection xmlns:marc="{MARC}">{inside}</marc:collection>'


def harvest(rng: random.Random, records: list[Fields]) -> str:
    declaration = f' xmlns="{MARC}"'
    deleted = '<record><header status="deleted"/></record>'
    inside = deleted.join(
        f"<record><header/><metadata>{marcxml(rng, it, '', declaration)}</metadata></record>" for it in records
    )
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>{inside}</ListRecords></OAI-PMH>'


def mabxml(rng: random.Random, records: list[Fields]) -> str:
    parts = []
    for fields in records:
        parts.append('<datensatz typ="h">')
        for tag, [(_, text), (code, value)] in fields:
            parts.append(f'<feld nr="{tag}" ind="a"><ns>Die</ns> {escape(text)}<uf code="{code}">{escape(value)}</uf></feld>')
        parts.append("</datensatz>")
    inside = rng.choice(["", "\n"]).join(parts)
    return f'<datei xmlns="http://www.ddb.de/professionell/mabxml/mabxml-1.xsd">{inside}</datei>'
