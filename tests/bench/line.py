"""The time from a prompt to its reply on a pty, beside expect."""

import os
import statistics
import subprocess
import time
import tty
from collections.abc import Callable, Iterator

from measuring import Command, Row, Setup, race, require

PROMPTS = 5000
SCRIPTS = {
    "reply.scr": 'copy "up\\r"\n:again\nmatch "login:" 60\ncopy "guest\\r"\njmp again\n',
    "reply.wais": "TYPE up^M\n:again\nPROMPT login:\nTYPE guest^M\nJUMPTO again\n",
}
EXPECT = 'log_user 0; spawn -open [open %s r+]; send "up\\r"; while 1 {expect "login:" {send "guest\\r"} eof exit}'


def rows(setup: Setup) -> Iterator[Row]:
    for name, text in SCRIPTS.items():
        script = setup.scratch / name
        script.write_text(text)
        commands: list[Callable[[str], Command]] = [
            lambda port, script=script: [setup.kruffy, "run", script, "--quiet", "--port", port],
            lambda port: ["expect", "-c", EXPECT % port],
        ]
        rounds = [[latency(command) for command in commands] for _ in range(5)]
        ours, theirs = map(statistics.median, zip(*rounds))
        yield race(f"Prompt to reply, `{script.suffix}`", "expect", ours, theirs)


def latency(command: Callable[[str], Command]) -> float:
    """The median. This process plays the far end, and its own cost is in both figures."""
    far_end, port = os.openpty()
    tty.setraw(port)
    process = subprocess.Popen(command(os.ttyname(port)), stdin=subprocess.DEVNULL)
    try:
        read_line(far_end)
        times = []
        for _ in range(PROMPTS):
            start = time.perf_counter()
            os.write(far_end, b"\r\nlogin:")
            reply = read_line(far_end)
            times.append(time.perf_counter() - start)
            require(reply == b"guest\r", f"the reply is {reply!r}")
        return statistics.median(times)
    finally:
        process.kill()
        process.wait()
        os.close(far_end)
        os.close(port)


def read_line(descriptor: int) -> bytes:
    line = os.read(descriptor, 100)
    while not line.endswith(b"\r"):
        line += os.read(descriptor, 100)
    return line
