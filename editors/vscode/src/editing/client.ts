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
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
        },
      },
    );
  }

  /** The server puts into its code lenses only the commands that a client says it has. */
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    const known = ["kruffy.run", "kruffy.debug", "kruffy.showReferences"];
    params.capabilities.experimental = { commands: { commands: known } };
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
