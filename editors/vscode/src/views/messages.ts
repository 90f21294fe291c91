// What the Wire view and its page tell each other.

import type { Origin } from "../debugging/events";
import type { Row } from "./transcript";

export interface ToWirePage {
  /** Whether the rows replace all that are shown, rather than those with their ids. */
  isWhole: boolean;
  isLive: boolean;
  rows: Row[];
}

export type FromWirePage =
  { kind: "reveal"; origin: Origin } | { kind: "farEnd"; text: string } | { kind: "saveAsTest" };
