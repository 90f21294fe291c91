// The bar that says what the script is waiting for.

import type { Origin, Wait } from "../src/debugging/events";
import { element } from "./dom";
import { placeOf } from "./rows";

/** In milliseconds. */
const TICK = 100;

export class WaitBar {
  readonly element = element("div", { className: "waiting", hidden: true });
  private ticker: number | undefined;

  constructor(private readonly reveal: (origin: Origin) => void) {}

  update(wait: Wait | null): void {
    clearInterval(this.ticker);
    this.element.hidden = !wait;
    if (!wait) {
      return;
    }
    const countdown = element("span", { className: "countdown", role: "timer" });
    const since = performance.now();
    const tick = () => (countdown.textContent = timeLeft(wait, (performance.now() - since) / 1000));
    tick();
    if (wait.counting) {
      this.ticker = setInterval(tick, TICK);
    }
    const onclick = () => this.reveal(wait);
    this.element.replaceChildren(
      element("span", { className: "awaited" }, ...describe(wait)),
      countdown,
      element("button", { className: "place", onclick }, placeOf(wait)),
    );
  }
}

function describe({ kind, patterns }: Wait): (Node | string)[] {
  if (kind !== "text") {
    return [kind === "silence" ? "Waiting for silence" : "Letting time pass"];
  }
  if (patterns.length === 0) {
    return ["Waiting for input"];
  }
  return patterns.flatMap((pattern, index) => [
    index === 0 ? "Waiting for " : " or ",
    element("code", {}, pattern),
  ]);
}

function timeLeft({ remaining, counting }: Wait, elapsed: number): string {
  if (remaining === null) {
    return counting ? "" : "clock stopped";
  }
  return counting
    ? `${Math.max(0, remaining - elapsed).toFixed(1)} s left`
    : `${remaining.toFixed(1)} s left, clock stopped`;
}
