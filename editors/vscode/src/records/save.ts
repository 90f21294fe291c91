import { chmod, chown, copyFile, realpath, rename, rm, stat } from "node:fs/promises";
import { randomUUID } from "node:crypto";
import { dirname, join } from "node:path";

/** Copies a file whole or not at all. One that is replaced keeps its mode and, if it may, its owner. */
export async function copyWhole(from: string, to: string): Promise<void> {
  const target = await realpath(to).catch(() => to);
  const original = await stat(target).catch(() => undefined);
  if (original && (original.mode & 0o222) === 0) {
    throw new Error(`${to} is read-only.`);
  }
  const draft = join(dirname(target), `.kruffy${randomUUID()}`);
  try {
    await copyFile(from, draft);
    if (original) {
      await chown(draft, original.uid, original.gid).catch(() => undefined);
      await chmod(draft, original.mode);
    }
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}
