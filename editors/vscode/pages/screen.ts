// The Screen tab: what has been received, as the terminal of a DOS machine would show it.

import { type ITheme, Terminal } from "@xterm/xterm";
import "@xterm/xterm/css/xterm.css";
import type { Past } from "../src/debugging/events";
import type { Row } from "../src/views/transcript";
import { element } from "./dom";
import { DosDecoder } from "./dos-text";
import { allowOwnStyles } from "./styles";

const COLUMNS = 80;
const LINES = 25;
/** Of a monospaced character, as a share of the font's size. */
const CHARACTER_WIDTH = 0.61;
/** In pixels: the padding and the scroll bar. */
const MARGIN = 32;
const FONT_SIZES = { least: 7, most: 16 };
/** Cancels an unfinished sequence, and resets the terminal. `reset()` would overtake queued text. */
const RESET = "\x18\x1Bc";
const HYPERLINK = 8;

/** ANSI art is drawn for the colours of the VGA card, whatever the editor's theme is. */
const VGA: ITheme = {
  background: "#000000",
  foreground: "#aaaaaa",
  cursor: "#aaaaaa",
  black: "#000000",
  red: "#aa0000",
  green: "#00aa00",
  yellow: "#aa5500",
  blue: "#0000aa",
  magenta: "#aa00aa",
  cyan: "#00aaaa",
  white: "#aaaaaa",
  brightBlack: "#555555",
  brightRed: "#ff5555",
  brightGreen: "#55ff55",
  brightYellow: "#ffff55",
  brightBlue: "#5555ff",
  brightMagenta: "#ff55ff",
  brightCyan: "#55ffff",
  brightWhite: "#ffffff",
};

allowOwnStyles();

export class Screen {
  readonly element = element("section", { className: "screen", ariaLabel: "Screen" });
  private terminal: Terminal | undefined;
  private decoder = new DosDecoder();
  /** The offset among the received bytes that the terminal has come to. */
  private written = 0;
  private isStale = false;

  /** The next `draw` starts from an empty screen. */
  invalidate(): void {
    this.isStale = true;
  }

  /** Call this only while the tab is shown, as the terminal measures its font. */
  draw(rows: Row[], past: Past | null): void {
    this.terminal ??= this.open();
    if (this.isStale) {
      this.terminal.write(RESET);
      this.decoder = new DosDecoder();
      this.written = 0;
      this.isStale = false;
    }
    const end = past?.received ?? Infinity;
    for (const row of rows) {
      if (row.kind !== "traffic" || row.direction !== "received") {
        continue;
      }
      const from = Math.max(0, this.written - row.offset);
      const to = Math.min(row.bytes.length, end - row.offset);
      if (from < to) {
        this.terminal.write(this.decoder.decode(row.bytes.slice(from, to)));
        this.written = row.offset + to;
      }
    }
  }

  private open(): Terminal {
    const font = getComputedStyle(document.body).getPropertyValue("--vscode-editor-font-family");
    const terminal = new Terminal({
      cols: COLUMNS,
      rows: LINES,
      disableStdin: true,
      fontFamily: font || "monospace",
      theme: VGA,
    });
    // The far end gets no way to put a link before the user.
    terminal.parser.registerOscHandler(HYPERLINK, () => true);
    // Nothing is typed here, so every key is left to the editor.
    terminal.attachCustomKeyEventHandler(() => false);
    terminal.open(this.element);
    new ResizeObserver(() => {
      const fitting = (this.element.offsetWidth - MARGIN) / COLUMNS / CHARACTER_WIDTH;
      const size = Math.min(Math.max(fitting, FONT_SIZES.least), FONT_SIZES.most);
      terminal.options.fontSize = Math.floor(size);
    }).observe(this.element);
    return terminal;
  }
}
