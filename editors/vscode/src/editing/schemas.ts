import { type Extension, Uri } from "vscode";

/**
 * TOML extensions read `tomlValidation` from the loaded manifests, and take only absolute
 * addresses, which a package cannot know before it is installed.
 */
export function locateSchemas(extension: Extension<unknown>): void {
  const schemas: { url: string }[] = extension.packageJSON.contributes.tomlValidation;
  for (const schema of schemas) {
    schema.url = Uri.joinPath(extension.extensionUri, schema.url).toString();
  }
}
