import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { debugTo, seePrinted, seeStop } from "./debugging";
import {
  choice,
  command,
  configure,
  eventually,
  find,
  folder,
  open,
  page,
  press,
  screenshot,
  see,
  seeStatus,
  webview,
  write,
} from "./workbench";

const box = () => find(".quick-input-box input");
const read = (name: string) => readFileSync(join(folder, name), "utf8");
const seeEnd = () => find(".debug-toolbar").waitFor({ state: "hidden" });

/** Takes the arguments that are offered. */
export async function acceptArguments(offered: string): Promise<void> {
  await see(".quick-input-title", "Arguments for");
  assert.equal(await box().inputValue(), offered);
  await press("Enter");
}

async function changeLine(typed: string): Promise<void> {
  await find(".statusbar-item:has(.codicon-plug)").click();
  await choice("Speed…").waitFor();
  await page.keyboard.insertText(typed);
  await press("Enter");
}

export function running(): void {
  test("each run opens the console, with its output, error and exit status", async () => {
    await command("Remove All Breakpoints");
    await open("fails.scr", 'message "before"\nreturn 3\n');
    for (const key of ["F5", "Control+F5"]) {
      await press(key);
      await seePrinted("before");
      await seePrinted(/status 1/);
      await seeEnd();
      await find(".part.panel .codicon-panel-close").click();
      await open("fails.scr");
    }
  });

  test("a script that reads arguments asks for them, and offers the last answer", async () => {
    await open("grads/levels.gs");
    await press("F5");
    await see(".quick-input-title", "Usage: levels LOW HIGH");
    await screenshot("arguments");
    await box().fill("0 4");
    await press("Enter");
    await seePrinted("0 0.5 1 1.5 2 2.5 3 3.5 4");
    await seeEnd();
    await open("grads/levels.gs");
    await press("F5");
    await acceptArguments("0 4");
    await seePrinted("0 0.5 1");
  });

  test("a file of WART functions asks for one, and the roads example draws its town", async () => {
    await open("wart/roads.wart");
    await press("F5");
    await choice("draw").click();
    await acceptArguments("town.rt1");
    await eventually(async () => assert.ok(await webview("img").boundingBox()));
    await screenshot("roads");
  });

  test("changed records appear as a diff, and are saved only on request", async () => {
    const original = read("alephino/books.seq");
    await open("alephino/tidy.alephino");
    await press("F5");
    await choice("No records").waitFor();
    await choice("books.seq").click();
    await seePrinted("record 1, field 020: 101 0306406153");
    await see(".tab", "books.seq: 2 records changed");
    await see(".monaco-diff-editor .view-line", /On\stides/);
    await screenshot("records");
    assert.ok(!existsSync(join(folder, "alephino/books-changed.seq")));

    await find(".tab", "records changed").click();
    await find(".editor-actions .codicon-save-as").click();
    await eventually(async () => assert.match(await box().inputValue(), /books-changed\.seq$/));
    await find(".quick-input-action .monaco-button", "OK").click();
    await seeStatus("Saved books-changed.seq");
    const tidied = original.replace("On tides /", "On tides").replace("ses :", "ses");
    assert.equal(read("alephino/books-changed.seq"), tidied);
    assert.equal(read("alephino/books.seq"), original);
  });

  test("GrADS has a setting, which the message for a missing one names", async () => {
    configure({ "kruffy.grads.path": "/no/such/grads" });
    await open("clears.gs", "'clear'\n");
    await eventually(async () => {
      await press("Control+F5");
      await find(".repl .monaco-list-row", /such\/grads.*kruffy\.grads\.path/).waitFor({
        timeout: 5000,
      });
    });
    configure({});
  });

  test("a pty that is typed into the status bar's list is F5's line, also after a reload", async () => {
    const modem = spawn("dist/kruffy", ["modem"]);
    try {
      const pty = String((await once(modem.stdout, "data"))[0]).trim();
      await open("pty.scr", 'copy "AT\\r"\nmatch "OK" 20\nmessage "error &E at &B"\n');
      await seeStatus("Built-in modem 9600 8N1");
      await changeLine(pty);
      await seeStatus(`${pty} 9600 8N1`);
      await changeLine("8n2");
      await seeStatus(`${pty} 9600 8N2`);
      await changeLine("Speed");
      await choice(/^2400/).click();
      await seeStatus(`${pty} 2400 8N2`);

      await command("Developer: Reload Window");
      await page.waitForEvent("load");
      await seeStatus(`${pty} 2400 8N2`);
      await debugTo("pty.scr:3");
      await seePrinted(`${pty}`);
      await find(".statusbar-item:has(.codicon-plug)").click();
      await choice("used before").waitFor();
      await screenshot("line");
      await press("Escape", "F5");
      await seePrinted("error 0 at 2400");
    } finally {
      modem.kill();
    }
    await changeLine("Reset");
    await seeStatus("Built-in modem 9600 8N1");
  });

  test("a chosen port that is gone leads to the list, and a setting ends the choice", async () => {
    await open("fido/dial.scr");
    await changeLine("/no/such/port");
    await changeLine("1200 7E1");
    await seeStatus("/no/such/port 1200 7E1");
    await open("fido/dial.scr");
    await press("F5");
    await see(".notification-toast:has-text('no such device') .monaco-button", "Choose the Line");
    configure({ "kruffy.launch": { port: "loop://" } });
    await seeStatus("loop:// 1200 7E1");
    configure({});
    await seeStatus("Built-in modem 1200 7E1");
    await changeLine("Reset");
  });

  test("F5 in the Wire view runs the script again, and a test is saved at the run's end", async () => {
    await command("Remove All Breakpoints");
    await debugTo("again/twice.scr:2", 'copy "AT\\r"\nmessage "end"\n');
    await webview("button", "Save as Test").click();
    await see(".notification-toast", "when this run has ended");
    await find(".debug-toolbar .codicon-debug-continue").click();
    await see(".tab", "twice.test.toml");
    assert.match(read("again/twice.test.toml"), /end/);

    await open("again/twice.scr");
    await webview("button", "Screen").click();
    await webview("button", "Traffic").click();
    await press("F5");
    await seeStop("twice.scr:2");
  });

  test("the status bar follows a launch.json that names its own line", async () => {
    const configuration = { type: "kruffy", request: "launch", name: "Loop", program: "${file}" };
    const configurations = [{ ...configuration, port: "loop://" }];
    write(".vscode/launch.json", JSON.stringify({ version: "0.2.0", configurations }));
    await open("fido/dial.scr");
    await seeStatus("loop:// 9600 8N1");
    write(".vscode/launch.json", JSON.stringify({ version: "0.2.0", configurations: [] }));
    await seeStatus("Built-in modem");
  });
}
