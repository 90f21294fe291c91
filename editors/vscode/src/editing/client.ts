import { commands } from "vscode";
import {
  CloseAction,
  ErrorAction,
  type InitializeParams,
  LanguageClient,
  type Location,
  type Position,
} from "vscode-languageclient/node";
import { dialects } from "../dialects";
import { log } from "../log";
import { RULE_PAGES } from "./rules";

/** One connection to `kruffy lsp`. What follows a crash is its owner's business. */
export class Client extends LanguageClient {
  constructor(command: string) {
    super(
      "kruffy",
      "Kruffy",
      { command, args: ["lsp"] },
      {
        documentSelector: dialects.flatMap((language) => [
          { language, scheme: "file" },
          { language, scheme: "untitled" },
        ]),
        outputChannel: log,
        synchronize: { configurationSection: "kruffy" },
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
        },
      },
    );
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    // The server puts into its code lenses only the commands that a client says it has.
    const known = ["kruffy.run", "kruffy.debug", "kruffy.showReferences"];
    params.capabilities.experimental = { commands: { commands: known }, rulePages: RULE_PAGES };
    // Findings are pushed as they change. To pull them, this library would ask for the whole
    // workspace every two seconds.
    delete params.capabilities.textDocument?.diagnostic;
  }
}

/** VS Code's own command refuses the protocol's plain objects. */
export function showReferences(client: Client, uri: string, at: Position, locations: Location[]) {
  const convert = client.protocol2CodeConverter;
  return commands.executeCommand(
    "editor.action.showReferences",
    convert.asUri(uri),
    convert.asPosition(at),
    locations.map((location) => convert.asLocation(location)),
  );
}
