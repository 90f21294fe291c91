import type { Origin } from "../src/debugging/events";
import type { FromWirePage, ToWirePage } from "../src/views/messages";
import { type Row, ROWS_KEPT } from "../src/views/transcript";
import { element, host, listen } from "./dom";
import { type Piece, pieces } from "./pieces";
import "./wire.css";

const tell = (message: FromWirePage) => host.postMessage(message);
/** By id, oldest first. */
const shown = new Map<number, { row: Row; item: HTMLElement }>();

const list = element("ol", { role: "log", ariaLabel: "Traffic" });
const hex = element("input", { type: "checkbox", checked: host.getState()?.isHex ?? false });
const save = element("button", { onclick: () => tell({ kind: "saveAsTest" }) }, "Save as Test");
const farEnd = element("input", {
  type: "text",
  ariaLabel: "What the far end sends",
  placeholder: "Type as the far end, with \\r, \\n and \\xNN",
});
document.body.append(list, element("footer", {}, farEnd, element("label", {}, hex, "Hex"), save));

hex.onchange = () => {
  host.setState({ isHex: hex.checked });
  shown.forEach(({ row }) => show(row));
};

farEnd.onkeydown = ({ key }) => {
  if (key === "Enter" && farEnd.value) {
    tell({ kind: "farEnd", text: farEnd.value });
    farEnd.value = "";
  }
};

listen(({ isWhole, isLive, rows }: ToWirePage) => {
  const isAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 4;
  if (isWhole) {
    keepNewest(0);
  }
  rows.forEach(show);
  keepNewest(ROWS_KEPT);
  farEnd.disabled = !isLive;
  save.disabled = shown.size === 0;
  if (isAtEnd) {
    list.scrollTop = list.scrollHeight;
  }
});

function keepNewest(count: number): void {
  for (const [id, { item }] of shown) {
    if (shown.size <= count) {
      return;
    }
    item.remove();
    shown.delete(id);
  }
}

function show(row: Row): void {
  const item = shown.get(row.id)?.item ?? list.appendChild(element("li"));
  const bytes = row.secret
    ? [element("em", {}, "hidden")]
    : pieces(row, hex.checked).map(pieceElement);
  // A received row belongs to the statement that matched it rather than the one that was running.
  const origin = row.matches.at(-1) ?? row;
  item.className = row.direction;
  item.onclick = () => getSelection()?.isCollapsed !== false && tell({ kind: "reveal", origin });
  item.replaceChildren(
    element("time", {}, row.time.toFixed(3)),
    element(
      "span",
      { className: "arrow", title: row.direction },
      row.direction === "sent" ? "→" : "←",
    ),
    element("span", { className: "bytes" }, ...bytes),
    ...(origin.source ? [element("button", { className: "place" }, placeOf(origin))] : []),
  );
  shown.set(row.id, { row, item });
}

function pieceElement({ text, isControl, match }: Piece): HTMLElement {
  const className = isControl ? "control" : "";
  return match
    ? element("mark", { className, title: `Matched by ${placeOf(match)}` }, text)
    : element("span", { className }, text);
}

function placeOf({ source, line }: Origin): string {
  return source ? `${source.name}:${line}` : "the script";
}
