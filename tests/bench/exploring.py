"""Exploring a script of 100 lines, beside the one second that it may take."""

import json
import re
from collections.abc import Iterator

from measuring import Row, Setup, duration, require, timed

LINES = 100
LIMIT = 1.0


def script(retry: str) -> str:
    """Sets the modem up, dials and uses a menu. Each failure leads to `retry`."""
    exchanges = [(f"ATS{register}=1", "OK") for register in range(20, 40)]
    exchanges += [("ATDT555-0100", "name:"), ("ann", "word:"), ("tulip77", "menu>")]
    exchanges += [("b", "menu>"), ("w", "menu>")] * 4
    lines = ["&A= 3", ":start"]
    for sent, awaited in exchanges:
        lines += [f'output "{sent}\\r"', f'match "{awaited}" 30', "jerror failed"]
    lines += ["return 0", ":failed", "dtr", retry, "return 1"]
    require(len(lines) == LINES, f"the script has {len(lines)} lines")
    return "\n".join(lines) + "\n"


def rows(setup: Setup) -> Iterator[Row]:
    for work, retry, kinds in [("three tries", "djnz start", []), ("endless retries", "jmp start", ["hang"])]:
        path = setup.scratch / "explored.scr"
        path.write_text(script(retry))
        [run] = timed([setup.kruffy, "explore", path, "--format", "json"])
        require([it["kind"] for it in json.loads(run.stdout)] == kinds, f"it found {run.stdout}")
        require("budget" not in run.stderr, run.stderr)
        calls = re.findall(r"Tried (\d+) calls", run.stderr)[0]
        title = f"`explore`, {LINES} lines with {work}, {calls} calls"
        yield Row(title, duration(run.seconds), f"the aim, {duration(LIMIT)}", f"{run.seconds / LIMIT:.2f} of it")
