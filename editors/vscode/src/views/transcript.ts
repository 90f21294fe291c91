import type { Match, Totals, Traffic } from "../debugging/events";

export const ROWS_KEPT = 1000;
const ROW_LENGTH = 160;
/** In seconds. A silence this long starts a new row, which has its own time. */
const PAUSE = 1;
const CR = 13;
const LF = 10;

export interface Row extends Traffic {
  id: number;
  matches: Match[];
}

interface OpenRow {
  row: Row;
  lastTime: number;
}

/** Traffic as rows for a person, however it was cut up on the wire. */
export class Transcript {
  rows: Row[] = [];
  private readonly changed = new Set<Row>();
  /** Each direction has a row in the making, so that an echo does not chop up what is sent. */
  private open: { sent?: OpenRow; received?: OpenRow } = {};
  private count = 0;

  add(traffic: Traffic): void {
    if (traffic.secret) {
      this.rowFor(traffic, 0);
    }
    traffic.bytes.forEach((byte, index) => this.rowFor(traffic, index).bytes.push(byte));
  }

  mark(match: Match): void {
    for (const row of this.rows) {
      const overlaps = row.offset < match.end && match.start < row.offset + row.bytes.length;
      if (row.direction === "received" && overlaps) {
        row.matches.push(match);
        this.changed.add(row);
      }
    }
  }

  /** Forgets what has been undone. */
  rewind(totals: Totals): void {
    this.rows = this.rows.filter((row) => row.offset < totals[row.direction]);
    for (const row of this.rows) {
      row.bytes = row.bytes.slice(0, totals[row.direction] - row.offset);
      row.matches = row.matches.filter((match) => match.end <= totals.received);
    }
    this.open = {};
  }

  /** The rows that are new or different since the last call. */
  takeChanged(): Row[] {
    const rows = this.rows.filter((row) => this.changed.has(row));
    this.changed.clear();
    return rows;
  }

  private rowFor(traffic: Traffic, index: number): Row {
    const open = this.open[traffic.direction];
    const row = open && takes(open, traffic, index) ? open.row : this.startRow(traffic, index);
    this.open[traffic.direction] = { row, lastTime: traffic.time };
    this.changed.add(row);
    return row;
  }

  private startRow(traffic: Traffic, index: number): Row {
    const offset = traffic.offset + index;
    const row = { ...traffic, id: this.count++, offset, bytes: [], matches: [] };
    if (this.rows.push(row) > ROWS_KEPT) {
      this.rows.shift();
    }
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
