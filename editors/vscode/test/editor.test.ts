// The packaged extension in real VS Code. The workspace is not trusted until `trust` has run.

import { after, afterEach, before, describe } from "node:test";
import { debugging } from "./editor/debugging";
import { editing } from "./editor/editing";
import { exploring } from "./editor/exploring";
import { reading } from "./editor/reading";
import { running } from "./editor/running";
import { setUp, trust } from "./editor/set-up";
import { testing } from "./editor/testing";
import { typing } from "./editor/typing";
import { views } from "./editor/views";
import { briefly, command, eventually, find, page, press, start, stop } from "./editor/workbench";

describe("in VS Code", () => {
  before(start);
  after(stop);
  afterEach(async ({ name }) => {
    await page.screenshot({ path: `../../target/vscode/${name.replace(/\W+/g, "-")}.png` });
    await press("Escape");
    await eventually(async () => {
      if (await find(".debug-toolbar").isVisible()) {
        await find(".debug-toolbar .codicon-debug-stop").click(briefly);
        await find(".debug-toolbar").waitFor({ state: "hidden", ...briefly });
      }
    });
    if (await find(".tab.dirty").isVisible()) {
      await command("File: Save All");
      // Closing a file that is still being saved would ask a question.
      await find(".tab.dirty").waitFor({ state: "hidden" });
    }
    await command("View: Close All Editor Groups");
    await find(".tab").waitFor({ state: "hidden" });
  });

  editing();
  typing();
  reading();
  trust();
  debugging();
  views();
  testing();
  exploring();
  running();
  setUp();
});
