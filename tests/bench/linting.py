"""`check` and `fmt` beside ruff."""

import re
from collections.abc import Iterator

from measuring import Row, Setup, race, require, timed
from peers import RUFF_RULES, grads_scripts, megabytes, python_modules, ruff

UNCACHED = ["--no-cache", "--isolated"]
RUFF_CHECK = ["check", *UNCACHED, "--select", ",".join(RUFF_RULES), "--output-format", "concise"]


def rows(setup: Setup) -> Iterator[Row]:
    if not setup.corpus:
        return
    scripts, modules = grads_scripts(setup.corpus), python_modules()
    for name, ours, theirs, counts in (
        ("check", ["check", "--format", "concise"], RUFF_CHECK, r"Checked (\d+) file"),
        ("fmt --check", ["fmt", "--check"], ["format", "--check", *UNCACHED], r"(\d+) (?:files? to format|already)"),
    ):
        our_run, their_run = timed([setup.kruffy, *ours, setup.corpus], [ruff(), *theirs, *modules], runs=15)
        # A few files with these extensions belong to other programs.
        done = sum(int(count) for count in re.findall(counts, our_run.stderr))
        require(0.99 * len(scripts) <= done <= len(scripts), f"`{name}` read {done} of {len(scripts)} scripts")
        require(their_run.stdout, "ruff printed nothing")
        our_time, their_time = our_run.seconds / megabytes(scripts), their_run.seconds / megabytes(modules)
        yield race(f"`{name}`, per MB", "ruff", our_time, their_time)


def start_rows(setup: Setup) -> Iterator[Row]:
    script, module = setup.scratch / "small.gs", setup.scratch / "small.py"
    script.write_text("say missing(1)\n")
    module.write_text("print(missing(1))\n")
    ours, theirs = timed([setup.kruffy, "check", script], [ruff(), *RUFF_CHECK, module], runs=101)
    require("unknown-function" in ours.stdout and "F821" in theirs.stdout, "both must find the unknown name")
    yield race("Start to exit on one small file", "ruff", ours.seconds, theirs.seconds)
