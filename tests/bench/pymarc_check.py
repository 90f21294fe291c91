"""The check of `titles.alephino`, written with pymarc."""

import sys

from pymarc import MARCReader

with open(sys.argv[1], "rb") as records:
    for record in MARCReader(records):
        title = record.get("245")
        if title is None or not title.get("c"):
            print("the title names no author")
