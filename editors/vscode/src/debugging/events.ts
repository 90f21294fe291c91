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

export interface TestCase {
  toml: string;
}
