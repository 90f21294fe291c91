import {
  debug,
  DebugAdapterExecutable,
  type DebugConfiguration,
  type ExtensionContext,
  window,
} from "vscode";
import { findProgram, languageIds } from "./program";

export function registerDebugger(context: ExtensionContext): void {
  context.subscriptions.push(
    debug.registerDebugAdapterDescriptorFactory("kruffy", {
      createDebugAdapterDescriptor: () => new DebugAdapterExecutable(findProgram(context), ["dap"]),
    }),
    debug.registerDebugConfigurationProvider("kruffy", {
      resolveDebugConfiguration: (_folder, given) =>
        given.request ? given : forOpenScript(context, given),
    }),
  );
}

/** What F5 means where there is no launch.json. */
function forOpenScript(
  context: ExtensionContext,
  given: DebugConfiguration,
): DebugConfiguration | undefined {
  const dialect = window.activeTextEditor?.document.languageId;
  if (dialect === undefined || !languageIds(context).includes(dialect)) {
    void window.showInformationMessage("Open the script that you want to debug.");
    return undefined;
  }
  const name = "Debug this script";
  return { ...given, type: "kruffy", request: "launch", name, program: "${file}", dialect };
}
