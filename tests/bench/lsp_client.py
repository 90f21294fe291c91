"""Enough of a language client to time a server."""

import json
import re
import subprocess
from pathlib import Path
from typing import Any, Self

from measuring import Command, require

Json = dict[str, Any]


class Client:
    """It has diagnostics pushed, and says that it watches files."""

    def __init__(self, command: Command, root: Path, options: Json | None = None) -> None:
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.versions: dict[Path, int] = {}
        self.last_id = 0
        capabilities = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
        folders = [{"uri": root.as_uri(), "name": root.name}]
        self.request(
            "initialize", {"capabilities": capabilities, "workspaceFolders": folders, "initializationOptions": options}
        )
        self.notify("initialized", {})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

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
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.input.flush()

    def _receive(self) -> Json:
        length = 0
        while header := self.output.readline().strip():
            length = int(header.split()[1]) if header.lower().startswith(b"content-length") else length
        require(length, "the server has ended")
        message = json.loads(self.output.read(length))
        if "id" in message and "method" in message:
            self._send({"id": message["id"], "result": None})
        return message
