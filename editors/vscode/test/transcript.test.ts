import assert from "node:assert/strict";
import { test } from "node:test";
import { pieces } from "../pages/pieces";
import { ROWS_KEPT, Transcript } from "../src/views/transcript";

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

test("a flood keeps only its newest rows", () => {
  const rows = shown(transcribe("<" + "old\n".repeat(ROWS_KEPT), "<new"));
  assert.deepEqual([rows.length, rows.at(-1)], [ROWS_KEPT, "<new"]);
});
