import assert from "node:assert/strict";
import { test } from "node:test";
import { modemOnPty, Session } from "./session.js";

// Each script sets its variable to 1, calls something on line 3 that adds 1, and shows the result.
const dialects = {
  Fido: {
    files: {
      "a.scr": '; Fido\n&A= 1\ncall more\nmessage "&A &E"\n',
      "MORE.SCR": 'add 1\noutput "AT\\r"\nmatch OK\n',
    },
    variable: "&A",
    frames: ["a", "MORE:1"],
    printed: "41 0\n",
    usesLine: true,
  },
  WAIS: {
    files: { "a.wais": "(WAIS)\nLET EQUAL n%, 1\nGOSUB more\nTYPE ATS0=\nTYPE n%\nTYPE S0?^M\nPROMPT 041\nEND\n:more\nADD n%, 1\nRETURN\n" },
    variable: "n%",
    frames: ["script", "more:10"],
    printed: "",
    usesLine: true,
  },
  "GrADS with a library function": {
    files: { "a.gs": "rc = gsfallow('on')\nn = 1\nn = more(n)\nsay n\n", "more.gsf": "function more(n)\nreturn n + 1\n" },
    variable: "n",
    frames: ["a.gs", "more:2"],
    printed: "41\n",
  },
  WART: {
    files: { "a.wart": "! WART\nSET n 1\nCALL more\nSHOW n\nFUNCTION more\nADD n 1\n" },
    variable: "n",
    frames: ["main", "more:6"],
    printed: "41\n",
  },
  Alephino: {
    files: { "a.alephino": 'PROC p\n:001 = "1"\nDO (more)\nMESSAGE "9" + :001\nEND PROC\nPROC more\n:001 = ADD(:001, 1)\nEND PROC\n' },
    variable: ":001",
    frames: ["p", "more:7"],
    printed: "record 1: 9 41\n",
  },
};

for (const [name, { files, variable, frames, printed, usesLine }] of Object.entries(dialects)) {
  test(`${name} is stepped in, out, back and over, and takes a new value`, async (t) => {
    const session = await Session.start(t, files);
    const number = async () => Number(JSON.parse(await session.value(variable)));
    const [outer, inner] = frames;
    const port = usesLine ? await modemOnPty(t) : undefined;
    assert.equal(await session.begin({ port }, [{ line: 3 }]), `breakpoint ${outer}:3`);
    assert.equal(await session.go("stepIn"), `step ${inner} ${outer}:3`);
    assert.deepEqual([await session.go("stepOut"), await number()], [`step ${outer}:4`, 2]);
    assert.deepEqual([await session.go("stepBack"), await number()], [`step ${outer}:3`, 1]);
    assert.deepEqual([await session.go("next"), await number()], [`step ${outer}:4`, 2]);
    await session.ask("setExpression", { expression: variable, value: "41" });
    assert.equal(await session.finish(), printed);
  });
}

test("GrADS steps into a script that it runs", async (t) => {
  const session = await Session.start(t, { "a.gs": "'run b.gs 1'\nsay result\n", "b.gs": "function b(n)\nreturn n + 1\n" });
  assert.equal(await session.begin({ stopOnEntry: true }), "entry a.gs:1");
  assert.equal(await session.go("stepIn"), "step b:2 a.gs:1");
  assert.equal(await session.finish(), "2\n");
});
