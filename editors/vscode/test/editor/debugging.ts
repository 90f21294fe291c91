import assert from "node:assert/strict";
import { test } from "node:test";
import {
  briefly,
  choice,
  command,
  eventually,
  find,
  open,
  page,
  press,
  see,
  write,
} from "./workbench";

export async function debugTo(place: string, content?: string): Promise<void> {
  await open(place, content);
  await press("F9");
  await see(".monaco-editor .codicon-debug-breakpoint");
  await press("F5");
  await seeStop(place);
}

export function seeStop(place: string): Promise<void> {
  const [, name, line] = /([^/]*):(\d+)/.exec(place) ?? [];
  return see(".debug-call-stack .monaco-list-row", new RegExp(`${name}\\s*${line}:`));
}

export const seePrinted = (text: string | RegExp) => see(".repl .monaco-list-row", text);

export function debugging(): void {
  test("a stopped script shows its values at the ends of its lines", async () => {
    await debugTo("values.wais:3", "LET EQUAL n%, 6\nMULTIPLY n%, 7\nEND\n");
    await see(".editor-instance .view-line", /n%\s=\s42/);
  });

  test("Alephino is debugged on chosen records, with a field's value under the pointer", async () => {
    write("books.seq", "000000001 24510 L $$aOn tides /\n");
    await open("title.alephino:2", 'PROC CHECK\n  MESSAGE "1" + :245$a\nEND PROC\n');
    await press("F9");
    await command("Kruffy: Debug Script on Records…");
    await choice("Browse…").click();
    await choice(/^books\.seq/).click();
    await seeStop("title.alephino:2");
    await eventually(async () => {
      await page.mouse.move(0, 0);
      await find(".editor-instance .view-line span span", /^:?245/).hover(briefly);
      await find(".debug-hover-widget", "On tides").waitFor(briefly);
    });
  });

  test("a question is an input box, which masks a password", async () => {
    await open("asks.wais:3", "QUERY p$, Password?\nLENGTH n%, p$\nEND\n");
    await press("F9", "F5");
    await see(".quick-input-title", "Password?");
    const box = find(".quick-input-box input");
    assert.equal(await box.getAttribute("type"), "password");
    await box.fill("sesame");
    await press("Enter");
    await see(".debug-variables .monaco-list-row", /n%\s*=\s*6/);
  });

  test("dismissing the box cancels the question", async () => {
    await open("asks.wart", '[ INPUT; SHOW "answered"; EXIT | SHOW "cancelled"; EXIT ]\n');
    await press("F5");
    await see(".quick-input-title", "Input");
    await press("Escape");
    await seePrinted("cancelled");
  });

  test("the port picker's choice is the script's line", async () => {
    await open("echo.scr", 'copy "AT\\r"\nmatch "OK" 1\nmessage "error &E"\n');
    await command("Kruffy: Debug Script on a Port…");
    await choice("loop://").click();
    // The modem would have said OK.
    await seePrinted("error 1");
  });

  test("WART runs a selection with the functions that it calls, or one function", async () => {
    const functions = 'FUNCTION greet\n  SET * "hello " * "!"\n  SHOW *\n';
    await open("some.wart:2", `SHOW "not this"\nCALL greet "you"\n${functions}`);
    await see(".codelens-decoration a", "reference");
    await press("Shift+End", "Shift+Enter");
    await seePrinted("hello you!");
    assert.ok(!(await find(".repl .monaco-list-row", "not this").isVisible()));
    await find(".debug-toolbar").waitFor({ state: "hidden" });
    await find(".codelens-decoration:has-text('reference') a", "Run").click();
    await see(".quick-input-title", "Arguments for greet");
    await page.keyboard.type("there");
    await press("Enter");
    await seePrinted("hello there!");
  });
}
