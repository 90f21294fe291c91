import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { type Browser, chromium, type Page } from "playwright-core";

const scratch = mkdtempSync(join(tmpdir(), "kruffy"));
const folder = join(scratch, "scripts");
const faulty = {
  "a.scr": "jmp lisen\n:listen\n",
  "b.wais": "JUMPTO nowhere\n",
  "c.gs": "say (1\n",
  "d.wart": "CALL nothing\n",
  "e.alephino": "PROC a\n  DO (nothing)\nEND PROC\n",
};
const settings = {
  "workbench.startupEditor": "none",
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "json.schemaDownload.enable": false,
  "workbench.enableExperiments": false,
  "remote.autoForwardPorts": false,
};
let server: ChildProcess, browser: Browser, page: Page;

async function startEditor() {
  mkdirSync(join(scratch, "code-server/User"), { recursive: true });
  writeFileSync(join(scratch, "code-server/User/settings.json"), JSON.stringify(settings));
  const home = { XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch };
  const env = { ...process.env, ...home, EXTENSIONS_GALLERY: "{}" };
  const start = [process.env.CODE_SERVER ?? "", "--disable-telemetry", "--disable-update-check"];
  execFileSync("node", [...start, "--install-extension", "kruffy.vsix"], { env });
  const serve = "--bind-addr 127.0.0.1:0 --auth none --disable-workspace-trust --disable-proxy";
  server = spawn("node", [...start, ...serve.split(" ")], { env, detached: true });
  let said = "";
  return new Promise<string>((resolve, reject) => {
    server.on("exit", () => reject(new Error(said)));
    server.stdout?.on("data", (piece) => {
      said += piece;
      said.match(/http:\/\/127\.0\.0\.1:\d+\//)?.forEach(resolve);
    });
  });
}

before(async () => {
  cpSync("../../examples/fido", folder, { recursive: true });
  Object.entries(faulty).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  const address = await startEditor();
  browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"]).toString().trim(),
    args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  page = await browser.newPage({ viewport: { width: 1280, height: 800 }, serviceWorkers: "block" });
  await page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
  await page.goto(`${address}?folder=${folder}`);
});

after(async () => {
  await page?.screenshot({ path: process.env.SCREENSHOT });
  await browser?.close();
  if (server?.pid) {
    process.kill(-server.pid);
    await once(server, "exit");
  }
  rmSync(scratch, { recursive: true, maxRetries: 5 });
});

const shown = (selector: string, hasText?: string | RegExp) =>
  page.locator(selector, { hasText }).first();

async function open(name: string) {
  await shown(".explorer-folders-view .monaco-list-row", name).dblclick();
  await shown(`.monaco-editor[data-uri$="/${name}"] .view-line`).waitFor();
}

test("each dialect gets its diagnostic", async () => {
  for (const name of Object.keys(faulty)) {
    await open(name);
    await shown(`.monaco-editor[data-uri$="/${name}"] .squiggly-error`).waitFor();
  }
});

test("completion offers a label after a jump", async () => {
  await open("a.scr");
  await shown(".view-line", /listen/).click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("jmp ");
  await page.keyboard.press("Control+Space");
  await shown(".suggest-widget .monaco-list-row", "listen").waitFor();
  await page.keyboard.press("Escape");
});

test("F5 dials the built-in modem, stops at a breakpoint and steps back", async () => {
  await open("dial.scr");
  await shown(".view-line", /guest/).click();
  await page.keyboard.press("F9");
  await shown(".monaco-editor .codicon-debug-breakpoint").waitFor();
  await page.keyboard.press("F5");
  await shown(".debug-call-stack .monaco-list-row", "19:").waitFor();
  await shown(".debug-variables .monaco-list-row", "&").waitFor();
  await shown(".debug-toolbar .codicon-debug-step-back").click();
  await shown(".debug-call-stack .monaco-list-row", "18:").waitFor();
  assert.equal(await page.locator(".notification-toast .codicon-error").count(), 0);
});
