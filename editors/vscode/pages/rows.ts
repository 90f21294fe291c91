// The Traffic tab.

import type { Origin, Past } from "../src/debugging/events";
import type { ToWirePage } from "../src/views/messages";
import {
  isAhead,
  type NoteRow,
  type Row,
  ROWS_KEPT,
  type TrafficRow,
} from "../src/views/transcript";
import { element } from "./dom";
import { type Piece, pieces } from "./pieces";

const SIGNS = { sent: "→", received: "←", line: "•", failed: "✕" };

export class RowList {
  private readonly dropped = element("p", { className: "dropped", hidden: true });
  private readonly list = element("ol", { role: "log", ariaLabel: "Traffic" });
  readonly element = element("section", { className: "traffic" }, this.dropped, this.list);
  /** By id, oldest first. */
  private readonly shown = new Map<number, { row: Row; item: HTMLElement }>();
  private past: Past | null = null;

  constructor(
    private isHex: boolean,
    private readonly reveal: (origin: Origin) => void,
  ) {}

  get rows(): Row[] {
    return Array.from(this.shown.values(), ({ row }) => row);
  }

  get isAtEnd(): boolean {
    return this.list.scrollTop + this.list.clientHeight >= this.list.scrollHeight - 4;
  }

  update({ isWhole, rows, past, dropped }: ToWirePage): void {
    this.past = past;
    if (isWhole) {
      this.keepNewest(0);
    }
    rows.forEach((row) => this.show(row));
    this.keepNewest(ROWS_KEPT);
    this.dropped.hidden = dropped === 0;
    this.dropped.textContent =
      dropped === 1
        ? "1 older row was dropped."
        : `${dropped.toLocaleString("en")} older rows were dropped.`;
  }

  /** Brings the last row that has happened into view. */
  scrollToPresent(): void {
    const firstAhead = this.list.querySelector(".future");
    if (firstAhead) {
      firstAhead.scrollIntoView({ block: "center" });
    } else {
      this.list.scrollTop = this.list.scrollHeight;
    }
  }

  setHex(isHex: boolean): void {
    this.isHex = isHex;
    this.shown.forEach(({ row }) => this.show(row));
  }

  private keepNewest(count: number): void {
    for (const [id, { item }] of this.shown) {
      if (this.shown.size <= count) {
        return;
      }
      item.remove();
      this.shown.delete(id);
    }
  }

  private show(row: Row): void {
    const item = this.shown.get(row.id)?.item ?? this.list.appendChild(element("li"));
    const kind = row.kind === "traffic" ? row.direction : row.kind;
    // A received row belongs to the statement that matched it rather than the one that was running.
    const origin = (row.kind === "traffic" && row.matches.at(-1)) || row;
    const isFuture = isAhead(row, this.past);
    item.className = isFuture ? `${kind} future` : kind;
    item.title = isFuture ? "This comes after the point that you have stepped back to" : "";
    item.onclick = () => getSelection()?.isCollapsed !== false && this.reveal(origin);
    item.replaceChildren(
      element("time", {}, row.time.toFixed(3)),
      element("span", { className: "arrow", title: kind }, SIGNS[kind]),
      row.kind === "traffic" ? this.bytesElement(row) : noteElement(row),
      ...(origin.source ? [element("button", { className: "place" }, placeOf(origin))] : []),
    );
    this.shown.set(row.id, { row, item });
  }

  private bytesElement(row: TrafficRow): HTMLElement {
    // A row that lies wholly ahead is dimmed as one.
    const past = isAhead(row, this.past) ? null : this.past;
    const content = row.secret
      ? [element("em", {}, "hidden")]
      : pieces(row, this.isHex, past).map(pieceElement);
    return element("span", { className: "bytes" }, ...content);
  }
}

function noteElement({ text }: NoteRow): HTMLElement {
  return element("span", { className: "note" }, text);
}

function pieceElement({ text, isControl, isFuture, match }: Piece): HTMLElement {
  const piece = match
    ? element("mark", { title: `Matched by ${placeOf(match)}` }, text)
    : element("span", {}, text);
  piece.classList.toggle("control", isControl);
  piece.classList.toggle("future", isFuture);
  return piece;
}

export function placeOf({ source, line }: Origin): string {
  return source ? `${source.name}:${line}` : "the script";
}
