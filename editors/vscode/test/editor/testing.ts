import { test } from "node:test";
import { command, find, open, press, see } from "./workbench";

const CASES = `script = "enter.scr"

[[case]]
name = "the board is silent"
far_end = []
stdout = "too late\\n"
`;

const row = (text: string) => find(".test-explorer .monaco-list-row", text);

export function testing(): void {
  test("a file's cases are run from the Test Explorer", async () => {
    await open("fido/dial.test.toml");
    await command("Testing: Focus on Test Explorer View");
    await row("fido/dial.test.toml").hover();
    await row("fido/dial.test.toml").locator(".codicon-testing-run-icon").click();
    await see(".result-summary", "3/3");
    await see(".monaco-editor .codicon-testing-passed-icon");
  });

  test("a fault in a test file is marked", async () => {
    await open("faulty.test.toml", CASES.replace("stdout", "stdot"));
    await see(".squiggly-error");
    await press("F8");
    await see(".marker-widget", "did you mean `stdout`?");
  });
}
