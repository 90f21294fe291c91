"""A debugged run, with history on and a breakpoint that is never hit, beside a plain one."""

import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from framing import Framed
from measuring import Row, Setup, duration, require, run

# The last line of each is never reached.
LOOPS = {
    "loop.scr": "&1= 20\n:outer\n&A= 50000\n:inner\ndjnz inner\n&A= &1\nsub 1\n&1= &A\njnz outer\nmessage done\n"
    "return 0\nmessage never\n",
    "loop.wais": "LET EQUAL n%, 300000\n:again\nSUBTRACT n%, 1\nTEST n% > 0\nIF YES JUMPTO again\nEND\nEND\n",
    "loop.wart": '[ ADD n 1 RANGE n 0 500000 SET all all n "," ] SHOW n\nFUNCTION unused\nSHOW n\n',
    "loop.alephino": 'PROC a INT n WHILE n < 1000000 n = ADD(n, 1) END WHILE MESSAGE "1" + n END PROC\n'
    "PROC unused\nINT n = 1 END PROC\n",
    "print.gs": "i = 0\nwhile (i < 200000)\ni = i + 1\nsay i\nendwhile\nreturn\nsay 0\n",
}


def rows(setup: Setup) -> Iterator[Row]:
    scripts = sorted(setup.scripts.glob("*.gs")) if setup.scripts else []
    texts = {it.name: it.read_text() + "function unused()\nsay 0\n" for it in scripts} | LOOPS
    for name, text in texts.items():
        script = setup.scratch / name
        script.write_text(text)
        rounds = [(run([setup.kruffy, "run", script]), debugged(setup, script)) for _ in range(5)]
        require(all(plain.stdout == stdout for plain, (_, stdout) in rounds), f"{name} prints something else")
        plain = statistics.median(it[0].seconds for it in rounds)
        ours = statistics.median(it[1][0] for it in rounds)
        yield Row(
            f"`{name}` debugged", duration(ours), f"`run`, {duration(plain)}", f"{ours / plain:.1f} times as long"
        )


def debugged(setup: Setup, script: Path) -> tuple[float, str]:
    """The time from starting the adapter to the script's end, and what the script printed."""
    breakpoints = {"source": {"path": str(script)}, "breakpoints": [{"line": script.read_text().count("\n")}]}
    requests = {"initialize": {}, "launch": {"program": str(script)}, "setBreakpoints": breakpoints}
    start, printed = time.perf_counter(), []
    with Framed([setup.kruffy, "dap"]) as adapter:
        for command, arguments in (requests | {"configurationDone": {}}).items():
            adapter.send({"seq": 1, "type": "request", "command": command, "arguments": arguments})
        while (message := adapter.receive()).get("event") != "exited":
            body = message.get("body", {})
            require(message.get("success", True) and message.get("event") != "stopped", f"{script}: {message}")
            require(all(it["verified"] for it in body.get("breakpoints", [])), f"{script} has no breakpoint")
            printed += [body["output"]] if body.get("category") == "stdout" else []
        return time.perf_counter() - start, "".join(printed)
