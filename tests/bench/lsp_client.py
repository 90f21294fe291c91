"""Enough of a language client to time a server."""

import re
from pathlib import Path
from typing import Any

from framing import Framed, Json
from measuring import Command, require


class Client(Framed):
    """It has diagnostics pushed, and says that it watches files."""

    def __init__(self, command: Command, root: Path, options: Json | None = None) -> None:
        super().__init__(command)
        self.versions: dict[Path, int] = {}
        self.last_id = 0
        capabilities = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
        folders = [{"uri": root.as_uri(), "name": root.name}]
        self.request(
            "initialize", {"capabilities": capabilities, "workspaceFolders": folders, "initializationOptions": options}
        )
        self.notify("initialized", {})

    def notify(self, method: str, params: Json) -> None:
        self._send({"method": method, "params": params})

    def request(self, method: str, params: Json) -> Any:
        self.last_id += 1
        self._send({"id": self.last_id, "method": method, "params": params})
        while "method" in (message := self._receive()) or message["id"] != self.last_id:
            pass
        require("result" in message, f"{method} failed: {message}")
        return message["result"]

    def ask(self, method: str, path: Path, line: int, character: int) -> Any:
        place = {"textDocument": {"uri": path.as_uri()}, "position": {"line": line, "character": character}}
        return self.request(f"textDocument/{method}", place)

    def open(self, path: Path, language: str, text: str) -> None:
        self.versions[path] = 1
        document = {"uri": path.as_uri(), "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})

    def edit(self, path: Path, line: int, start: int, end: int, text: str) -> None:
        self.versions[path] += 1
        span = {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}
        document = {"uri": path.as_uri(), "version": self.versions[path]}
        self.notify(
            "textDocument/didChange", {"textDocument": document, "contentChanges": [{"range": span, "text": text}]}
        )

    def diagnostics(self, path: Path) -> list[Json]:
        """Waits for those of the latest version."""
        while True:
            params = self._receive().get("params", {})
            if params.get("uri") == path.as_uri() and params.get("version") == self.versions[path]:
                return params["diagnostics"]

    def resident_megabytes(self) -> float:
        found = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())
        assert found
        return int(found[1]) * 1024 / 1e6

    def _send(self, message: Json) -> None:
        self.send({"jsonrpc": "2.0", **message})

    def _receive(self) -> Json:
        message = self.receive()
        if "id" in message and "method" in message:
            self._send({"id": message["id"], "result": None})
        return message
