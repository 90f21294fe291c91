import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { seeStop } from "./debugging";
import { command, eventually, find, folder, open, screenshot, see, webview } from "./workbench";

const SCRIPT = `output "ATDT555-0100\\r"
match "name:" 30
output "guest\\r"
`;

export function exploring(): void {
  test("a script is explored, and the call of a finding is debugged", async () => {
    await open("careless.scr:2", SCRIPT);
    await command("Kruffy: Explore Failing Calls");
    await see(".notification-list-item", /Tried \d+ calls/);
    await see(".squiggly-warning");
    await command("Go to Next Problem (Error, Warning, Info)");
    await see(".marker-widget", /with\sBUSY/);
    await screenshot("explored");

    await find(".codelens-decoration a", "Debug this call").click();
    await seeStop("careless.scr:2");
    await find(".debug-toolbar .codicon-debug-step-over").click();
    await seeStop("careless.scr:3");
    await webview("li", "BUSY").first().waitFor();
    await screenshot("explored-call");

    await find(".debug-toolbar .codicon-debug-stop").click();
    await eventually(() => {
      assert.ok(!readdirSync(folder).some((name) => name.startsWith(".kruffy-call")));
    });
  });
}
