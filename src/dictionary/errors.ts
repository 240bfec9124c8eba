import { LayoutError } from "../spec/errors.ts";
import { showChoices } from "../text/show.ts";

/** A LayoutError whose place is a line of the dictionary instead of a key. */
export class DictionaryError extends LayoutError {
  constructor(line: number | undefined, problem: string) {
    super("", problem);
    this.message = `Cannot read dictionary${line === undefined ? "" : ` at line ${line}`}: ${problem}`;
  }
}

export function severalLines(line: number): DictionaryError {
  return new DictionaryError(line, "found a record that takes several lines; a layout reads each line by itself");
}

export function noPosition(line: number, name: string): DictionaryError {
  return new DictionaryError(line, `expected the columns or the width of ${JSON.stringify(name)}, found neither`);
}

export class NoSuchTable extends DictionaryError {
  constructor(names: readonly string[], wanted: string | undefined) {
    const found = wanted === undefined ? "several tables" : `no table ${JSON.stringify(wanted)}`;
    super(undefined, `found ${found}; set "table" (--table) to ${showChoices(names)}`);
  }
}
