// One VS Code in a browser, shared by all tests, and what a user can do in it.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { type CodeServer, startCodeServer } from "./code-server";

/** In milliseconds: how long to wait for something that must come. */
const PATIENCE = 60_000;
/** How long to wait for the effect of an action that is safe to repeat. */
export const briefly = { timeout: 3000 };

const home = mkdtempSync(join(tmpdir(), "kruffy"));
export const folder = join(home, "scripts");
export let page: Page;
let server: CodeServer;
let browser: Browser;

export async function start(): Promise<void> {
  cpSync("../../examples", folder, { recursive: true });
  configure({});
  server = await startCodeServer(home);
  browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"]).toString().trim(),
    args: [
      "--disable-background-networking",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  page = await browser.newPage({ viewport: { width: 1440, height: 860 }, reducedMotion: "reduce" });
  page.setDefaultTimeout(PATIENCE);
  await page.goto(`${server.address}?folder=${folder}`);
  await see(".explorer-folders-view .monaco-list-row", "fido");
}

export async function stop(): Promise<void> {
  await browser?.close();
  await server?.stop();
  rmSync(home, { recursive: true, maxRetries: 5 });
}

/** Repeats an attempt until it works. Keys are lost on a workbench that is not ready for them. */
export async function eventually(attempt: () => unknown): Promise<void> {
  for (const deadline = Date.now() + PATIENCE; ; await setTimeout(100)) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
  }
}

export function find(selector: string, hasText?: string | RegExp): Locator {
  return page.locator(selector, { hasText }).filter({ visible: true }).first();
}

export function see(selector: string, hasText?: string | RegExp): Promise<void> {
  return find(selector, hasText).waitFor();
}

export async function press(...keys: string[]): Promise<void> {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

export const choice = (text: string | RegExp) => find(".quick-input-list .monaco-list-row", text);

async function quickOpen(typed: string, row: string): Promise<void> {
  await eventually(async () => {
    await press("F1");
    await find(".quick-input-box input").fill(typed, briefly);
    await choice(row).waitFor(briefly);
  });
  await choice(row).click();
}

export function command(title: string): Promise<void> {
  return quickOpen(`>${title}`, title);
}

export function write(name: string, content: string | Buffer): void {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

export function configure(settings: object): void {
  write(".vscode/settings.json", JSON.stringify(settings));
}

/** Opens a file, which may be given its content first. `name` may end in `:line:column`. */
export async function open(name: string, content?: string | Buffer): Promise<void> {
  const [path = "", line = "1", column = "1"] = name.split(":");
  if (content !== undefined) {
    write(path, content);
  }
  await quickOpen(`${join(folder, path)}:${line}:${column}`, path.replace(/.*\//, ""));
  await see(`.monaco-editor.focused[data-uri$="/${path}"] .view-line`);
  if (name !== path) {
    await seeStatus(`Ln ${line}, Col ${column}`);
  }
}

/** Waits for a line of the open script. Monaco shows each space as a no-break space. */
export function seeLine(text: string, patience = {}): Promise<void> {
  const escaped = text.replace(/[^\w ]/g, "\\$&").replaceAll(" ", "\\s");
  return find(".editor-instance .view-line", new RegExp(`^${escaped}$`)).waitFor(patience);
}

export const seeStatus = (text: string) => see(".statusbar-item", text);

/** The page in the one webview that is shown. */
export function webview(selector: string, hasText?: string | RegExp): Locator {
  const frame = find("iframe.webview").contentFrame().frameLocator("#active-frame");
  return frame.locator(selector, { hasText });
}

export async function screenshot(name: string): Promise<void> {
  const pictures = process.env.SCREENSHOTS;
  await page.mouse.move(0, 400);
  for (const colorScheme of pictures ? (["dark", "light"] as const) : []) {
    await page.emulateMedia({ colorScheme });
    await see(`.monaco-workbench.${colorScheme === "dark" ? "vs-dark" : "vs"}`);
    // Nothing tells when the colours of a new theme have reached every part.
    await setTimeout(1500);
    await page.screenshot({ path: `${pictures}/${name}-${colorScheme}.png` });
  }
}
