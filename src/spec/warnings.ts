import type { Advice, WarningCode } from "./reasons.ts";

/** Says that the input could mean two things, and which was taken. */
export interface ReadWarning {
  /** The kind of guess. */
  readonly code: WarningCode;
  /** From 1, as in a `RecordError`. A warning about the layout or the whole input is at its first line. */
  readonly line: number;
  /** What was found, what was made of it, and the key to set. */
  readonly message: string;
  /** The keys of the layout that the message advises. */
  readonly advice: readonly Advice[];
}

/**
 * A doubt about a layout that still loads. `path` is the key, as in a LayoutError. Under `strict` it is one, unless
 * the layout `loadsUnderStrict`, as it must if a release has loaded it so.
 */
export type LayoutWarner = (code: WarningCode, path: string, problem: string, loadsUnderStrict?: boolean) => void;
