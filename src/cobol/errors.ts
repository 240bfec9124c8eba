import { LayoutError } from "../spec/errors.ts";

/** The parts of a line, in the order in which they are read. */
export const STAGES = ["margin", "level", "entry"] as const;
export type Stage = typeof STAGES[number];

/** A LayoutError whose place is a line of the copybook instead of a key. */
export class CopybookError extends LayoutError {
  readonly line: number;
  readonly stage: Stage;

  constructor(line: number, problem: string, stage: Stage = "entry") {
    super("", problem);
    this.message = `Cannot read copybook at line ${line}: ${problem}`;
    this.line = line;
    this.stage = stage;
  }
}

/** A fault in the options, at a path such as `records.header.use`. */
export function optionError(path: string, problem: string): LayoutError {
  return new LayoutError(path && `options.${path}`, problem);
}
