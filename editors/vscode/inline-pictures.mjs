// Prints a Markdown file with each PNG picture in it as a data URL.

import { readFileSync } from "node:fs";
import { argv, stdout } from "node:process";

const page = readFileSync(argv[2], "utf8");
const inlined = (_link, path) => `](data:image/png;base64,${readFileSync(path, "base64")})`;
stdout.write(page.replace(/\]\(([^)]+\.png)\)/g, inlined));
