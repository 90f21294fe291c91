"""What ten times the input costs `run`, in each dialect and each direction."""

from collections.abc import Iterator

from growth import Cost, Shape, measured, tenfold
from measuring import Row, Setup, duration, require, timed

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
# WART programs that go round a loop {count} times, each with the smaller count and what it must print.
LOOPS = {
    "`STORE` of new files": ('[ add i 1 range i 1 {count} set f "{folder}/" i store f i ] load x f show x', 2_000, "{count}"),
    "`FIELD` with a rising index": (
        '[ add i 1 range i 1 {count} set l l i "," ] [ add j 1 range j 1 {count} field l "," j ] show *',
        50_000,
        "{count}",
    ),
    "prepending with `SET`": ('[ add i 1 range i 1 {count} set l i "," l ] field l "," {count} show *', 50_000, "1"),
}
# Reads, changes and copies each item by its index, looks for a missing field, and deletes from the front.
ITEMS = """PROC COMPL
INT i = 1
WHILE :952.i # ""
  :952.i$b = CONCAT(:952.i$a, :245$a)
  :953.i$a = :952.i$b
  i = ADD(i, 1)
END WHILE
WHILE :952.1 # ""
  :952.1 = ""
END WHILE
END PROC
"""
RECORD = "<r>" + "x" * 93 + "</r>"


def rows(setup: Setup) -> Iterator[Row]:
    for extension, shapes in SHAPES.items():
        for direction, shape in shapes.items():
            costs = [script_cost(setup, extension, shape.text(count)) for count in (PIECES, 10 * PIECES)]
            yield tenfold(f"`run` of `.{extension}`, ten times the {direction}", *costs)
    yield tenfold("A WART `GREP` loop that appends, on 100 MB", grep_cost(setup, 10**5), grep_cost(setup, 10**6))
    for name, (program, count, shown) in LOOPS.items():
        costs = [loop_cost(setup, program, times, shown) for times in (count, 10 * count)]
        yield tenfold(f"WART, ten times the {name}", *costs)
    yield tenfold("Alephino's `:952.i`, ten times the fields", *(items_cost(setup, it) for it in (PIECES, 10 * PIECES)))
    yield runaway_row(setup)


def loop_cost(setup: Setup, program: str, count: int, shown: str) -> Cost:
    """Each run gets an empty folder, so that its files are new."""
    script = setup.scratch / "loop.wart"
    script.write_text(program.format(count=count, folder="."))
    in_new_folder = 'cd "$(mktemp -d -p "$0")" && exec "$1" run "$2"'
    cost, stdout = measured(["sh", "-c", in_new_folder, setup.scratch, setup.kruffy, script])
    require(stdout == shown.format(count=count) + "\n", f"{program} gives {stdout[:100]}")
    return cost


def runaway_row(setup: Setup) -> Row:
    script = setup.scratch / "runaway.gs"
    script.write_text("i = 0\nwhile (1)\n  i = i + 1\n  a.i = 'value 'i\nendwhile\n")
    [run] = timed([setup.kruffy, "run", script])
    require("past the limit" in run.stderr, f"a runaway array gives {run.stderr[:100]}")
    return Row("A runaway GrADS array, to its limit", duration(run.seconds), "", "")


def items_cost(setup: Setup, fields: int) -> Cost:
    source, result, script = (setup.scratch / name for name in ("items.seq", "copied.seq", "items.alephino"))
    source.write_text("".join(f"000000001 952   L $$a{number}\n" for number in range(fields)))
    script.write_text(ITEMS)
    cost, _ = measured([setup.kruffy, "run", script, "--records", source, "--out", result])
    require(result.read_text() == source.read_text().replace(" 952 ", " 953 "), "each field must be copied")
    return cost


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
