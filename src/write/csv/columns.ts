// Where a writer puts each field's cell.

import type { CsvPlan } from "../../layout/plan.ts";
import { headerFault, headingsOf, matchHeader, renameRepeats } from "../../read/csv/header_match.ts";
import { Row } from "../../read/csv/row.ts";
import { LineFinder } from "../../read/lines.ts";
import { Window } from "../../text/window.ts";
import { Conventions } from "../../values/conventions.ts";

export interface Columns {
  readonly names: readonly string[];
  /** By type index, the cell of each position. */
  readonly cellsByType: number[][];
}

/** For a layout with fields and a header. Without `names`, the fields come in their order. Throws a Fault. */
export function columnsOf(plan: CsvPlan, given?: readonly string[]): Columns {
  const headings = plan.types.map((type) => headingsOf(type));
  const names = given ?? (Array.isArray(plan.header) ? plan.header : undefined) ?? ownNames(plan);
  const unique = plan.renameDuplicates ? renameRepeats(names) : names;
  const { cellsByType, misses } = matchHeader(headings, unique, !given);
  if (misses.length > 0) throw headerFault(misses, unique);
  return { names, cellsByType };
}

function ownNames({ types }: CsvPlan): string[] {
  const headings = types.flatMap((type) => headingsOf(type));
  const names: (string | undefined)[] = [];
  for (const { column, names: [name] } of headings) if (column !== undefined) names[column] ??= name;
  let free = 0;
  for (const name of new Set(headings.filter(({ column }) => column === undefined).map(({ names }) => names[0]))) {
    while (names[free] !== undefined) free++;
    names[free] = name;
  }
  return Array.from(names, (name) => name ?? "");
}

/** Scans single lines whose numbers are spelled as a writer spells them. */
export class LoneRow extends Row {
  readonly #lines: LineFinder;
  readonly #merges: boolean;

  constructor(plan: CsvPlan, delimiter: string) {
    const lines = new LineFinder(plan.eol);
    super(plan, lines);
    this.delimiter = delimiter;
    this.#merges = plan.mergeDelimiters;
    this.#lines = lines;
    this.conventions = new Conventions(plan.fields, "");
    this.conventions.close();
    this.conventions.continental = false;
  }

  /** All that stands between the delimiters around a cell. */
  boundsOf(cell: number): [start: number, end: number] {
    const { delimiter, window: { text } } = this;
    // A quote stands as far after the cell's text as before it.
    if (this.#merges) return [this.indexOf(cell), this.ends[cell]! + this.starts[cell]! - this.indexOf(cell)];
    const endOf = (n: number) => n === this.length - 1 ? this.end : text.indexOf(delimiter, this.ends[n]);
    return [cell === 0 ? 0 : endOf(cell - 1) + delimiter.length, endOf(cell)];
  }

  scanText(text: string): this {
    const window = Window.of(text);
    this.#lines.watch(window);
    this.watch(window);
    this.scan(0);
    return this;
  }
}
