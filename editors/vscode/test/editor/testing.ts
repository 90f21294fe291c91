import { test } from "node:test";
import { seeStop } from "./debugging";
import { command, find, open, press, screenshot, see, write } from "./workbench";

const SCRIPT = 'match "name:" 5\njerror late\nmessage "in"\nreturn 0\n:late\n  message "late"\n';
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

  test("a failed case shows its diff and its coverage, and can be debugged", async () => {
    write("enter.scr", SCRIPT);
    await open("enter.test.toml:4", CASES);
    await see(".monaco-editor .testing-run-glyph");
    await command("Test: Run Test at Cursor with Coverage");
    await see(".monaco-editor .codicon-testing-failed-icon");
    await command("Test: Peek Output");
    await see(".monaco-diff-editor .view-line", /too\slate/);
    await screenshot("diff");

    await open("enter.scr:6");
    await see(".coverage-deco-gutter.coverage-deco-miss");
    await see(".coverage-deco-gutter.coverage-deco-hit");
    await screenshot("coverage");

    await press("F9");
    await open("enter.test.toml:4");
    await command("Test: Debug Test at Cursor");
    await seeStop("enter.scr:6");
    await find(".debug-toolbar .codicon-debug-stop").click();
    await find(".debug-toolbar").waitFor({ state: "hidden" });
  });

  test("a fault in a test file is marked", async () => {
    await open("faulty.test.toml", CASES.replace("stdout", "stdot"));
    await see(".squiggly-error");
    await press("F8");
    await see(".marker-widget", "did you mean `stdout`?");
  });
}
