import { LayoutError } from "../spec/errors.ts";

/** A LayoutError whose place is a line of the copybook instead of a key. */
export class CopybookError extends LayoutError {
  readonly line: number;

  constructor(line: number, problem: string) {
    super("", problem);
    this.message = `Cannot read copybook at line ${line}: ${problem}`;
    this.line = line;
  }
}

/** A fault in the options, at a path such as `records.header.use`. */
export function optionError(path: string, problem: string): LayoutError {
  return new LayoutError(path && `options.${path}`, problem);
}
