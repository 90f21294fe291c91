import {
  debug,
  DebugAdapterExecutable,
  Disposable,
  EvaluatableExpression,
  languages,
} from "vscode";
import { runnableDialects } from "../dialects";
import { type Program, requireTrust } from "../program";
import type { Resolver } from "./resolver";

/** An address such as `:245.2$a` has a value only as a whole. */
const FIELD_OR_NAME = /:\w+(?:[/.$]&?\w+)*|&?\w+/;

export function registerAdapter(program: Program, resolver: Resolver): Disposable {
  return Disposable.from(
    debug.registerDebugAdapterDescriptorFactory("kruffy", {
      createDebugAdapterDescriptor(session) {
        requireTrust();
        const cwd = session.workspaceFolder?.uri.fsPath;
        return new DebugAdapterExecutable(program.path, ["dap"], { cwd });
      },
    }),
    debug.registerDebugConfigurationProvider("kruffy", resolver),
    // VS Code's own guess under the pointer cuts `n%` short, and takes all of `"&1\r"`.
    languages.registerEvaluatableExpressionProvider(runnableDialects, {
      provideEvaluatableExpression(document, position) {
        const pattern = document.languageId === "alephino" ? FIELD_OR_NAME : undefined;
        const word = document.getWordRangeAtPosition(position, pattern);
        return word && new EvaluatableExpression(word);
      },
    }),
  );
}
