// Typing key by key, with the settings that a new user has.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  briefly,
  eventually,
  find,
  folder,
  open,
  page,
  press,
  screenshot,
  seeLine,
  write,
} from "./workbench";

/** Ends a line at whose end a list is open, which Enter must not pick from. */
const LIST = "▾";
const ROW = ".suggest-widget.visible .monaco-list-row";
const SELECTED = `${ROW}.focused`;

const scripts = {
  "keys.gs": String.raw`
total = 0
while (total < 2)
  if (total = 1)
* nested (twice
    'draw title Rain\'total
  else
    say ':-(' tot${LIST}
  endif
  'q dim'
  break${LIST}
endwhile
`,
  "keys.scr": String.raw`
:redial-later
  output "ATDT 555\r"
  ; not "yet
  jz redial${LIST}
  message "C:\\"
:redial
  dtr${LIST}
  return 1
`,
  "keys.wais": String.raw`
QUERY p$, Your p
:dial again
  TYPE ATE0${LIST}
  PROMPT pin:
  TYPE p$
  IF NO GOSUB dial${LIST}
  END${LIST}
`,
  "keys.chat": String.raw`
# don't "close
ABORT 'NO CARRIER'
ECHO ON${LIST}
'' ATE0${LIST}
OK-AT-OK 'AT+CGDCONT=1,"IP","\T"'
OK AT\^SYSINFO
OK AT+CSQ${LIST}
ogin: \d\c
CONNECT${LIST}
`,
  "keys.wart": String.raw`
SET lines "[a]\\"
[
  GREP lines "[" "]"
  SET l line${LIST}
  EXIT${LIST}
]
FUNCTION each
  SHOW $NOW${LIST}
`,
  "keys.alephino": String.raw`
PROC each
  STRING s = "("
  LOOP${LIST}
    s = LEFT(s, {"(", "}"})
  UNTIL s = :245$a${LIST}
END PROC${LIST}
`,
};

const type = (text: string) => page.keyboard.type(text, { delay: 20 });

const linesOf = (text: string) => text.trim().split(/\s*\n\s*/);

/** Types a text, and waits for a list. VS Code opens none for keys that outrun the server. */
async function typeForList(text: string, row = ROW, item?: string): Promise<void> {
  await type(text);
  await eventually(async () => {
    await press("Escape", "Backspace");
    await type(text.slice(-1));
    await find(row, item).waitFor(briefly);
  });
}

/** Opens an empty script, and waits until the server completes in it. */
async function openEmpty(name: string): Promise<void> {
  await open(name, "");
  await eventually(async () => {
    await press("Escape", "Control+Space");
    await find(`${ROW} .codicon-symbol-keyword`).waitFor(briefly);
  });
  await press("Escape");
}

export function typing(): void {
  for (const [name, script] of Object.entries(scripts)) {
    test(`typing ${name} gives what was typed`, async () => {
      await openEmpty(name);
      for (const line of linesOf(script)) {
        await (line.endsWith(LIST) ? typeForList(line.replace(LIST, "")) : type(line));
        await press("Enter");
      }
      await press("Control+S");
      const expected = linesOf(script.replaceAll(LIST, ""));
      await eventually(() => {
        assert.deepEqual(linesOf(readFileSync(join(folder, name), "utf8")), expected);
      });
    });
  }

  test("typing a GrADS comment puts it in the first column, and the block goes on", async () => {
    await openEmpty("comment.gs");
    await type("while (1)\nif (2)\n* deep\nsay 3");
    await seeLine("* deep");
    await seeLine("    say 3");
  });

  test("typing a GrADS command opens lists, and Tab picks from them", async () => {
    write("rain.ctl", "vars 1\nprecip 0 99 Rain in a day\nendvars\n");
    await openEmpty("lists.gs");
    await typeForList("'open rain.c", SELECTED, "rain.ctl");
    await press("Tab");
    await typeForList("'\n'd pr", SELECTED, "precip");
    await press("Tab");
    await typeForList("'\n'set gxout ", ROW, "contour");
    await screenshot("completion");
    await typeForList("shad", SELECTED, "shade");
    await seeLine("'open rain.ctl'");
    await seeLine("'d precip'");
  });

  test("typing an AT command opens a list for each of its parts", async () => {
    await openEmpty("lists.scr");
    await typeForList('output "ATE0', ROW, "ATE0DT");
    await screenshot("completion-at");
    await typeForList("S7", SELECTED, "ATE0S7=");
    await press("Tab");
    await seeLine('output "ATE0S7=');
  });

  test("typing on after Tab on a command gives what was typed", async () => {
    await openEmpty("tab.scr");
    await typeForList("outp", SELECTED, "OUTPUT");
    await press("Tab");
    await type(' "hello"\n');
    await press("Control+S");
    await eventually(() => {
      assert.equal(readFileSync(join(folder, "tab.scr"), "utf8").trim(), 'output "hello"');
    });
  });

  test("typing @ and a name brings a snippet", async () => {
    await openEmpty("snippet.wais");
    await typeForList("@dial", SELECTED, "@dial");
    await press("Tab");
    await seeLine("TYPE ATDT555-0100^M");
  });
}
