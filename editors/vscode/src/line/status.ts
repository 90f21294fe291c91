import {
  commands,
  debug,
  type DebugConfiguration,
  Disposable,
  StatusBarAlignment,
  type TextDocument,
  window,
  workspace,
} from "vscode";
import { currentScript } from "../debugging/scripts";
import type { LaunchSettings } from "../debugging/settings";
import { modemDialects } from "../dialects";
import type { Program } from "../program";
import { DEFAULT_LINE, type Line, type LineChoice, shownPort } from "./choice";
import { LinePicker, RESET } from "./picker";

type Configuration = DebugConfiguration & LaunchSettings;

/** Names the line that F5 will use, and changes it on a click. */
export class LineStatus implements Disposable {
  private readonly item = window.createStatusBarItem("kruffy.line", StatusBarAlignment.Right, 200);
  private readonly picker: LinePicker;
  private readonly registrations: Disposable;
  /** The names of the configurations that were started, the latest first. */
  private started: string[] = [];

  constructor(
    program: Program,
    private readonly choice: LineChoice,
  ) {
    this.picker = new LinePicker(program, choice);
    this.item.name = "Kruffy: Line";
    this.item.command = "kruffy.chooseLine";
    const refresh = () => this.refresh();
    this.registrations = Disposable.from(
      this.item,
      commands.registerCommand("kruffy.chooseLine", () => this.change()),
      commands.registerCommand("kruffy.pickPort", () => this.picker.pickPort()),
      choice.onDidChange(refresh),
      window.onDidChangeActiveTextEditor(refresh),
      window.onDidChangeVisibleTextEditors(refresh),
      workspace.onDidOpenTextDocument(refresh),
      workspace.onDidChangeConfiguration(refresh),
      debug.onDidStartDebugSession(({ configuration }) => {
        this.started = [...new Set([configuration.name, ...this.started])];
        refresh();
      }),
    );
    refresh();
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private refresh(): void {
    const script = modemScript();
    if (!script) {
      this.item.hide();
      return;
    }
    const configuration = this.selectedConfiguration(script);
    const settings = this.settingsFor(script);
    const line = { ...DEFAULT_LINE, ...settings };
    const flow = line.flow === "none" ? "" : ` ${line.flow} flow`;
    const peer = settings.peer ? ` (${settings.peer})` : "";
    const text = `${portName(line.port)}${peer} ${line.baud} ${line.framing}${flow}`;
    // In the status bar, `$(name)` is an icon.
    this.item.text = `$(plug) ${text.replaceAll("$(", "\\$(")}`;
    const source = configuration ? ` for "${configuration.name}" of launch.json` : "";
    this.item.tooltip = `The line that F5 uses${source}. Click to change it.`;
    this.item.show();
  }

  private async change(): Promise<void> {
    const script = modemScript();
    if (!script) {
      return;
    }
    const line: Line = { ...DEFAULT_LINE, ...this.settingsFor(script) };
    const pick = await this.picker.pickChange(line, `Line: ${portName(line.port)}`);
    if (pick === RESET) {
      await this.choice.reset();
    }
    if (!pick?.key || pick.value === undefined) {
      return;
    }
    await this.choice.choose(pick.key, pick.value, script);
    if (pick.framing) {
      await this.choice.choose("framing", pick.framing, script);
    }
    const configuration = this.selectedConfiguration(script);
    if (configuration && this.settingsFor(script)[pick.key] !== pick.value) {
      const message = `F5 keeps the line that launch.json gives it. Your choice holds for the Run and Debug buttons.`;
      if (await window.showWarningMessage(message, "Open launch.json")) {
        await commands.executeCommand("workbench.action.debug.configure");
      }
    }
  }

  private settingsFor(script: TextDocument): LaunchSettings {
    const configuration = this.selectedConfiguration(script);
    return this.choice.underLaunch(configuration ?? this.choice.overSettings(script));
  }

  /** VS Code does not tell which is selected. It is the one last started, or else the first. */
  private selectedConfiguration(script: TextDocument): Configuration | undefined {
    const launch = workspace.getConfiguration("launch", script);
    const all = launch.get<Configuration[]>("configurations") ?? [];
    const started = this.started.flatMap((name) => all.filter((it) => it.name === name));
    const [selected] = [...started, ...all];
    return selected?.type === "kruffy" ? selected : undefined;
  }
}

function modemScript(): TextDocument | undefined {
  const script = currentScript();
  return script && modemDialects.includes(script.languageId) ? script : undefined;
}

function portName(port: Line["port"]): string {
  if (port === "${command:pickPort}") {
    return "Port: ask";
  }
  return port === DEFAULT_LINE.port ? "Built-in modem" : shownPort(port);
}
