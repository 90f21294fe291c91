import { existsSync } from "node:fs";
import { resolve } from "node:path";
import {
  commands,
  type DebugConfiguration,
  type DebugConfigurationProvider,
  Uri,
  window,
  workspace,
  type WorkspaceFolder,
} from "vscode";
import type { LineChoice } from "../line/choice";
import { inBackground, log, messageOf } from "../log";
import type { Program } from "../program";
import type { RecordChanges } from "../records/changes";
import type { RecordsPicker } from "../records/picker";
import type { Launcher } from "./launch";
import { askForArguments, askForEntry, type Identity } from "./needs";
import { currentScript } from "./scripts";
import type { LaunchSettings } from "./settings";

type Configuration = DebugConfiguration & LaunchSettings;

export interface ResolverParts {
  program: Program;
  launcher: Launcher;
  line: LineChoice;
  recordsPicker: RecordsPicker;
  recordChanges: RecordChanges;
}

/** Completes each launch configuration, and asks for what its script lacks. */
export class Resolver implements DebugConfigurationProvider {
  constructor(private readonly parts: ResolverParts) {}

  /** F5 with no launch.json gives a configuration with no request. */
  async resolveDebugConfiguration(
    _folder: WorkspaceFolder | undefined,
    given: DebugConfiguration,
  ): Promise<DebugConfiguration | undefined> {
    if (given.request) {
      return given;
    }
    const configuration = await this.parts.launcher.configurationFor(currentScript());
    return configuration && { ...configuration, ...given };
  }

  /** Gives `undefined`, which cancels the launch, if the user dismisses a question. */
  async resolveDebugConfigurationWithSubstitutedVariables(
    folder: WorkspaceFolder | undefined,
    given: Configuration,
  ): Promise<DebugConfiguration | undefined> {
    const configuration: Configuration = { internalConsoleOptions: consoleOption(), ...given };
    if (configuration.test || !configuration.program) {
      return configuration;
    }
    const base = folder?.uri.fsPath ?? "";
    const script = resolve(base, configuration.cwd ?? "", configuration.program);
    let identity = await this.identify(script, configuration);

    // A WART function can also be named as the first argument.
    if (identity?.needs.entries.length && !configuration.args?.length) {
      configuration.entry = await askForEntry(script, identity.needs);
      if (!configuration.entry) {
        return undefined;
      }
      identity = await this.identify(script, configuration);
    }
    if (!identity) {
      return configuration;
    }
    const { dialect, needs } = identity;
    if (needs.arguments.length > 0 && !configuration.args) {
      configuration.args = await askForArguments(script, configuration.entry, needs);
      if (!configuration.args) {
        return undefined;
      }
    }
    if (needs.records && configuration.records === undefined) {
      const answer = await this.parts.recordsPicker.pickOrNone(script);
      if (!answer) {
        return undefined;
      }
      configuration.records = answer.path;
    }
    if (needs.records) {
      this.parts.recordChanges.prepare(configuration);
    }
    if (dialect === "grads") {
      const settings = workspace.getConfiguration("kruffy", Uri.file(script));
      configuration.grads ??= settings.get<string>("grads.path") || undefined;
    }
    return needs.line ? this.withLine(configuration) : configuration;
  }

  /** For a failed launch VS Code offers to open launch.json, which has no part in this choice. */
  private withLine(given: Configuration): Configuration | undefined {
    const configuration = this.parts.line.underLaunch(given);
    const { port } = this.parts.line.underLaunch<LaunchSettings>({});
    const isDevice = typeof port === "string" && port.startsWith("/");
    if (isDevice && port === configuration.port && !existsSync(port)) {
      inBackground(offerAnotherLine(port));
      return undefined;
    }
    return configuration;
  }

  /** A script that cannot be read is left to the adapter, which says why. */
  private async identify(script: string, settings: LaunchSettings): Promise<Identity | undefined> {
    const args = ["identify", script];
    if (settings.dialect) {
      args.push(`--dialect=${settings.dialect}`);
    }
    if (settings.entry) {
      args.push(`--entry=${settings.entry}`);
    }
    try {
      const answer = await this.parts.program.json<Identity | { other: string }>(args);
      return "needs" in answer ? answer : undefined;
    } catch (error) {
      log.warn(messageOf(error));
      return undefined;
    }
  }
}

async function offerAnotherLine(port: string): Promise<void> {
  const message = `The status bar names the port ${port}, and there is no such device.`;
  if (await window.showErrorMessage(message, "Choose the Line…")) {
    await commands.executeCommand("kruffy.chooseLine");
  }
}

/** VS Code opens the console for the first run only, unless the user has said otherwise. */
function consoleOption(): string {
  const setting = workspace.getConfiguration("debug").inspect<string>("internalConsoleOptions");
  return setting?.workspaceValue ?? setting?.globalValue ?? "openOnSessionStart";
}
