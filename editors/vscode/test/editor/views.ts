import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { debugTo, seePrinted, seeStop } from "./debugging";
import { acceptArguments } from "./running";
import {
  briefly,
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

async function playFarEnd(text: string): Promise<void> {
  await webview("[type=text]").fill(text);
  await webview("[type=text]").press("Enter");
}

export function views(): void {
  test("F5 runs the chat example, whose words are marked as awaited or sent", async () => {
    await debugTo("chat/cellular.chat:20");
    await see(".editor-instance .view-line", /expect:.*READY.*send:/);
    await webview("li.sent", "ATD*99#").waitFor();
    await webview("mark", "CONNECT").waitFor();
    await seePrinted("Dialling.");
    await screenshot("chat");
    await find(".debug-toolbar .codicon-debug-step-back").click();
    await seeStop("cellular.chat:19");
  });

  test("F5 dials and stops, with registers and the Wire view, and steps back", async () => {
    await command("Remove All Breakpoints");
    await debugTo("fido/dial.scr:21");
    await find(".pane-header", "Watch").click();
    // At the first stop in a window, VS Code may leave every scope closed.
    await eventually(async () => {
      const closed = find('.debug-variables .monaco-list-row[aria-expanded="false"]', "Registers");
      if (await closed.isVisible()) {
        await closed.click(briefly);
      }
      await find(".debug-variables .monaco-list-row", /&S\s*=.*menu>/).waitFor(briefly);
    });
    await webview("li.sent", "ATDT 555-0100\\r").waitFor();
    await webview("mark", "CONNECT").waitFor();
    await webview("header", /modem:\/\/ at 9600 8N1.*dial\.scr, run at/).waitFor();
    await seePrinted("The line is modem:// at 9600 8N1.");
    assert.ok(!(await find(".repl .monaco-list-row", "menu>").isVisible()));
    await screenshot("wire");

    await find(".debug-toolbar .codicon-debug-step-back").click();
    await seeStop("dial.scr:20");
    await find(".debug-toolbar .codicon-debug-step-back").click();
    await seeStop("dial.scr:19");
    await webview("li.sent.future", "guest").waitFor();
    await webview("li.sent:not(.future)", "ATDT").waitFor();
    await screenshot("wire-future");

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
    await playFarEnd("<img src=x>\\x1B[2Jgo!");
    await seePrinted("it came");
    await webview("li", "<img src=x>\\x1B[2Jgo!").waitFor();
    assert.equal(await webview("img").count(), 0);

    await webview("[type=text]:disabled").waitFor();
    await webview("button", "Save as Test").click();
    await see(".tab", "wait.test.toml");
    const verdict = execFileSync("dist/kruffy", ["test", `${folder}/played`]).toString();
    assert.match(verdict, /1 passed, 0 failed/);
  });

  test("a polling loop has a countdown, which stands still at a stop", async () => {
    const loop = ':listen\nsample\nif "CONNECT" done\nif "BUSY" done\njmp listen\n:done\n';
    await open("polls.scr", `&T= 500\ntrap done\ncopy "AT\\r"\nmatch "O K" 1\n&B= 2400\n${loop}`);
    await press("F5");
    await webview("li.failed", /"O K".*its spaces or its CR and LF differ/).waitFor();
    await webview("li.line", "modem:// at 2400 8N1").waitFor();
    await webview("header", "modem:// at 2400 8N1").waitFor();
    await webview(".waiting", "Waiting for CONNECT or BUSY").waitFor();
    const secondsLeft = async () => parseFloat(await webview(".countdown").innerText());
    const first = await secondsLeft();
    await eventually(async () => assert.ok((await secondsLeft()) < first));

    await find(".debug-toolbar .codicon-debug-pause").click();
    await webview(".countdown", "clock stopped").waitFor();
    const stopped = await secondsLeft();
    await setTimeout(500);
    assert.equal(await secondsLeft(), stopped);
    await screenshot("wire-waiting");

    await playFarEnd("BUSY");
    await find(".debug-toolbar .codicon-debug-continue").click();
    await seePrinted("polls.scr ended with exit status 0.");
    await webview(".waiting").waitFor({ state: "hidden" });
  });

  test("the Screen tab draws ANSI and CP437, and follows a step back", async () => {
    await open("board.scr:4", 'match "one" 600\nmatch "two" 600\n&A= 1\ndtr\n');
    await press("F9");
    await see(".monaco-editor .codicon-debug-breakpoint");
    await press("F5");
    await webview("[role=tab]", "Screen").click();
    const box = String.raw`\xC9\xCD\xCD\xCD\xCD\xCD\xBB\r\n\xBA\xB0\xB1\xB2\xDB \xBA\r\n`;
    const colours = String.raw`\x1B[0;31mred \x1B[38;2;1;200;3mexact \x1B[0m<img src=x>`;
    await playFarEnd(String.raw`wiped\x1B[2J\x1B[1;33;44m${box}${colours} one`);
    await webview(".waiting", "two").waitFor();
    await playFarEnd(String.raw`\x1B[5;10Htwo`);
    await seeStop("board.scr:4");
    const line = (number: number) => webview(`.xterm-rows > :nth-child(${number})`);
    await line(5)
      .filter({ hasText: /^\s{9}two/ })
      .waitFor();
    assert.equal((await line(1).innerText()).trim(), "╔═════╗");
    const colourOf = (text: string) =>
      webview(".xterm-rows span", text).evaluate(
        (span) => span.ownerDocument.defaultView.getComputedStyle(span).color,
      );
    assert.equal(await colourOf("red"), "rgb(170, 0, 0)");
    assert.equal(await colourOf("exact"), "rgb(1, 200, 3)");
    assert.equal(await webview("img").count(), 0);
    const policy = await webview("meta[http-equiv]").getAttribute("content");
    assert.match(policy ?? "", /style-src 'nonce-[^']+';/);
    await screenshot("wire-screen");

    for (const place of ["board.scr:3", "board.scr:2"]) {
      await find(".debug-toolbar .codicon-debug-step-back").click();
      await seeStop(place);
    }
    await webview(".xterm-rows", "two").waitFor({ state: "detached" });
    await webview(".xterm-rows", "one").waitFor();
    await webview("[role=tab]", "Traffic").click();
  });

  test("the Wire view says that rows were dropped, and forgets them at the next run", async () => {
    await open("flood.scr", '&A= 600\n:more\ncopy "AT\\r"\nmatch OK\ndjnz more\n');
    await press("F5");
    await webview(".dropped", /\d+ older rows were dropped/).waitFor();
    await webview("header", /flood\.scr, .*ended with exit status 0/).waitFor();
    await screenshot("wire-dropped");

    await open("fails.gs", "say 1 / 0\n");
    await press("Control+F5");
    await webview("header", /No line is in use.*fails\.gs, .*exit status 1/).waitFor();
    assert.equal(await webview("li, .dropped:visible").count(), 0);
    await seePrinted("fails.gs ended with exit status 1.");
    await see(".repl .monaco-list-row:has-text('error:') .source", "fails.gs:1");
    await screenshot("error");
  });

  test("the Picture view shows a WART map when its run has ended", async () => {
    await open(
      "mark.wart",
      'MAPINIT "300 200 900 600 4500000 500000"\nMAPMARK "4500000 500000" $Dot16\n',
    );
    await press("Control+F5");
    await eventually(async () => assert.equal((await webview("img").boundingBox())?.width, 200));
    await webview("header", "mark.wart, run at").waitFor();
  });

  test("a picture goes when the next run draws nothing, or does not start", async () => {
    const draw = async () => {
      await open("draws.wart", 'MAPINIT "300 200 900 600 4500000 500000"\n');
      await press("Control+F5");
      await webview("img").waitFor();
      await find(".debug-toolbar").waitFor({ state: "hidden" });
    };
    await draw();
    await open("blank.wart", "SHOW 1\n");
    await press("Control+F5");
    await webview("body", /blank\.wart, run at.*This run left no picture/).waitFor();
    await find(".debug-toolbar").waitFor({ state: "hidden" });

    await draw();
    const broken = { type: "kruffy", request: "launch", name: "Broken", program: "gone.wart" };
    write(".vscode/launch.json", JSON.stringify({ configurations: [broken] }));
    try {
      await see(".start-debug-action-item", "Broken");
      await find(".start-debug-action-item .codicon-debug-start").click();
      await webview("body", /gone\.wart, .*did not start.*This run left no picture/).waitFor();
      await screenshot("picture-none");
      await find(".monaco-dialog-box .monaco-button", "Cancel").click();
    } finally {
      rmSync(`${folder}/.vscode/launch.json`);
    }
    await find(".start-debug-action-item", "Broken").waitFor({ state: "hidden" });
  });

  test("the Picture view shows a GrADS plot as it is at each stop", async () => {
    await open("grads/map.gs:11");
    await press("F9", "F5");
    await acceptArguments("air.ctl air map.png");
    await seeStop("map.gs:11");
    const plot = await webview("img").getAttribute("src");
    const png = Buffer.from(plot?.split(",")[1] ?? "", "base64");
    assert.ok(png.length > 10_000, "an empty page is much smaller");
    await press("F10");
    await seeStop("map.gs:12");
    await eventually(async () => assert.notEqual(await webview("img").getAttribute("src"), plot));
    await find(".part.panel .codicon-panel-close").click();
    await screenshot("picture");
  });
}
