import type { Match, Past } from "../src/debugging/events";
import type { TrafficRow } from "../src/views/transcript";

/** A stretch of a row that looks the same throughout. */
export interface Piece {
  text: string;
  isControl: boolean;
  isFuture: boolean;
  match: Match | undefined;
}

const escapes: Record<number, string> = { 9: "\\t", 10: "\\n", 13: "\\r" };

export function pieces(row: TrafficRow, isHex: boolean, past: Past | null = null): Piece[] {
  const matches = row.matches.filter(({ end }) => !past || end <= past.matched);
  const all: Piece[] = [];
  row.bytes.forEach((byte, index) => {
    const offset = row.offset + index;
    const match = matches.findLast(({ start, end }) => start <= offset && offset < end);
    const isControl = byte < 0x20 || byte > 0x7e;
    const isFuture = past !== null && offset >= past[row.direction];
    const digits = byte.toString(16).toUpperCase().padStart(2, "0");
    const letter = isControl ? (escapes[byte] ?? `\\x${digits}`) : String.fromCharCode(byte);
    const text = isHex ? `${digits} ` : letter;
    const last = all.at(-1);
    if (last?.isControl === isControl && last.isFuture === isFuture && last.match === match) {
      last.text += text;
    } else {
      all.push({ text, isControl, isFuture, match });
    }
  });
  return all;
}
