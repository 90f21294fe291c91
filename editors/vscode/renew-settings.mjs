// Writes the settings of a run, given as JSON, into package.json. The docs' tests call this.

import { readFileSync, writeFileSync } from "node:fs";
import { argv } from "node:process";

const settings = JSON.parse(argv[2]);
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const { configuration, debuggers } = manifest.contributes;
const launch = debuggers[0].configurationAttributes.launch;
const { program, test, case: testCase, cwd, dialect, stopOnEntry } = launch.properties;

const forAnyScript = { cwd, stopOnEntry, ...settings };
launch.properties = { program, test, case: testCase, dialect, ...forAnyScript };
configuration.properties["kruffy.launch"].properties = forAnyScript;
writeFileSync("package.json", JSON.stringify(manifest, null, 2) + "\n");
