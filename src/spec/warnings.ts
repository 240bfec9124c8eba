import { show } from "../text/show.ts";

/** What kind of guess a {@linkcode ReadWarning} reports. `docs/errors.md` names the key that settles each. */
export type WarningCode =
  | "blank-bytes"
  | "blank-line"
  | "century"
  | "column-names"
  | "decimal-mark"
  | "dialect"
  | "escape"
  | "header"
  | "layout"
  | "line-end"
  | "lines"
  | "path"
  | "quoted-rows"
  | "repeated-header"
  | "rule"
  | "short-line"
  | "time-zone"
  | "title";

/** Says that the input had two valid readings, and which was taken. */
export interface ReadWarning {
  /** The kind of guess. */
  readonly code: WarningCode;
  /** From 1, as in a `RecordError`. A warning about the layout or the whole input is at its first line. */
  readonly line: number;
  /** What was found, what was made of it, and the key that settles it. */
  readonly message: string;
}

/** A doubt about a layout that still loads. `path` is the key, as in a LayoutError. */
export type LayoutWarner = (code: WarningCode, path: string, problem: string) => void;

export function lineWarning(code: WarningCode, line: number, problem: string, unit = "line"): ReadWarning {
  return { code, line, message: `At ${unit} ${line}: ${problem}` };
}

export function layoutWarning(code: WarningCode, path: string, problem: string): ReadWarning {
  return { code, line: 1, message: `In the layout at ${show(path)}: ${problem}` };
}
