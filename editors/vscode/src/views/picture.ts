import type { Disposable, Uri } from "vscode";
import type { Picture } from "../debugging/events";
import type { Run } from "../debugging/runs";
import { inBackground } from "../log";
import { Panel } from "./panel";

/** The GrADS plot or WART map, as it is at each stop and at the end. */
export class PictureView implements Disposable {
  private readonly panel: Panel<Picture>;
  private picture: Picture = { png: null };

  constructor(extension: Uri) {
    this.panel = new Panel(extension, {
      title: "Picture",
      name: "picture",
      command: "kruffy.showPicture",
      loaded: () => this.panel.post(this.picture),
    });
  }

  follow(run: Run): void {
    let wasOffered = false;
    const show = (picture: Picture) => {
      this.picture = picture;
      this.panel.post(picture);
      if (picture.png && !wasOffered) {
        wasOffered = true;
        this.panel.offer();
      }
    };
    run.on("stopped", () => inBackground(run.request<Picture>("picture").then(show)));
    run.on("kruffy/picture", show);
  }

  dispose(): void {
    this.panel.dispose();
  }
}
