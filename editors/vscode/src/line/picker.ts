// The lists from which a port, a speed and a framing are picked. Each also takes typed text.

import { type QuickPickItem, QuickPickItemKind, window } from "vscode";
import { inBackground } from "../log";
import type { Program } from "../program";
import { type Line, type LineChoice, type LineKey, shownPort } from "./choice";

export interface Pick extends QuickPickItem {
  key?: LineKey;
  /** A row with a key and no value leads to that key's own list. */
  value?: string | number;
  /** Set with a speed that was typed together with it. */
  framing?: string;
  isTyped?: boolean;
}

export const RESET: Pick = { label: "Reset", description: "forget what was chosen here" };

const SPEEDS = [300, 1200, 2400, 4800, 9600, 14400, 19200, 38400, 57600, 115200];
const FRAMINGS = ["8N1", "7E1", "7O1", "8E1", "8O1", "8N2"];
const FLOWS = { none: "", hardware: "RTS/CTS", software: "XON/XOFF" };

export class LinePicker {
  constructor(
    private readonly program: Program,
    private readonly choice: LineChoice,
  ) {}

  /** The value of `${command:pickPort}`. No answer cancels the launch. */
  async pickPort(): Promise<string | undefined> {
    const pick = await this.show("Port", "Pick a port, or type a device or a URL", this.ports(), [
      typedPort,
    ]);
    return pick && String(pick.value);
  }

  /** One change to the line. */
  async pickChange(line: Line, title: string): Promise<Pick | undefined> {
    const rows: Pick[] = [
      { label: "Settings", kind: QuickPickItemKind.Separator },
      { label: "Speed…", description: String(line.baud), key: "baud" },
      { label: "Framing…", description: line.framing, key: "framing" },
      { label: "Flow control…", description: line.flow, key: "flow" },
      RESET,
    ];
    const pick = await this.show(
      title,
      "Pick a port, or type a device, a URL, a speed or a framing",
      this.ports().then((ports) => [...ports, ...rows]),
      [typedPort, typedSpeed, typedFraming],
    );
    return pick?.key && pick.value === undefined ? this.pickSetting(pick.key) : pick;
  }

  private pickSetting(key: LineKey): Promise<Pick | undefined> {
    const row = (value: string | number, description = ""): Pick => {
      return { label: String(value), description, key, value };
    };
    if (key === "baud") {
      const rows = SPEEDS.map((speed) => row(speed));
      return this.show("Speed", "Pick or type the bits per second", rows, [typedSpeed]);
    }
    if (key === "framing") {
      const rows = FRAMINGS.map((framing) => row(framing));
      return this.show("Framing", "Data bits, parity and stop bits", rows, [typedFraming]);
    }
    const rows = Object.entries(FLOWS).map(([flow, description]) => row(flow, description));
    return this.show("Flow control", "", rows, []);
  }

  private async ports(): Promise<Pick[]> {
    const found = await this.program.json<{ port: string; description: string }[]>(["ports"]);
    const typed = this.choice.typedPorts
      .filter((port) => !found.some((known) => known.port === port))
      .map((port) => ({ port, description: "used before" }));
    return [...typed, ...found].map(({ port, description }) => {
      return { label: shownPort(port), description, key: "port", value: port };
    });
  }

  private async show(
    title: string,
    placeholder: string,
    rows: Pick[] | Promise<Pick[]>,
    readers: Reader[],
  ): Promise<Pick | undefined> {
    const pick = await showWithTyping({ title, placeholder }, rows, readers);
    if (pick?.isTyped && pick.key === "port") {
      await this.choice.rememberTypedPort(String(pick.value));
    }
    return pick;
  }
}

/** Makes a row of typed text, if the text is of its kind. */
type Reader = (text: string) => Pick | undefined;

function typedPort(text: string): Pick | undefined {
  const isPort = /[/\\]./.test(text) || /^COM\d+$/i.test(text);
  return isPort ? { label: text, description: "port", key: "port", value: text } : undefined;
}

function typedSpeed(text: string): Pick | undefined {
  const [, speed, framing] =
    /^([1-9]\d{1,7})(?:[ ,-]+([5-8][NEOMS][12]))?$/.exec(text.toUpperCase()) ?? [];
  const description = framing ? "speed and framing" : "speed";
  return speed ? { label: text, description, key: "baud", value: +speed, framing } : undefined;
}

function typedFraming(text: string): Pick | undefined {
  const value = text.toUpperCase();
  const isFraming = /^[5-8][NEOMS][12]$/.test(value);
  return isFraming ? { label: value, description: "framing", key: "framing", value } : undefined;
}

function showWithTyping(
  labels: { title: string; placeholder: string },
  rows: Pick[] | Promise<Pick[]>,
  readers: Reader[],
): Promise<Pick | undefined> {
  const list = Object.assign(window.createQuickPick<Pick>(), labels);
  list.ignoreFocusOut = true;
  let known: Pick[] = [];
  const typed = (): Pick | undefined => {
    const row = readers.map((read) => read(list.value.trim())).find(Boolean);
    return row && { ...row, isTyped: true, alwaysShow: true };
  };
  const refresh = () => {
    const row = typed();
    const isNew = row && !known.some(({ value }) => value === row.value);
    list.items = isNew ? [row, ...known] : known;
  };
  list.onDidChangeValue(refresh);
  inBackground(
    Promise.resolve(rows).then((loaded) => {
      known = loaded;
      refresh();
    }),
  );
  return new Promise((resolve) => {
    list.onDidAccept(() => {
      // Enter can come before the row for the last key does.
      const [selected] = list.selectedItems;
      const pick = selected && !selected.isTyped ? selected : typed();
      if (pick) {
        resolve(pick);
        list.hide();
      }
    });
    list.onDidHide(() => {
      resolve(undefined);
      list.dispose();
    });
    list.show();
  });
}
