// What `kruffy test --format json` prints. Lines and columns count from 1.

export interface Report {
  files: FileReport[];
  coverage: ScriptCoverage[];
}

export interface FileReport {
  path: string;
  error: string | null;
  cases: { name: string; line: number; outcome: Outcome | null }[];
}

export interface Outcome {
  seconds: number;
  failure: string | null;
  differences: { what: string; expected: string; actual: string }[];
}

export interface ScriptCoverage {
  path: string;
  statements: { line: number; column: number; runs: number; branches: [number, number] | null }[];
}
