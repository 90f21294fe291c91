import type { Origin, Past } from "../src/debugging/events";
import type { FromWirePage, ToWirePage } from "../src/views/messages";
import { element, host, listen } from "./dom";
import { RowList } from "./rows";
import { Screen } from "./screen";
import { WaitBar } from "./waiting";
import "./wire.css";

const tell = (message: FromWirePage) => host.postMessage(message);
const reveal = (origin: Origin) => tell({ kind: "reveal", origin });

const state = host.getState() ?? { isHex: false, showsScreen: false };
let past: Past | null = null;

const list = new RowList(state.isHex, reveal);
const screen = new Screen();
const waitBar = new WaitBar(reveal);
const title = element("div", { className: "run" });
const line = element("div", { className: "line-in-use" });
const trafficTab = element("button", { role: "tab", onclick: () => showTab(false) }, "Traffic");
const screenTab = element("button", { role: "tab", onclick: () => showTab(true) }, "Screen");
const hex = element("input", { type: "checkbox", checked: state.isHex });
const save = element("button", { onclick: () => tell({ kind: "saveAsTest" }) }, "Save as Test");
const farEnd = element("input", {
  type: "text",
  ariaLabel: "What the far end sends",
  placeholder: "Type as the far end, with \\r, \\n and \\xNN",
});
document.body.append(
  element(
    "header",
    {},
    element("div", {}, line, title),
    element("nav", { role: "tablist" }, trafficTab, screenTab),
  ),
  list.element,
  screen.element,
  waitBar.element,
  element("footer", {}, farEnd, element("label", {}, hex, "Hex"), save),
);
showTab(state.showsScreen);

hex.onchange = () => {
  state.isHex = hex.checked;
  host.setState(state);
  list.setHex(hex.checked);
};

farEnd.onkeydown = ({ key }) => {
  if (key === "Enter" && farEnd.value) {
    tell({ kind: "farEnd", text: farEnd.value });
    farEnd.value = "";
  }
};

listen((message: ToWirePage) => {
  const followsPresent = message.isWhole || (list.isAtEnd && !message.past);
  past = message.past;
  title.textContent = message.title;
  line.textContent = message.line ?? "No line is in use";
  list.update(message);
  waitBar.update(message.wait);
  farEnd.disabled = !message.isLive || !/^(modem|loop):/.test(message.line ?? "");
  save.disabled = !message.line;
  if (message.isWhole) {
    screen.invalidate();
  }
  if (state.showsScreen) {
    screen.draw(list.rows, past);
  } else if (followsPresent) {
    list.scrollToPresent();
  }
});

function showTab(showsScreen: boolean): void {
  state.showsScreen = showsScreen;
  host.setState(state);
  trafficTab.ariaSelected = String(!showsScreen);
  screenTab.ariaSelected = String(showsScreen);
  list.element.hidden = showsScreen;
  screen.element.hidden = !showsScreen;
  hex.disabled = showsScreen;
  if (showsScreen) {
    screen.draw(list.rows, past);
  } else {
    list.scrollToPresent();
  }
}
