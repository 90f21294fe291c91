"""What ten times the input costs `run`, in each dialect and each direction."""

from collections.abc import Iterator

from growth import Cost, Shape, measured, tenfold
from measuring import Row, Setup, require

# Each prints `done` last. With `--format json`, WAIS prints its settings instead.
SHAPES = {
    "scr": {
        "lines": Shape("&1= {n}\nadd 1\n", "", "message done\n"),
        "labels": Shape("jmp l{n}\n:l{n}\n", "", "message done\n"),
        "line length": Shape("é{n} &A ", 'message "', 'done"\n'),
    },
    "wais": {
        "lines": Shape("COPYINTO a$, {n}\nADD a%, 1\n", "", "DOWQUEST\n"),
        "labels": Shape("JUMPTO l{n}\n:l{n}\n", "", "DOWQUEST\n"),
        "line length": Shape("é{n} ^M", "COPYINTO a$, ", "\nDOWQUEST\n"),
    },
    "gs": {
        "lines": Shape("if (a = {n})\n  a = a + 1\nendif\n", "a = 0\n", "say done\n"),
        "functions": Shape("return f{n}()\nfunction g{n}()\nreturn\nfunction f{n}()\n", "say done\nreturn\n"),
        "variables": Shape("v{n} = {n}\n_g.{n} = v{n}\n", "", "say done\n"),
        "line length": Shape(" 'é{n}' a", "a = 1\nsay a", " done\n"),
    },
    "wart": {
        "lines": Shape('[ grep a "<" ">"; add b "{n}" ]\n', 'set a "<>"\n', 'show "done"\n'),
        "functions": Shape("function f{n}\n  call f{next}\n", 'show "done"\n'),
        "variables": Shape("set v{n} {n}\n", "", 'show "done"\n'),
        "line length": Shape(' "é{n}" a', "set a 1\nset b", ' "done"\nshow b\n'),
    },
    "alephino": {
        "lines": Shape('IF :245$a = "{n}" THEN\n  :246 = "a"\nEND IF\n', "PROC CHECK\n", 'MESSAGE "done" END PROC\n'),
        "procedures": Shape("PROC p{n}\n  DO (p{next})\nEND PROC\n", 'PROC CHECK MESSAGE "done" END PROC\n'),
        "variables": Shape("INT v{n} = {n}\n:100 = v{n}\n", "PROC CHECK\n", 'MESSAGE "done" END PROC\n'),
        "line length": Shape(' + "é{n}"', 'PROC CHECK\nMESSAGE "done"', "\nEND PROC\n"),
    },
}
PIECES = 20_000
RECORD = "<r>" + "x" * 93 + "</r>"


def rows(setup: Setup) -> Iterator[Row]:
    for extension, shapes in SHAPES.items():
        for direction, shape in shapes.items():
            costs = [script_cost(setup, extension, shape.text(count)) for count in (PIECES, 10 * PIECES)]
            yield tenfold(f"`run` of `.{extension}`, ten times the {direction}", *costs)
    yield tenfold("A WART `GREP` loop that appends, on 100 MB", grep_cost(setup, 10**5), grep_cost(setup, 10**6))


def script_cost(setup: Setup, extension: str, text: str) -> Cost:
    script = setup.scratch / f"script.{extension}"
    script.write_text(text)
    cost, stdout = measured([setup.kruffy, "run", script, "--format", "json"])
    require("done" in stdout or "DOWQUEST" in stdout, f"{text[:100]} gives {stdout[:100]}")
    return cost


def grep_cost(setup: Setup, records: int) -> Cost:
    """The result is as large as the input."""
    source, result, script = (setup.scratch / name for name in ("in", "out", "grep.wart"))
    source.write_text(RECORD * records)
    script.write_text(f'load t "{source}" [ grep t "<r>" "</r>" set all all "<r>" * "</r>" ] store "{result}" all')
    cost, _ = measured([setup.kruffy, "run", script])
    require(result.read_bytes() == source.read_bytes(), "the loop must put its input together again")
    return cost
