import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { Uri, workspace } from "vscode";

/** In milliseconds. A program that is not Kruffy may never answer. */
const PATIENCE = 30_000;

export interface Output {
  status: number;
  stdout: string;
  stderr: string;
}

/** The `kruffy` binary. */
export class Program {
  constructor(private readonly extension: Uri) {}

  /** The setting's, then the packaged one, then the one on PATH. */
  get path(): string {
    const chosen = workspace.getConfiguration("kruffy").get<string>("path");
    const name = process.platform === "win32" ? "kruffy.exe" : "kruffy";
    const packaged = Uri.joinPath(this.extension, "dist", name).fsPath;
    return chosen || (existsSync(packaged) ? packaged : name);
  }

  /** Fails only if the program cannot start or is killed. */
  run(args: string[], signal?: AbortSignal): Promise<Output> {
    return new Promise((resolve, reject) => {
      execFile(this.path, args, { signal, maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
        const status = error ? error.code : 0;
        if (typeof status === "number") {
          resolve({ status, stdout, stderr });
        } else {
          reject(status === "ENOENT" ? new Error("the program was not found") : error);
        }
      });
    });
  }

  async version(): Promise<string> {
    const { stdout } = await this.run(["--version"], AbortSignal.timeout(PATIENCE));
    if (!stdout.startsWith("kruffy ")) {
      throw new Error("it is another program");
    }
    return stdout.trim();
  }

  async json<T>(args: string[], signal?: AbortSignal): Promise<T> {
    const { stdout, stderr } = await this.run([...args, "--format", "json"], signal);
    if (!stdout) {
      throw new Error(stderr.trim());
    }
    return JSON.parse(stdout) as T;
  }
}

/** VS Code asks for trust before it debugs or tests. This holds for any other way in. */
export function requireTrust(): void {
  if (!workspace.isTrusted) {
    throw new Error("Kruffy runs no script in a workspace that is not trusted.");
  }
}
