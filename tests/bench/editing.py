"""The language server: latency beside `ruff server`, and memory."""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from lsp_client import Client
from measuring import Row, Setup, race, require
from peers import RUFF_RULES, grads_scripts, python_modules, ruff

LINES = 5_000
KEYSTROKES = 200
EDITS = 10_000


class Typist:
    """Renames an unknown function, one keystroke at a time, on a line that it adds to a file."""

    def __init__(self, client: Client, path: Path, language: str, statement: str) -> None:
        self.client, self.path, self.count = client, path, 0
        text = read(path).rstrip("\n") + "\n"
        self.line, self.column = text.count("\n"), statement.index("?")
        client.open(path, language, text + statement.replace("?", "0") + "\n")
        client.diagnostics(path)

    def press(self) -> str:
        self.count += 1
        self.client.edit(self.path, self.line, self.column, self.column + 1, str(self.count % 10))
        return f"missing{self.count % 10}"

    def see_diagnostics(self) -> None:
        name = self.press()
        require(any(name in it["message"] for it in self.client.diagnostics(self.path)), f"`{name}` was not reported")

    def see(self, method: str, column: int) -> None:
        self.press()
        require(self.client.ask(method, self.path, self.line, column), f"{method} gave nothing")


def read(path: Path) -> str:
    return path.read_text(errors="replace")


def nearest_in_length(files: list[Path], lines: int) -> Path:
    return min(files, key=lambda file: abs(file.read_bytes().count(b"\n") - lines))


def joined(scripts: list[Path], lines: int) -> str:
    """One long script is a poor sample, so this joins short ones from all over the corpus."""
    text = ""
    for script in map(read, scripts[::10]):
        # With `gsfallow`, no function is unknown.
        if script.count("\n") < min(lines // 10, lines - text.count("\n")) and "gsfallow" not in script:
            text += script + "\n"
    return text


def medians(*actions: Callable[[], None]) -> list[float]:
    def seconds(action: Callable[[], None]) -> float:
        start = time.perf_counter()
        action()
        return time.perf_counter() - start

    rounds = [[seconds(action) for action in actions] for _ in range(KEYSTROKES)]
    return [statistics.median(own) for own in zip(*rounds)]


def rows(setup: Setup) -> Iterator[Row]:
    if not setup.corpus:
        return
    script, module = setup.scratch / "long.gs", setup.scratch / "long.py"
    module.write_text(read(nearest_in_length(python_modules(), LINES)))
    script.write_text(joined(grads_scripts(setup.corpus), read(module).count("\n") - 1) + "function last()\n")
    options = {"settings": {"lint": {"select": RUFF_RULES}}}
    with (
        Client([setup.kruffy, "lsp"], setup.scratch) as kruffy,
        Client([ruff(), "server"], setup.scratch, options) as peer,
    ):
        ours = Typist(kruffy, script, "grads", "say missing?(1)")
        theirs = Typist(peer, module, "python", "print(missing?(1))")
        # ruff completes nothing and explains only its own rules, so its diagnostics stand in.
        for work, action in (
            ("diagnostics", ours.see_diagnostics),
            ("completion", partial(ours.see, "completion", 4)),
            ("hover", partial(ours.see, "hover", 1)),
        ):
            our_time, their_time = medians(action, theirs.see_diagnostics)
            yield race(
                f"Keystroke to {work}, {ours.line:,} lines",
                f"ruff's diagnostics, {theirs.line:,} lines",
                our_time,
                their_time,
            )


def memory_rows(setup: Setup) -> Iterator[Row]:
    if not setup.corpus:
        return
    scripts = grads_scripts(setup.corpus)
    with Client([setup.kruffy, "lsp"], setup.corpus.resolve()) as client:
        for script in scripts:
            client.open(script, "grads", read(script))
            client.diagnostics(script)
        require(client.request("workspace/symbol", {"query": ""}), "the corpus has no symbols")
        yield Row(f"The server with all {len(scripts):,} scripts open", f"{client.resident_megabytes():.0f} MB", "", "")
    script = setup.scratch / "edited.gs"
    script.write_text("".join(f"x{number} = strlen('a')\nsay x{number}\n" for number in range(500)))
    with Client([setup.kruffy, "lsp"], setup.scratch) as client:
        typist, sizes = Typist(client, script, "grads", "say missing?(1)"), []
        for count in (EDITS // 10, EDITS):
            for _ in range(count):
                typist.see_diagnostics()
                require(client.ask("completion", script, typist.line, 4), "completion gave nothing")
            sizes.append(client.resident_megabytes())
        before, after = sizes
        yield Row(
            f"The server after {EDITS:,} more edits",
            f"{after:.1f} MB",
            f"Before, {before:.1f} MB",
            f"{after / before:.2f} times as much",
        )
