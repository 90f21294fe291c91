import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";

const kruffy = process.env.KRUFFY ?? fileURLToPath(new URL("../../../target/debug/kruffy", import.meta.url));

/** Microsoft's client, on a scratch folder whose first file is the program. */
export class Session extends DebugClient {
  printed = "";

  static async start(test, files) {
    const session = new Session(kruffy, "dap", "kruffy");
    session.defaultTimeout = 60_000;
    session.folder = realpathSync(mkdtempSync(join(tmpdir(), "kruffy")));
    Object.entries(files).forEach(([name, text]) => writeFileSync(join(session.folder, name), text));
    session.source = { path: join(session.folder, Object.keys(files)[0]) };
    session.on("output", ({ body }) => {
      if (body.category === "stdout") session.printed += body.output;
    });
    await session.start();
    test.after(async () => {
      await session.stop();
      rmSync(session.folder, { recursive: true });
    });
    return session;
  }

  async ask(command, args = {}) {
    return (await this.send(command, { threadId: 1, ...args })).body;
  }

  /** Launches, and gives the first stop. */
  async begin(settings, breakpoints = []) {
    await this.launch({ program: this.source.path, ...settings });
    await this.ask("setBreakpoints", { source: this.source, breakpoints });
    return this.go("configurationDone");
  }

  /** Gives the reason for the next stop, and each frame as `name:line`. */
  async go(command, args) {
    const [stop] = await Promise.all([this.waitForEvent("stopped"), this.ask(command, args)]);
    const { stackFrames } = await this.ask("stackTrace");
    return [stop.body.reason, ...stackFrames.map((it) => `${it.name}:${it.line}`)].join(" ");
  }

  async value(expression, context = "watch") {
    return (await this.ask("evaluate", { expression, context })).result;
  }

  /** The arguments that name a variable of the innermost frame's first scope. */
  async variable(name) {
    const { scopes } = await this.ask("scopes", { frameId: 1 });
    return { variablesReference: scopes[0].variablesReference, name };
  }

  async finish() {
    await this.ask("setBreakpoints", { source: this.source, breakpoints: [] });
    await Promise.all([this.waitForEvent("terminated"), this.ask("continue")]);
    return this.printed;
  }
}

/** The path of a real pty that has a modem at its other end. */
export async function modemOnPty(test) {
  const modem = spawn(kruffy, ["modem"]);
  test.after(() => modem.kill());
  const [said] = await once(modem.stdout, "data");
  return said.toString().match(/\/dev\/\S+/)[0];
}
