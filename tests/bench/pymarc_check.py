"""The check of `titles.alephino`, written with pymarc."""

import sys

from pymarc import MARCReader, Record, map_xml


def check(record: Record) -> None:
    title = record.get("245")
    if title is None or not title.get("c"):
        print("the title names no author")


with open(sys.argv[2], "rb") as file:
    if sys.argv[1] == "MARCXML":
        map_xml(check, file)
    else:
        for record in MARCReader(file):
            check(record)
