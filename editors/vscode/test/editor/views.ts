import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { debugTo, seePrinted, seeStop } from "./debugging";
import {
  eventually,
  find,
  folder,
  open,
  page,
  press,
  screenshot,
  see,
  seeStatus,
  command,
  webview,
  write,
} from "./workbench";

/** A field of waves over the whole globe. */
function writeGrid(): void {
  const wave = (x: number, y: number) =>
    30 * Math.sin(y / 11.5) + 4 * Math.sin(x / 3.8) * Math.cos(y / 3) - 5;
  const values = Float32Array.from({ length: 72 * 37 }, (_, at) =>
    wave(at % 72, Math.floor(at / 72)),
  );
  write("grid.dat", Buffer.from(values.buffer));
  write(
    "grid.ctl",
    "dset ^grid.dat\nundef -999\nxdef 72 linear 0 5\nydef 37 linear -90 5\nzdef 1 linear 1 1\n" +
      "tdef 1 linear 1jan2000 1dy\nvars 1\nv 0 99 waves\nendvars\n",
  );
}

export function views(): void {
  test("F5 dials and stops, with registers and the Wire view, and steps back", async () => {
    await command("Remove All Breakpoints");
    await debugTo("fido/dial.scr:21");
    await find(".pane-header", "Watch").click();
    await see(".debug-variables .monaco-list-row", /&S\s*=.*menu>/);
    await webview("li.sent", "ATDT 555-0100\\r").waitFor();
    await webview("mark", "CONNECT").waitFor();
    await screenshot("wire");

    await find(".debug-toolbar .codicon-debug-step-back").click();
    await seeStop("dial.scr:20");

    await webview("li.sent", "ATDT").click();
    await seeStatus("Ln 8, Col 1");
    await webview("label", "Hex").click();
    await webview("li.sent", "41 54 44 54").waitFor();
    await webview("label", "Hex").click();
  });

  test("a change in the past takes back what was sent since", async () => {
    await debugTo("undo.scr:3", 'copy "AT\\r"\ncopy "ATI\\r"\ndtr\n');
    await webview("li.sent", "ATI").waitFor();
    await find(".debug-toolbar .codicon-debug-step-back").click();
    await seeStop("undo.scr:2");
    await command("Debug Console: Focus on Debug Console View");
    await see(".repl-input-wrapper .monaco-editor.focused");
    await page.keyboard.insertText("&A= 5");
    await press("Enter");
    await webview("li.sent", "ATI").waitFor({ state: "detached" });
    await webview("li.sent", "AT\\r").waitFor();
  });

  test("the far end can be played, its bytes stay text, and the run becomes a test", async () => {
    await open("played/wait.scr", 'copy "AT\\r"\nmatch "go!" 600\nmessage "it came"\n');
    await press("F5");
    await webview("li", "OK").waitFor();
    await webview("[type=text]").fill("<img src=x>\\x1B[2Jgo!");
    await webview("[type=text]").press("Enter");
    await seePrinted("it came");
    await webview("li", "<img src=x>\\x1B[2Jgo!").waitFor();
    assert.equal(await webview("img").count(), 0);

    await webview("[type=text]:disabled").waitFor();
    await webview("button", "Save as Test").click();
    await see(".tab", "wait.test.toml");
    const verdict = execFileSync("dist/kruffy", ["test", `${folder}/played`]).toString();
    assert.match(verdict, /1 passed, 0 failed/);
  });

  test("the Picture view shows a WART map when its run has ended", async () => {
    await open(
      "mark.wart",
      'MAPINIT "300 200 900 600 4500000 500000"\nMAPMARK "4500000 500000" $Dot16\n',
    );
    await press("Control+F5");
    await eventually(async () => assert.equal((await webview("img").boundingBox())?.width, 200));
  });

  test("the Picture view shows a GrADS plot as it is at each stop", async () => {
    writeGrid();
    await debugTo("grads/map.gs:10");
    const plot = await webview("img").getAttribute("src");
    const png = Buffer.from(plot?.split(",")[1] ?? "", "base64");
    assert.ok(png.length > 10_000, "an empty page is much smaller");
    await press("F10");
    await seeStop("map.gs:11");
    await eventually(async () => assert.notEqual(await webview("img").getAttribute("src"), plot));
    await find(".part.panel .codicon-panel-close").click();
    await screenshot("picture");
  });
}
