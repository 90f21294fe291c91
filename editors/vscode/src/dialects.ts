// Each name is both a language id of VS Code and a dialect id of Kruffy.

// Start of what is generated from the registry of dialects.
/** All dialects. */
// prettier-ignore
export const dialects = ["fido", "wais", "grads", "wart", "alephino", "grads-ctl", "chat"];
/** Those that can be run and debugged. */
// prettier-ignore
export const runnableDialects = ["fido", "wais", "grads", "wart", "alephino", "chat"];
/** Those whose scripts talk on a serial line. */
// prettier-ignore
export const modemDialects = ["fido", "wais", "chat"];
// End of what is generated.
