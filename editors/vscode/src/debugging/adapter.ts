import {
  debug,
  DebugAdapterExecutable,
  Disposable,
  EvaluatableExpression,
  languages,
  window,
} from "vscode";
import { dialects } from "../dialects";
import { type Program, requireTrust } from "../program";
import { configurationFor } from "./launch";

/** An address such as `:245.2$a` has a value only as a whole. */
const FIELD_OR_NAME = /:\w+(?:[/.$]&?\w+)*|&?\w+/;

export function registerAdapter(program: Program): Disposable {
  return Disposable.from(
    debug.registerDebugAdapterDescriptorFactory("kruffy", {
      createDebugAdapterDescriptor(session) {
        requireTrust();
        const cwd = session.workspaceFolder?.uri.fsPath;
        return new DebugAdapterExecutable(program.path, ["dap"], { cwd });
      },
    }),
    debug.registerDebugConfigurationProvider("kruffy", {
      // F5 with no launch.json gives a configuration with no request.
      async resolveDebugConfiguration(_folder, given) {
        if (given.request) {
          return given;
        }
        const configuration = await configurationFor(window.activeTextEditor?.document);
        return configuration && { ...configuration, ...given };
      },
    }),
    // VS Code's own guess under the pointer cuts `n%` short, and takes all of `"&1\r"`.
    languages.registerEvaluatableExpressionProvider(dialects, {
      provideEvaluatableExpression(document, position) {
        const pattern = document.languageId === "alephino" ? FIELD_OR_NAME : undefined;
        const word = document.getWordRangeAtPosition(position, pattern);
        return word && new EvaluatableExpression(word);
      },
    }),
  );
}
