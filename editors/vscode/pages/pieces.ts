import type { Match } from "../src/debugging/events";
import type { Row } from "../src/views/transcript";

/** A stretch of a row that looks the same throughout. */
export interface Piece {
  text: string;
  isControl: boolean;
  match: Match | undefined;
}

const escapes: Record<number, string> = { 9: "\\t", 10: "\\n", 13: "\\r" };

export function pieces(row: Row, isHex: boolean): Piece[] {
  const all: Piece[] = [];
  row.bytes.forEach((byte, index) => {
    const offset = row.offset + index;
    const match = row.matches.findLast(({ start, end }) => start <= offset && offset < end);
    const isControl = byte < 0x20 || byte > 0x7e;
    const digits = byte.toString(16).toUpperCase().padStart(2, "0");
    const letter = isControl ? (escapes[byte] ?? `\\x${digits}`) : String.fromCharCode(byte);
    const text = isHex ? `${digits} ` : letter;
    const last = all.at(-1);
    if (last?.isControl === isControl && last.match === match) {
      last.text += text;
    } else {
      all.push({ text, isControl, match });
    }
  });
  return all;
}
