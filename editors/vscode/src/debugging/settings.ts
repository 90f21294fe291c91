import { type ConfigurationScope, workspace } from "vscode";

/** The launch settings that the extension itself looks at. The adapter knows more. */
export interface LaunchSettings {
  program?: string;
  test?: string;
  cwd?: string;
  dialect?: string;
  args?: string[];
  entry?: string;
  port?: string | string[];
  baud?: number;
  framing?: string;
  flow?: string;
  peer?: string;
  sandbox?: boolean;
  records?: string;
  out?: string;
  diff?: boolean;
  grads?: string;
  noDebug?: boolean;
}

/** The setting `kruffy.launch`, which holds for runs with no launch.json. */
export function configuredLaunch(scope: ConfigurationScope): LaunchSettings {
  return workspace.getConfiguration("kruffy", scope).get<LaunchSettings>("launch") ?? {};
}
