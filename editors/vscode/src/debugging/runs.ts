import { EventEmitter } from "node:events";
import { basename } from "node:path";
import { debug, type DebugAdapterTracker, type DebugSession, type Disposable } from "vscode";
import type {
  ChangedRecords,
  Match,
  Note,
  Picture,
  Position,
  Prompt,
  TestCase,
  Totals,
  Traffic,
  Waiting,
} from "./events";

interface Events {
  "kruffy/wire": [Traffic];
  "kruffy/matched": [Match];
  "kruffy/rewound": [Totals];
  "kruffy/line": [Note];
  "kruffy/waiting": [Waiting];
  "kruffy/waitFailed": [Note];
  "kruffy/position": [Position];
  "kruffy/prompt": [Prompt];
  "kruffy/picture": [Picture];
  "kruffy/testCase": [TestCase];
  "kruffy/records": [ChangedRecords];
  stopped: [];
  exited: [{ exitCode: number }];
  /** The user has entered a line in the Debug Console, which answers any open question. */
  consoleUsed: [];
  ended: [];
}

/** One run of a script, from before its launch. A session that is restarted has several. */
export class Run extends EventEmitter<Events> {
  isLive = true;
  /** The script came to its own end. */
  hasExited = false;
  private readonly startedAt = new Date();
  /** How it ended, if that is known. */
  private ending: string | undefined;

  constructor(readonly session: DebugSession) {
    super();
    this.on("exited", ({ exitCode }) => {
      this.hasExited = true;
      this.end(`ended with exit status ${exitCode}`);
    });
  }

  /** Tells this run from others, as in "dial.scr, run at 14:03:22, ended with exit status 0". */
  get title(): string {
    const { program, test, case: testCase } = this.session.configuration;
    const file = basename(String(test ?? program ?? "")) || this.session.name;
    const name = testCase ? `${file} (${testCase})` : file;
    const time = this.startedAt.toLocaleTimeString();
    return `${name}, run at ${time}${this.ending ? `, ${this.ending}` : ""}`;
  }

  async request<T>(name: string, body: object = {}): Promise<T> {
    return this.session.customRequest(`kruffy/${name}`, body);
  }

  end(ending = "was stopped"): void {
    if (this.isLive) {
      this.isLive = false;
      this.ending = ending;
      this.emit("ended");
    }
  }
}

export function watchRuns(started: (run: Run) => void): Disposable {
  return debug.registerDebugAdapterTrackerFactory("kruffy", {
    createDebugAdapterTracker: (session) => track(session, started),
  });
}

function track(session: DebugSession, started: (run: Run) => void): DebugAdapterTracker {
  let run = new Run(session);
  started(run);
  return {
    onWillReceiveMessage(message) {
      if (message.command === "evaluate" && message.arguments.context === "repl") {
        run.emit("consoleUsed");
      }
    },
    onDidSendMessage(message) {
      if (message.type === "event") {
        run.emit(message.event, message.body);
      } else if (message.command === "restart") {
        run.end();
        run = new Run(session);
        started(run);
      }
      if (["launch", "restart"].includes(message.command) && !message.success) {
        run.end(`did not start: ${message.message}`);
      }
    },
    onWillStopSession: () => run.end(),
  };
}
