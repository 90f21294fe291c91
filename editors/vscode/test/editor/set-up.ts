import assert from "node:assert/strict";
import { chmodSync, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import {
  choice,
  command,
  eventually,
  find,
  folder,
  open,
  press,
  screenshot,
  see,
  seeStatus,
  configure,
  webview,
  write,
} from "./workbench";

export function trust(): void {
  test("nothing runs until the workspace is trusted", async () => {
    await open("writes.wart", 'STORE "written.txt" "a"\nSHOW "it ran"\n');
    await seeStatus("Restricted Mode");
    await find(".codelens-decoration a", "Run").click();
    const accept = find(".monaco-dialog-box .monaco-button", "Trust");
    await accept.waitFor();
    assert.ok(!existsSync(join(folder, "written.txt")));
    await accept.click();
    await see(".repl .monaco-list-row", "it ran");
  });
}

export function setUp(): void {
  test("the walkthrough opens its example", async () => {
    await command("Welcome: Open Walkthrough...");
    await choice("Get Started with Kruffy").click();
    await find(".getting-started-step .monaco-button", "Open the Example").click();
    await see('.monaco-editor[data-uri$="/kruffy-examples/fido/dial.scr"] .view-line');
    await find(".getting-started-step", "Your first GrADS plot").click();
    await find(".getting-started-step .monaco-button", "Open the GrADS Example").click();
    await see('.monaco-editor[data-uri$="/kruffy-examples/grads/map.gs"] .view-line');
    await screenshot("walkthrough");
  });

  test("the extension's page shows its pictures", async () => {
    await command("View: Show Extensions");
    await find(".extension-list-item", "Kruffy").click();
    await eventually(async () => {
      const widths = await webview("img").evaluateAll((images) =>
        images.map((image) => (image as unknown as { naturalWidth: number }).naturalWidth),
      );
      assert.ok(widths.length > 0 && widths.every((width) => width > 500));
    });
    await screenshot("page");
    await command("View: Show Explorer");
  });

  test("a missing or crashing server gives a message with a way out", async () => {
    configure({ "kruffy.path": join(folder, "missing") });
    await see(".notification-toast:has-text('cannot start') .monaco-button", "Choose the Program");
    await screenshot("missing");

    // The real server, which is ended soon after each start.
    const limit = '[ "$1" = lsp ] && limit="timeout --foreground 1"';
    write("dying", `#!/bin/sh\n${limit}\nexec $limit "${resolve("dist/kruffy")}" "$@"\n`);
    chmodSync(join(folder, "dying"), 0o755);
    configure({ "kruffy.path": join(folder, "dying") });
    await see(".notification-toast:has-text('keeps crashing') .monaco-button", "Restart");

    configure({});
    await press("Escape");
    await open("again.scr", "jmp nowhere\n");
    await see(".squiggly-error");
  });
}
