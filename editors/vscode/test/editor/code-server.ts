import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const settings = {
  // Nothing may leave this machine.
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "json.schemaDownload.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "workbench.enableExperiments": false,
  "remote.autoForwardPorts": false,
  // Nothing may get in the way.
  "workbench.startupEditor": "none",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  // Desktop VS Code's default, which differs from that in a browser.
  "files.autoSave": "off",
  // Lets a test pick the theme of a screenshot.
  "window.autoDetectColorScheme": true,
};

export interface CodeServer {
  address: string;
  stop(): Promise<void>;
}

/** Starts VS Code's server with kruffy.vsix installed, and all its state in `home`. */
export async function startCodeServer(home: string): Promise<CodeServer> {
  const user = join(home, "code-server/User");
  mkdirSync(user, { recursive: true });
  writeFileSync(join(user, "settings.json"), JSON.stringify(settings));

  const env = {
    ...process.env,
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
    EXTENSIONS_GALLERY: "{}",
  };
  const start = [process.env.CODE_SERVER ?? "", "--disable-telemetry", "--disable-update-check"];
  execFileSync("node", [...start, "--install-extension", "kruffy.vsix"], { env });
  const serve = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
  // A group of its own, since extension hosts and language servers outlive the browser.
  const server = spawn("node", [...start, ...serve], { env, detached: true });
  const exited = once(server, "exit");
  const address = await new Promise<string>((resolve, reject) => {
    let said = "";
    const hear = (piece: Buffer) =>
      (said += piece).match(/http:\/\/127\.0\.0\.1:\d+\//)?.forEach(resolve);
    server.stdout.on("data", hear);
    server.stderr.on("data", hear);
    void exited.then(() => reject(new Error(said)));
  });
  const stop = async () => {
    if (server.pid) {
      process.kill(-server.pid, "SIGKILL");
      await exited;
    }
  };
  return { address, stop };
}
