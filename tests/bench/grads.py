"""`run` beside GrADS, on scripts that give commands and on those that only compute."""

import contextlib
import shutil
from collections.abc import Iterator
from pathlib import Path

from measuring import Command, Row, Setup, duration, race, require, run, timed

# These take a fraction of a second, and their ratios are near 1.
RUNS_WITH_COMMANDS = 15


def rows(setup: Setup) -> Iterator[Row]:
    if not setup.scripts:
        return
    for script in sorted(setup.scripts.glob("commands/*.gs")):
        yield with_commands(setup, script)
    for script in sorted(setup.scripts.glob("*.gs")):
        ours, theirs = timed([setup.kruffy, "run", script], ["grads", "-blc", f"run {script}"])
        require(ours.stdout and ours.stdout in theirs.stdout, f"{script} does not print what it prints in GrADS")
        yield race(f"`run {script.name}`", "GrADS", ours.seconds, theirs.seconds)


def with_commands(setup: Setup, script: Path) -> Row:
    """The script writes files, so it runs in a copy of its folder."""
    commands: list[Command] = [[setup.kruffy, "run", script.name], ["grads", "-blc", f"run {script.name}"]]
    with contextlib.chdir(shutil.copytree(script.parent, setup.scratch / script.stem)):
        # GrADS puts the time of day on a plot, so a new minute spoils one try.
        draws_alike = any(images_of(commands[0]) == images_of(commands[1]) for _ in range(2))
        ours, theirs = timed(*commands, runs=RUNS_WITH_COMMANDS)
    require(ours.stdout and ours.stdout in theirs.stdout, f"{script} does not print what it prints in GrADS")
    require(draws_alike, f"{script} does not draw what it draws in GrADS")
    ratio = f"{ours.seconds / theirs.seconds:.2f} of its time"
    return Row(f"`run {script.name}`", duration(ours.seconds), f"GrADS, {duration(theirs.seconds)}", ratio)


def images_of(command: Command) -> dict[Path, bytes]:
    for old in Path().glob("*.png"):
        old.unlink()
    run(command)
    return {image: image.read_bytes() for image in Path().glob("*.png")}
