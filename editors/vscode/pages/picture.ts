import type { ToPicturePage } from "../src/views/messages";
import { element, listen } from "./dom";
import "./picture.css";

listen((message: ToPicturePage) =>
  document.body.replaceChildren(
    element("header", { hidden: !message.title }, message.title ?? ""),
    element("main", {}, content(message)),
  ),
);

function content({ png, title, isLive }: ToPicturePage): HTMLElement {
  if (png) {
    return element("img", {
      src: `data:image/png;base64,${png}`,
      alt: "What the script has drawn",
    });
  }
  const text =
    title && !isLive
      ? "This run left no picture."
      : "A GrADS plot or WART map appears here whenever its script stops.";
  return element("p", {}, text);
}
