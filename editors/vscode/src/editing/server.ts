import { commands, Disposable, workspace } from "vscode";
import { State } from "vscode-languageclient/node";
import { log, messageOf } from "../log";
import type { Program } from "../program";
import { Client, showReferences } from "./client";
import { Status } from "./status";

/** After this many crashes the user decides whether to go on. */
const CRASHES_FORGIVEN = 2;

/** Owns the language server's process. */
export class Server implements Disposable {
  private client: Client | undefined;
  private crashes = 0;
  /** Two restarts at once would leave a server running that nothing can stop. */
  private restarting = Promise.resolve();
  private readonly status = new Status();
  private readonly registrations = Disposable.from(
    this.status,
    commands.registerCommand("kruffy.restart", () => this.restart()),
    commands.registerCommand("kruffy.showLog", () => log.show()),
    commands.registerCommand("kruffy.showReferences", (uri, position, locations) => {
      return this.client && showReferences(this.client, uri, position, locations);
    }),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("kruffy.path")) {
        void this.restart();
      }
    }),
  );

  constructor(private readonly program: Program) {}

  restart(crashes = 0): Promise<void> {
    this.crashes = crashes;
    this.restarting = this.restarting.then(() => this.stop()).then(() => this.start());
    return this.restarting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    if (client?.isRunning()) {
      await client.stop().catch((error: unknown) => log.warn(messageOf(error)));
    }
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async start(): Promise<void> {
    const path = this.program.path;
    this.status.starting();
    try {
      await this.connect(path, await this.program.version());
    } catch (error) {
      void this.status.failed(`Kruffy cannot start "${path}": ${messageOf(error)}.`);
    }
  }

  private async connect(path: string, version: string): Promise<void> {
    const client = new Client(path);
    this.client = client;
    const lost = () => client === this.client && this.crashed();
    client.onDidChangeState(({ newState }) => newState === State.Stopped && lost());
    await client.start().then(() => this.status.running(version, path), lost);
  }

  private crashed(): void {
    this.client = undefined;
    if (this.crashes < CRASHES_FORGIVEN) {
      log.warn("The language server has crashed, and is started again.");
      void this.restart(this.crashes + 1);
    } else {
      void this.status.failed("Kruffy's language server keeps crashing.");
    }
  }
}
