import type { Picture } from "../src/debugging/events";
import { element, listen } from "./dom";
import "./picture.css";

listen(({ png }: Picture) =>
  document.body.replaceChildren(
    png
      ? element("img", { src: `data:image/png;base64,${png}`, alt: "What the script has drawn" })
      : element("p", {}, "A GrADS plot or WART map appears here whenever its script stops."),
  ),
);
