"""The inputs that Kruffy and ruff are compared on."""

import sysconfig
from pathlib import Path

RUFF_RULES = ["E4", "E7", "E9", "F"]


def ruff() -> str:
    """The binary itself. What is on the PATH may be a version manager's slow shell script."""
    from ruff import find_ruff_bin

    return find_ruff_bin()


def python_modules() -> list[Path]:
    library = Path(sysconfig.get_path("stdlib"))
    left_out = {"site-packages", "dist-packages", "test", "tests", "lib2to3"}
    return sorted(it for it in library.rglob("*.py") if left_out.isdisjoint(it.relative_to(library).parts))


def grads_scripts(corpus: Path) -> list[Path]:
    return sorted(it.resolve() for it in corpus.rglob("*") if it.suffix.lower() in (".gs", ".gsf"))


def megabytes(files: list[Path]) -> float:
    return sum(file.stat().st_size for file in files) / 1e6
