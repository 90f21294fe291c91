import type { Match, Note, Past, Totals, Traffic } from "../debugging/events";

export const ROWS_KEPT = 1000;
const ROW_LENGTH = 160;
/** In seconds. A silence this long starts a new row, which has its own time. */
const PAUSE = 1;
const CR = 13;
const LF = 10;

export interface TrafficRow extends Traffic {
  kind: "traffic";
  id: number;
  matches: Match[];
}

/** A change to the line, or a failed wait. */
export interface NoteRow extends Note {
  kind: "line" | "failed";
  id: number;
}

export type Row = TrafficRow | NoteRow;

/** Whether all of a row comes after the point that the script has been stepped back to. */
export function isAhead(row: Row, past: Past | null): boolean {
  if (!past) {
    return false;
  }
  return row.kind === "traffic" ? row.offset >= past[row.direction] : row.index >= past.notes;
}

interface OpenRow {
  row: TrafficRow;
  lastTime: number;
}

/** Traffic as rows for a person, however it was cut up on the wire. */
export class Transcript {
  rows: Row[] = [];
  /** How many rows have made room for newer ones. */
  dropped = 0;
  past: Past | null = null;
  /** The line as it was before the first of the rows. */
  private firstLine: string | null = null;
  private readonly changed = new Set<Row>();
  /** Each direction has a row in the making, so that an echo does not chop up what is sent. */
  private open: { sent?: OpenRow; received?: OpenRow } = {};
  private count = 0;

  /** The line in use where the script stands. */
  get line(): string | null {
    const changes = this.rows.filter((row): row is NoteRow => row.kind === "line");
    return changes.findLast((row) => !isAhead(row, this.past))?.text ?? this.firstLine;
  }

  setLine(note: Note): void {
    if (this.firstLine === null) {
      this.firstLine = note.text;
    } else {
      this.addNote("line", note);
    }
  }

  addFailedWait(note: Note): void {
    this.addNote("failed", note);
  }

  add(traffic: Traffic): void {
    if (traffic.secret) {
      this.rowFor(traffic, 0);
    }
    traffic.bytes.forEach((byte, index) => this.rowFor(traffic, index).bytes.push(byte));
  }

  mark(match: Match): void {
    for (const row of this.trafficRows()) {
      const overlaps = row.offset < match.end && match.start < row.offset + row.bytes.length;
      if (row.direction === "received" && overlaps) {
        row.matches.push(match);
        this.changed.add(row);
      }
    }
  }

  /** Forgets what has been undone. */
  rewind(totals: Totals): void {
    const point = { matched: totals.received, notes: Infinity, ...this.past, ...totals };
    this.rows = this.rows.filter((row) => !isAhead(row, point));
    for (const row of this.trafficRows()) {
      row.bytes = row.bytes.slice(0, totals[row.direction] - row.offset);
      row.matches = row.matches.filter((match) => match.end <= point.matched);
    }
    this.open = {};
    this.past = null;
  }

  /** The rows that are new or different since the last call. */
  takeChanged(): Row[] {
    const rows = this.rows.filter((row) => this.changed.has(row));
    this.changed.clear();
    return rows;
  }

  private trafficRows(): TrafficRow[] {
    return this.rows.filter((row) => row.kind === "traffic");
  }

  private addNote(kind: NoteRow["kind"], note: Note): void {
    const row = { ...note, kind, id: this.count++ };
    this.push(row);
    this.changed.add(row);
    this.open = {};
  }

  private push(row: Row): void {
    if (this.rows.push(row) <= ROWS_KEPT) {
      return;
    }
    const oldest = this.rows.shift();
    this.dropped++;
    if (oldest?.kind === "line") {
      this.firstLine = oldest.text;
    }
    // More for a row that is gone would never be seen.
    if (oldest?.kind === "traffic" && this.open[oldest.direction]?.row === oldest) {
      this.open[oldest.direction] = undefined;
    }
  }

  private rowFor(traffic: Traffic, index: number): TrafficRow {
    const open = this.open[traffic.direction];
    const row = open && takes(open, traffic, index) ? open.row : this.startRow(traffic, index);
    this.open[traffic.direction] = { row, lastTime: traffic.time };
    this.changed.add(row);
    return row;
  }

  private startRow(traffic: Traffic, index: number): TrafficRow {
    const offset = traffic.offset + index;
    const id = this.count++;
    const row: TrafficRow = { ...traffic, kind: "traffic", id, offset, bytes: [], matches: [] };
    this.push(row);
    // An answer closes the prompt before it, so that its echo comes after it.
    this.open.received = undefined;
    return row;
  }
}

function takes({ row, lastTime }: OpenRow, traffic: Traffic, index: number): boolean {
  if (row.secret !== traffic.secret || traffic.time - lastTime >= PAUSE) {
    return false;
  }
  const hasText = row.bytes.some((byte) => byte !== CR && byte !== LF);
  const last = row.bytes.at(-1);
  const hasEnded = last === LF || (last === CR && traffic.bytes[index] !== LF);
  const isNewStatement = row.direction === "sent" && row.line !== traffic.line;
  return !(hasText && hasEnded) && !isNewStatement && row.bytes.length < ROW_LENGTH;
}
