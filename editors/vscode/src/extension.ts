import type { ExtensionContext } from "vscode";
import { registerAdapter } from "./debugging/adapter";
import { Launcher } from "./debugging/launch";
import { answerPrompts } from "./debugging/prompts";
import { Resolver } from "./debugging/resolver";
import { watchRuns } from "./debugging/runs";
import { registerRunSelection } from "./debugging/selection";
import { registerGradsComments } from "./editing/comments";
import { identifyDocuments } from "./editing/identify";
import { serveRulePages } from "./editing/rules";
import { locateSchemas } from "./editing/schemas";
import { Server } from "./editing/server";
import { colourTomlFiles } from "./editing/toml";
import { registerExamples } from "./example";
import { Exploring } from "./exploring/command";
import { LineChoice } from "./line/choice";
import { LineStatus } from "./line/status";
import { Program } from "./program";
import { RecordChanges } from "./records/changes";
import { RecordsPicker } from "./records/picker";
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
  const line = new LineChoice(context.workspaceState);
  const launcher = new Launcher(line);
  const recordsPicker = new RecordsPicker(context.workspaceState);
  const recordChanges = new RecordChanges();
  const resolver = new Resolver({ program, launcher, line, recordsPicker, recordChanges });
  server = new Server(program);
  locateSchemas(context.extension);
  context.subscriptions.push(
    server,
    identifyDocuments(program),
    colourTomlFiles(),
    serveRulePages(program),
    registerGradsComments(),
    registerAdapter(program, resolver),
    launcher,
    line,
    new LineStatus(program, line),
    recordsPicker,
    recordChanges,
    registerRunSelection(launcher),
    registerExamples(context.extensionUri),
    new Explorer(program),
    new Exploring(program),
    wire,
    picture,
    recordings,
    watchRuns((run) => {
      answerPrompts(run);
      wire.follow(run);
      picture.follow(run);
      recordings.follow(run);
      recordChanges.follow(run);
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
