// The bodies of the debug adapter's own events.

export interface Origin {
  source?: { name: string; path: string };
  line?: number;
}

export interface Traffic extends Origin {
  direction: "sent" | "received";
  /** Empty for a secret. */
  bytes: number[];
  secret: boolean;
  time: number;
  /** Of the first byte, among all bytes of this direction. */
  offset: number;
}

/** The offsets are among the received bytes. */
export interface Match extends Origin {
  start: number;
  end: number;
}

/** How many bytes of each direction still stand after the world was wound back. */
export type Totals = Record<Traffic["direction"], number>;

export interface Prompt {
  prompt: string;
  secret: boolean;
}

export interface Picture {
  /** In Base64. */
  png: string | null;
}

export interface ChangedRecords {
  count: number;
  /** The run came to the end of its input, so its output is whole. */
  complete: boolean;
  /** The first of them, with one line for each field. */
  records: { number: number; before: string; after: string }[];
}

export interface TestCase {
  toml: string;
}

/** Something other than traffic that happened on the line. */
export interface Note extends Origin {
  text: string;
  time: number;
  /** How many notes came before it. */
  index: number;
}

export interface Wait extends Origin {
  kind: "text" | "silence" | "time";
  patterns: string[];
  /** In seconds, or null if no limit is known. */
  remaining: number | null;
  /** Whether the script's clock runs. */
  counting: boolean;
}

export interface Waiting {
  wait: Wait | null;
}

/** How much had happened by the point that the script has been stepped back to. */
export interface Past extends Totals {
  /** The end of the last match. */
  matched: number;
  notes: number;
}

export interface Position {
  past: Past | null;
}
