import type { ExtensionContext } from "vscode";
import { registerAdapter } from "./debugging/adapter";
import { registerLaunchCommands } from "./debugging/launch";
import { answerPrompts } from "./debugging/prompts";
import { watchRuns } from "./debugging/runs";
import { registerRunSelection } from "./debugging/selection";
import { registerGradsComments } from "./editing/comments";
import { identifyDocuments } from "./editing/identify";
import { serveRulePages } from "./editing/rules";
import { locateSchemas } from "./editing/schemas";
import { Server } from "./editing/server";
import { colourTomlFiles } from "./editing/toml";
import { registerExample } from "./example";
import { Program } from "./program";
import { Explorer } from "./testing/explorer";
import { Recordings } from "./testing/recordings";
import { PictureView } from "./views/picture";
import { WireView } from "./views/wire";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const program = new Program(context.extensionUri);
  const wire = new WireView(context.extensionUri);
  const picture = new PictureView(context.extensionUri);
  const recordings = new Recordings();
  server = new Server(program);
  locateSchemas(context.extension);
  context.subscriptions.push(
    server,
    identifyDocuments(program),
    colourTomlFiles(),
    serveRulePages(program),
    registerGradsComments(),
    registerAdapter(program),
    registerLaunchCommands(program),
    registerRunSelection(),
    registerExample(context.extensionUri),
    new Explorer(program),
    wire,
    picture,
    recordings,
    watchRuns((run) => {
      answerPrompts(run);
      wire.follow(run);
      picture.follow(run);
      recordings.follow(run);
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
