"""`run` beside GrADS."""

from collections.abc import Iterator

from measuring import Row, Setup, race, require, timed


def rows(setup: Setup) -> Iterator[Row]:
    for script in sorted(setup.scripts.glob("*.gs")) if setup.scripts else ():
        ours, theirs = timed([setup.kruffy, "run", script], ["grads", "-blc", f"run {script}"])
        require(ours.stdout and ours.stdout in theirs.stdout, f"{script} does not print what it prints in GrADS")
        yield race(f"`run {script.name}`", "GrADS", ours.seconds, theirs.seconds)
