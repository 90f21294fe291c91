import { type Disposable, EventEmitter, type Memento, type TextDocument, workspace } from "vscode";
import { configuredLaunch, type LaunchSettings } from "../debugging/settings";
import { inBackground } from "../log";

export type LineKey = "port" | "baud" | "framing" | "flow";
export type Line = Required<Pick<LaunchSettings, LineKey>>;

/** What the adapter uses where nothing is said. */
export const DEFAULT_LINE: Line = { port: "modem://", baud: 9600, framing: "8N1", flow: "none" };

interface Chosen {
  value: string | number;
  /** What `kruffy.launch` said at the time. A later change of the setting wins over the choice. */
  setting?: unknown;
  /** The setting can differ by language. */
  languageId: string;
}

const CHOICES = "line";
const TYPED_PORTS = "typedPorts";
const TYPED_PORTS_KEPT = 5;

/** The line that the user has chosen in the status bar. It is kept with the workspace. */
export class LineChoice implements Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  private readonly listener = workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration("kruffy.launch")) {
      inBackground(this.dropOverruled());
    }
  });

  constructor(private readonly state: Memento) {
    inBackground(this.dropOverruled());
  }

  async reset(): Promise<void> {
    await this.store({});
  }

  async choose(key: LineKey, value: string | number, script: TextDocument): Promise<void> {
    const { languageId } = script;
    const chosen: Chosen = { value, setting: configuredLaunch({ languageId })[key], languageId };
    await this.store({ ...this.choices, [key]: chosen });
  }

  /** The settings of a run with no launch.json: `kruffy.launch`, with the choice on top. */
  overSettings(script: TextDocument): LaunchSettings {
    const settings = configuredLaunch(script);
    const chosen = valuesOf(Object.entries(this.choices));
    // A peer file plays the far end of a simulated line only.
    const peer = isSimulated(chosen.port) ? settings.peer : undefined;
    return { ...settings, ...chosen, peer };
  }

  /** A launch configuration, with the choice filled in where it is silent. */
  underLaunch<T extends LaunchSettings>(configuration: T): T {
    const chosen = valuesOf(Object.entries(this.choices));
    if (configuration.peer || configuration.sandbox) {
      delete chosen.port;
    }
    return { ...chosen, ...configuration };
  }

  /** The ports that were typed and not picked, the latest first. */
  get typedPorts(): string[] {
    return this.state.get<string[]>(TYPED_PORTS, []);
  }

  async rememberTypedPort(port: string): Promise<void> {
    const ports = [...new Set([port, ...this.typedPorts])];
    await this.state.update(TYPED_PORTS, ports.slice(0, TYPED_PORTS_KEPT));
  }

  dispose(): void {
    this.listener.dispose();
    this.changed.dispose();
  }

  private async dropOverruled(): Promise<void> {
    const standing = Object.entries(this.choices).filter(([key, { setting, languageId }]) => {
      const now = configuredLaunch({ languageId })[key as LineKey];
      return JSON.stringify(now) === JSON.stringify(setting);
    });
    await this.store(Object.fromEntries(standing));
  }

  private async store(choices: Record<string, Chosen>): Promise<void> {
    await this.state.update(CHOICES, choices);
    this.changed.fire();
  }

  private get choices(): Record<string, Chosen> {
    return this.state.get(CHOICES, {});
  }
}

function valuesOf(choices: [string, Chosen][]): LaunchSettings {
  return Object.fromEntries(choices.map(([key, { value }]) => [key, value]));
}

function isSimulated(port: LaunchSettings["port"]): boolean {
  return port === undefined || port === "modem://" || port === "loop://";
}

/** A port as it may be shown: without the login that a URL can hold. */
export function shownPort(port: Line["port"]): string {
  const names = [port].flat().map((name) => String(name).replace(/:\/\/.*@/, "://"));
  return names.join(", ");
}
