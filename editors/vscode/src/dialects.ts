import { contributes } from "../package.json";

/** Each is both a language id of VS Code and a dialect id of Kruffy. */
export const dialects = contributes.breakpoints.map(({ language }) => language);

/** The dialects whose scripts talk on a serial line. */
export const modemDialects = ["fido", "wais"];
