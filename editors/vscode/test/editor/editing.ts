import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  briefly,
  command,
  eventually,
  find,
  folder,
  open,
  page,
  press,
  screenshot,
  see,
  seeLine,
  seeStatus,
} from "./workbench";

const faulty = {
  "a.scr": "jmp nowhere\n",
  "b.wais": "JUMPTO nowhere\n",
  "c.gs": "say (1\n",
  "d.wart": "CALL nothing\n",
  "e.alephino": "PROC a\n  DO (nothing)\nEND PROC\n",
};

export function editing(): void {
  test("each dialect gets its diagnostic", async () => {
    for (const [name, text] of Object.entries(faulty)) {
      await open(name, text);
      await see(`.monaco-editor[data-uri$="/${name}"] .squiggly-error`);
    }
  });

  test("a quick fix, go to label, rename, references and completion", async () => {
    await open("loop.scr:3:8", ":listen\n  sample\n  jmp lisen\n");
    await see(".squiggly-error");
    await eventually(async () => {
      await press("Control+.");
      await find(".action-widget .monaco-list-row.focused", "listen").waitFor(briefly);
    });
    await screenshot("fix");
    await press("Enter");
    await seeLine("  jmp listen");

    await press("F12");
    await seeStatus("Ln 1, Col 2");

    await press("F2");
    await find(".rename-input").fill("again");
    await press("Enter");
    await seeLine("  jmp again");

    await find(".codelens-decoration a", "1 reference").click();
    await see(".peekview-widget .monaco-list-row", "jmp again");
    await press("Escape");

    await open("loop.scr:4");
    await page.keyboard.type("jz ");
    await press("Control+Space");
    await see(".suggest-widget .monaco-list-row", "again");
  });

  test("blocks are indented as they are typed, and a GrADS comment never is", async () => {
    await open("typed.gs", "");
    await eventually(async () => {
      await press("Control+A", "Delete");
      await page.keyboard.type("while (1)\nsay 1\nendwhile", { delay: 20 });
      await seeLine("  say 1", briefly);
      await seeLine("endwhile", briefly);
    });
    await press("Escape", "ArrowUp", "Control+/");
    await seeLine("*   say 1");
    await press("Control+/");
    await seeLine("  say 1");
  });

  test("look-alikes are handed back, and a WAIS source file is taken", async () => {
    await open("mail.gs", "function send() {\n  const to = 'a';\n}\n");
    await seeStatus("JavaScript");
    await open("plan.scr", "_LINE\n0,0\n5,5\nZOOM E\n");
    await seeStatus("Plain Text");
    await open("host.src", '(:source :version 3 :script "\nJUMPTO nowhere\n")\n');
    await seeStatus("WAISStation script");
    await see(".squiggly-error");
  });

  test("an old code page opens readably, and is kept", async () => {
    const bytes = (text: string) => Buffer.from(text, "latin1");
    await open("mac.wais", bytes("TYPE caf\x8e\n"));
    await seeStatus("Mac Roman");
    const dos = "; \xc9\xcd\xbb caf\x82\r\n";
    await open("dos.scr", bytes(dos));
    await seeLine("; ╔═╗ café");
    await press("!");
    await command("File: Save All");
    await eventually(() => {
      const saved = readFileSync(join(folder, "dos.scr"), "latin1");
      assert.ok(saved.includes("!"));
      assert.equal(saved.replace("!", ""), dos);
    });
  });
}
