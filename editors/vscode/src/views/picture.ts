import type { Disposable, Uri } from "vscode";
import type { Picture } from "../debugging/events";
import type { Run } from "../debugging/runs";
import { inBackground } from "../log";
import type { ToPicturePage } from "./messages";
import { Panel } from "./panel";

/** The latest run's GrADS plot or WART map, as it is at each stop and at the end. */
export class PictureView implements Disposable {
  private readonly panel: Panel<ToPicturePage>;
  private run: Run | undefined;
  private picture: Picture = { png: null };

  constructor(extension: Uri) {
    this.panel = new Panel(extension, {
      title: "Picture",
      name: "picture",
      command: "kruffy.showPicture",
      loaded: () => this.post(),
    });
  }

  follow(run: Run): void {
    this.run = run;
    this.picture = { png: null };
    this.post();
    let wasOffered = false;
    const show = (picture: Picture) => {
      // An earlier run may still be going.
      if (this.run !== run) {
        return;
      }
      this.picture = picture;
      this.post();
      if (picture.png && !wasOffered) {
        wasOffered = true;
        this.panel.offer();
      }
    };
    run.on("stopped", () => inBackground(run.request<Picture>("picture").then(show)));
    run.on("kruffy/picture", show);
    run.on("ended", () => this.post());
  }

  dispose(): void {
    this.panel.dispose();
  }

  private post(): void {
    const title = this.run?.title ?? null;
    this.panel.post({ ...this.picture, title, isLive: this.run?.isLive ?? false });
  }
}
