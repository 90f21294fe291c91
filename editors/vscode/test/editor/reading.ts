import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  briefly,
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
  seeLine,
  seeStatus,
  webview,
  write,
} from "./workbench";

const PROBLEM = ".markers-panel .monaco-list-row";

/** Other tests leave faulty scripts behind, so the list is narrowed to one file. */
async function showProblemsOf(name: string): Promise<void> {
  await command("Problems: Focus on Problems View");
  await find(".viewpane-filter input").fill(name);
}

async function hideProblems(): Promise<void> {
  await find(".viewpane-filter input").fill("");
  await command("View: Toggle Panel Visibility");
}

export function reading(): void {
  test("Problems has the scripts that are not open, and follows them", async () => {
    write("unopened/night.scr", "jmp midnight\n");
    write("unopened/plot.gs", "say strlne('a')\n");
    await showProblemsOf("unopened/**");
    await see(PROBLEM, "midnight");
    await see(PROBLEM, "strlne");
    await screenshot("problems");

    await open("unopened/night.scr");
    await page.keyboard.type("; ");
    await find(PROBLEM, "midnight").waitFor({ state: "hidden" });
    await command("View: Revert and Close Editor");
    await see(PROBLEM, "midnight");
    assert.equal(await page.locator(PROBLEM, { hasText: "midnight" }).count(), 1);

    rmSync(join(folder, "unopened"), { recursive: true });
    await find(PROBLEM).waitFor({ state: "hidden" });
    await hideProblems();
  });

  test("a rule's name leads to its explanation", async () => {
    await open("explained.scr", "jmp nowhere\n");
    await showProblemsOf("explained.scr");
    await find(`${PROBLEM} a`, "unknown-label").click();
    await webview("h2", "unknown-label").waitFor();
    await webview("p", "Severity: error").waitFor();
    await screenshot("rule");
    await hideProblems();

    await open("hovered.wart:1:8", "CALL nothing\n");
    const link = find(".monaco-hover a", "unknown-function");
    await eventually(async () => {
      await press("Control+K", "Control+I");
      await link.click(briefly);
    });
    await webview("h2", "unknown-function").waitFor();
  });

  test("the outline has functions and globals, and no locals", async () => {
    await open("outline.gs", "step = 1\n_total = step\nfunction area(width)\n  return width\n");
    const rows = page.locator(".quick-input-list .monaco-list-row .label-name");
    await eventually(async () => {
      await press("Escape", "Control+Shift+O");
      await rows.filter({ hasText: "area" }).waitFor(briefly);
    });
    const names = (await rows.allInnerTexts()).map((name) => name.trim());
    assert.deepEqual(names, ["_total", "area"]);
    await screenshot("outline");
  });

  test("inlay hints stand only where they tell something, and can be turned off", async () => {
    await open("hints.gs", "say subwrd(result, 4)\nsay substr(result, 1, 3)\n");
    await see(".view-line", /substr\(result,\sstart:.*1,\slength:.*3\)/);
    await seeLine("say subwrd(result, 4)");
    await screenshot("hints");
    await configureFor({ "kruffy.inlayHints": false }, () => seeLine("say substr(result, 1, 3)"));
    await see(".view-line", "start:");
  });

  test("a hover explains a GrADS command, and shows no bytes for other text", async () => {
    await open("hover.gs:1:8", "'set gxout shaded'\nsay 'Rain'\n");
    await eventually(async () => {
      await press("Control+K", "Control+I");
      await find(".monaco-hover", "gxout").waitFor(briefly);
    });
    await screenshot("hover");
    await open("hover.gs:2:8");
    await press("Control+K", "Control+I");
    await assert.rejects(find(".monaco-hover", "bytes").waitFor({ timeout: 1000 }));
  });

  test("the signature of ALERT has its slash", async () => {
    await open("alert.wais:1:10", "ALERT1 BUSY/END\nPROMPT login:\n");
    await eventually(async () => {
      await press("Control+Shift+Space");
      await find(".parameter-hints-widget", "ALERT1 text/command").waitFor(briefly);
    });
    await screenshot("signature");
  });

  test("test and peer files are coloured, unless another language has them", async () => {
    await open("fido/dial.test.toml");
    await seeStatus("Kruffy TOML");
    await see(".view-line span[class^=mtk]:not(.mtk1)", '"dial.scr"');
    await screenshot("test-file");
    await open("board.toml", 'far_end = [{ send = "name:" }]\n');
    await seeStatus("Kruffy TOML");
    await open("foreign.toml", 'name = "a"\n');
    await seeStatus("Plain Text");

    // An association stands in for a TOML extension: both give the file a language by its name.
    await configureFor({ "files.associations": { "*.toml": "ini" } }, async () => {
      await seeStatus("Ini");
      await open("taken.test.toml", 'script = "fido/dial.scr"\n');
      await seeStatus("Ini");
      await assert.rejects(find(".statusbar-item", "Kruffy TOML").waitFor({ timeout: 1000 }));
      rmSync(join(folder, "taken.test.toml"));
    });
  });
}

/** Adds settings to the workspace's own, for as long as `use` takes. */
async function configureFor(settings: object, use: () => Promise<void>): Promise<void> {
  const before: object = JSON.parse(readFileSync(join(folder, ".vscode/settings.json"), "utf8"));
  configure({ ...before, ...settings });
  await use().finally(() => configure(before));
}
