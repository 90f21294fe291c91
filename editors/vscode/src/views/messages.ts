// What the views and their pages tell each other.

import type { Origin, Past, Picture, Wait } from "../debugging/events";
import type { Row } from "./transcript";

export interface ToWirePage {
  /** Whose run it is. Null before the first. */
  title: string | null;
  /** The port with its settings. Null if the run uses no line. */
  line: string | null;
  isLive: boolean;
  wait: Wait | null;
  past: Past | null;
  /** How many older rows are no longer kept. */
  dropped: number;
  /** Whether the rows replace all that are shown, rather than those with their ids. */
  isWhole: boolean;
  rows: Row[];
}

export type FromWirePage =
  { kind: "reveal"; origin: Origin } | { kind: "farEnd"; text: string } | { kind: "saveAsTest" };

export interface ToPicturePage extends Picture {
  /** Whose run it is. Null before the first. */
  title: string | null;
  isLive: boolean;
}
