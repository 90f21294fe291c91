import { contributes } from "../package.json";

/** Each is both a language id of VS Code and a dialect id of Kruffy. */
export const dialects = contributes.breakpoints.map(({ language }) => language);
