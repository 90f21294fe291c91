import assert from "node:assert/strict";
import { test } from "node:test";
import { DosDecoder } from "../pages/dos-text";
import { pieces } from "../pages/pieces";
import { isAhead, ROWS_KEPT, Transcript } from "../src/views/transcript";

/** Each step is `>` for sent or `<` for received, and its text. `>*` is a secret, and `…` a pause. */
function transcribe(...steps: string[]): Transcript {
  const transcript = new Transcript();
  const offsets = { sent: 0, received: 0 };
  let time = 0;
  for (const step of steps) {
    const direction = step.startsWith(">") ? "sent" : "received";
    const secret = step === ">*";
    const bytes = secret ? [] : [...Buffer.from(step.slice(1), "latin1")];
    time += step === "…" ? 5 : 0.01;
    transcript.add({ direction, bytes, secret, time, offset: offsets[direction] });
    offsets[direction] += step.length - 1;
  }
  return transcript;
}

/** Matched text is in brackets. */
function shown({ rows }: Transcript, isHex = false): string[] {
  return rows.map((row) => {
    if (row.kind !== "traffic") {
      return `${row.kind}: ${row.text}`;
    }
    const texts = pieces(row, isHex).map(({ text, match }) => (match ? `[${text}]` : text));
    return (row.direction === "sent" ? ">" : "<") + (row.secret ? "*" : texts.join(""));
  });
}

test("an echo does not chop up what is sent, and comes after it", () => {
  const transcript = transcribe("<name:", ">a", "<a", ">l", "<l", ">\r", "<\r\n\r\nhi\r\n>");
  assert.deepEqual(shown(transcript), ["<name:", ">al\\r", "<al\\r\\n", "<\\r\\nhi\\r\\n", "<>"]);
});

test("a pause and a secret start rows of their own", () => {
  const transcript = transcribe("<RING", "…", "<RING", ">id ", ">*", ">*", ">\r");
  assert.deepEqual(shown(transcript), ["<RING", "<RING", ">id ", ">*", ">\\r"]);
});

test("a match is marked across rows, and only in what was received", () => {
  const transcript = transcribe(">hello\r", "<OK\rgo on");
  transcript.takeChanged();
  transcript.mark({ start: 1, end: 5 });
  assert.deepEqual(shown(transcript), [">hello\\r", "<O[K][\\r]", "<[go] on"]);
  assert.deepEqual(transcript.takeChanged(), transcript.rows.slice(1));
});

test("what is wound back is forgotten, and the new course starts a new row", () => {
  const transcript = transcribe(">AT\r", "<OK then", ">bye");
  transcript.mark({ start: 3, end: 7 });
  transcript.rewind({ sent: 3, received: 4 });
  transcript.add({ direction: "received", bytes: [33], secret: false, time: 0, offset: 4 });
  assert.deepEqual(shown(transcript), [">AT\\r", "<OK t", "<!"]);
});

test("every byte can be read, as text or in hex", () => {
  const transcript = transcribe("<a\x1b\xff\0");
  assert.deepEqual(shown(transcript), ["<a\\x1B\\xFF\\x00"]);
  assert.deepEqual(shown(transcript, true), ["<61 1B FF 00 "]);
});

test("a flood keeps only its newest rows, and counts the others", () => {
  const transcript = transcribe("<" + "old\n".repeat(ROWS_KEPT + 2), "<new");
  const rows = shown(transcript);
  assert.equal(transcript.dropped, 3);
  assert.deepEqual([rows.length, rows.at(-1)], [ROWS_KEPT, "<new"]);
});

function withNotes(): Transcript {
  const transcript = transcribe(">AT\r", "<OK then");
  transcript.mark({ start: 0, end: 2 });
  transcript.setLine({ text: "loop:// at 9600 8N1", time: 0, index: 0 });
  transcript.addFailedWait({ text: "in vain", time: 1, index: 1 });
  transcript.setLine({ text: "loop:// at 300 8N1", time: 1, index: 2 });
  return transcript;
}

test("a failed wait and a change of the line are rows", () => {
  const transcript = withNotes();
  assert.deepEqual(shown(transcript).slice(2), ["failed: in vain", "line: loop:// at 300 8N1"]);
  assert.equal(transcript.line, "loop:// at 300 8N1");
});

test("after a step back, later rows, bytes, matches and settings lie ahead", () => {
  const transcript = withNotes();
  const past = { sent: 3, received: 2, matched: 0, notes: 1 };
  transcript.past = past;
  const ahead = transcript.rows.map((row) => isAhead(row, past));
  assert.deepEqual(ahead, [false, false, true, true]);
  assert.equal(transcript.line, "loop:// at 9600 8N1");
  const received = transcript.rows[1];
  assert.equal(received?.kind, "traffic");
  assert.deepEqual(pieces(received, false, past), [
    { text: "OK", isControl: false, isFuture: false, match: undefined },
    { text: " then", isControl: false, isFuture: true, match: undefined },
  ]);
});

test("notes that are wound back are forgotten", () => {
  const transcript = withNotes();
  transcript.past = { sent: 3, received: 7, matched: 2, notes: 2 };
  transcript.rewind({ sent: 3, received: 7 });
  assert.deepEqual(shown(transcript), [">AT\\r", "<[OK] then", "failed: in vain"]);
});

test("the line is still known when the row of its change has been dropped", () => {
  const transcript = withNotes();
  const bytes = [...Buffer.from("x\n".repeat(ROWS_KEPT))];
  transcript.add({ direction: "received", bytes, secret: false, time: 2, offset: 7 });
  assert.equal(transcript.line, "loop:// at 300 8N1");
});

test("the screen reads code page 437, and a clear goes home even if it comes in pieces", () => {
  const decoder = new DosDecoder();
  assert.equal(decoder.decode([0x80, 0xb0, 0xc9, 0xe1, 0xff, 27, 0x5b]), "Ç░╔ß\u00A0\x1B[");
  assert.equal(decoder.decode([0x32, 0x4a, 0x41]), "2J\x1B[HA");
});
