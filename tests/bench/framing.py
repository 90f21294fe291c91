"""A child that speaks JSON with Content-Length headers, as a language server and a debug adapter do."""

import json
import subprocess
from typing import Any, Self

from measuring import Command, require

Json = dict[str, Any]


class Framed:
    def __init__(self, command: Command) -> None:
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

    def send(self, message: Json) -> None:
        body = json.dumps(message).encode()
        self.input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.input.flush()

    def receive(self) -> Json:
        length = 0
        while header := self.output.readline().strip():
            length = int(header.split()[1]) if header.lower().startswith(b"content-length") else length
        require(length, "the server has ended")
        return json.loads(self.output.read(length))
