import { EventEmitter } from "node:events";
import { debug, type DebugSession, type Disposable } from "vscode";
import type { Match, Picture, Prompt, TestCase, Totals, Traffic } from "./events";

interface Events {
  "kruffy/wire": [Traffic];
  "kruffy/matched": [Match];
  "kruffy/rewound": [Totals];
  "kruffy/prompt": [Prompt];
  "kruffy/picture": [Picture];
  "kruffy/testCase": [TestCase];
  stopped: [];
  /** The user has entered a line in the Debug Console, which answers any open question. */
  consoleUsed: [];
  ended: [];
}

/** One run of a script. A session that is restarted has several. */
export class Run extends EventEmitter<Events> {
  isLive = true;

  constructor(readonly session: DebugSession) {
    super();
  }

  async request<T>(name: string, body: object = {}): Promise<T> {
    return this.session.customRequest(`kruffy/${name}`, body);
  }

  end(): void {
    if (this.isLive) {
      this.isLive = false;
      this.emit("ended");
    }
  }
}

export function watchRuns(started: (run: Run) => void): Disposable {
  return debug.registerDebugAdapterTrackerFactory("kruffy", {
    createDebugAdapterTracker(session) {
      let run: Run | undefined;
      return {
        onWillReceiveMessage(message) {
          if (message.command === "evaluate" && message.arguments.context === "repl") {
            run?.emit("consoleUsed");
          }
        },
        onDidSendMessage(message) {
          if (["launch", "restart"].includes(message.command) && message.success) {
            run?.end();
            run = new Run(session);
            started(run);
          } else if (message.type === "event") {
            run?.emit(message.event, message.body);
          }
        },
        onWillStopSession: () => run?.end(),
      };
    },
  });
}
