// The pages that a rule's name leads to. They come from `kruffy explain`, so they need no network
// and always fit the program in use. The manifest has them open as rendered Markdown.

import { posix } from "node:path";
import { type Disposable, type Uri, workspace } from "vscode";
import type { Program } from "../program";

const SCHEME = "kruffy-rule";
/** The server adds `NAME.md`. */
export const RULE_PAGES = `${SCHEME}:/`;

export function serveRulePages(program: Program): Disposable {
  return workspace.registerTextDocumentContentProvider(SCHEME, {
    async provideTextDocumentContent(uri: Uri): Promise<string> {
      const rule = posix.basename(uri.path, ".md");
      const { status, stdout, stderr } = await program.run(["explain", "--", rule]);
      if (status !== 0) {
        throw new Error(stderr.trim());
      }
      return stdout;
    },
  });
}
