// Finds an upload's header, and the keys that make the engine take that line for it.

import { planOf } from "../layout/define.ts";
import type { CsvPlan } from "../layout/plan.ts";
import { freeDelimiters, MOST_TITLE_LINES } from "../read/csv/dialect.ts";
import { RecordError } from "../spec/errors.ts";
import { Fault } from "../spec/fault.ts";
import type { CsvSpec } from "../spec/layout.ts";
import { lineWarning, recordError } from "../spec/messages.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import { isNumberType } from "../values/field.ts";
import { withoutGuard } from "../values/formula_guard.ts";
import { countNames } from "./mapping.ts";
import { firstRows, type Table, type TextRow } from "./table.ts";
import type { Target } from "./target.ts";

/** The column that `writeRejects` adds. Its file is known by it. */
export const FAULTS_HEADER = "Import errors";

const ROWS_SHOWN = 10;

/** The keys that say how lines are cut into cells. */
const CUTTING =
  /^(delimiter|quote|escape(OnlyQuotes|Sequences)?|multiline|mergeDelimiters|maxCells|trailingDelimiter)$/;
/** Those that say which lines there are. */
const LINES = /^(encoding|eol|comment|skipPattern|skipLines)$/;

export interface Head {
  /** As they were typed. Without a header, each is empty. */
  readonly headers: string[];
  readonly rows: string[][];
  /** The target's, with what the file has shown. */
  readonly spec: CsvSpec;
  readonly isOfRejects: boolean;
  readonly warnings: ReadWarning[];
}

/** A spec for rows of text, cut as by the given one. */
export function cellsSpec(spec: CsvSpec, alsoKept?: RegExp): CsvSpec {
  const kept = Object.entries(spec).filter(([key]) => CUTTING.test(key) || alsoKept?.test(key));
  const { trim } = spec.defaults ?? {};
  return { ...Object.fromEntries(kept), format: "csv", header: false, ...trim && { defaults: { trim } } };
}

export function readHead(table: Table, target: Target): Head {
  const { guess } = table;
  const warnings = guess ? [lineWarning(guess.doubt, 1)] : [];
  let spec: CsvSpec = { ...target.spec, ...guess && { encoding: guess.encoding } };
  const delimiters = spec.delimiter || table.isSheet
    ? [spec.delimiter ?? ","]
    : freeDelimiters(planOf(spec) as CsvPlan);
  const rowsBy = (keys: Partial<CsvSpec>, count: number) =>
    firstRows(table, { ...cellsSpec(spec, LINES), ...keys }, count);

  const rejects = delimiters.flatMap((delimiter) => rowsBy({ delimiter, skipLines: 0 }, 1))
    .find(({ cells }) => cells.includes(FAULTS_HEADER));
  if (rejects) {
    const none = { skipLines: rejects.line - 1, skipLinesAfterHeader: 0, skipTrailingLines: 0 };
    spec = { ...spec, ...none, delimiter: rejects.delimiter, header: true, escapeFormulas: "round-trip" };
  } else if ((spec.header ?? true) === true) {
    const count = spec.skipLines === undefined && !spec.strict ? MOST_TITLE_LINES + 1 : 1;
    const { header, above, names } = findHeader(
      table,
      target,
      spec,
      delimiters.map((delimiter) => rowsBy({ delimiter }, count)),
    );
    const skipLines = header.line - 1;
    // In a single column of numbers, a comma is a decimal or group mark.
    const [only, other] = target.leaves.values();
    const isNumbers = header.cells.length === 1 && only && !other && isNumberType(only.slot.field!.type);
    spec = { ...spec, delimiter: spec.delimiter ?? (isNumbers ? "\t" : header.delimiter), skipLines };
    // A line as wide as the table may be a row of it. Two names outweigh two cells.
    const width = names === 0 ? 1 : Math.max(usedCells(header.cells), names > 1 ? 3 : 1);
    if (above.some(({ cells }) => usedCells(cells) >= width)) {
      const doubt = new Fault("title", `took the lines above line ${header.line} for a title`);
      warnings.push(lineWarning(doubt.advise(`"skipLines": ${skipLines} says so`, { skipLines }), above[0]!.line));
    }
  }

  const { header = true, skipLinesAfterHeader = 0 } = spec;
  const rows = rowsBy({}, ROWS_SHOWN + 1 + skipLinesAfterHeader).map(({ cells }) =>
    rejects ? cells.map((cell) => withoutGuard(cell)!) : cells
  );
  const headers = header === true
    ? rows.splice(0, 1 + skipLinesAfterHeader)[0]!
    : header || rows[0]?.map(() => "") || [];
  return { headers: [...headers], rows: rows.slice(0, ROWS_SHOWN), spec, isOfRejects: !!rejects, warnings };
}

export function usedCells(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** The line that the engine would take without fields, unless another has more of the target's names. */
function findHeader(
  table: Table,
  target: Target,
  spec: CsvSpec,
  byDelimiter: TextRow[][],
): { header: TextRow; above: TextRow[]; names: number } {
  const lines = byDelimiter.map((rows) => rows.filter((row) => usedCells(row.cells) > 0));
  if (lines[0]!.length === 0) {
    const found = table.isWhole ? "no text" : "none that ends in the first MiB";
    throw recordError("parse", new Fault("header", ["a header", found]), { line: 1 });
  }
  const byShape = headerByShape(table, spec, lines);
  let header = byShape instanceof RecordError ? undefined : byShape;
  let most = header ? countNames(target, header.cells) : 0;
  for (const rows of lines) {
    for (const row of rows) {
      const names = countNames(target, row.cells);
      // Further down, one name may be a value, such as "email" in a column of ways to reach someone.
      const isEnough = row === rows[0] || names > 1 || target.leaves.size === 1;
      if (names > most && isEnough) [header, most] = [row, names];
    }
  }
  if (!header) throw byShape;
  const above = lines.find((rows) => rows.includes(header))!.filter(({ line }) => line < header.line);
  return { header, above, names: most };
}

function headerByShape(table: Table, spec: CsvSpec, lines: TextRow[][]): TextRow | RecordError {
  const untyped = {
    ...cellsSpec(spec, LINES),
    header: true,
    duplicateHeaders: "rename",
    emptyHeaders: "number",
  } as const;
  let titleLines = 0;
  try {
    const [first] = firstRows(table, untyped, 1, ({ code, advice }) => {
      if (code === "title") titleLines = advice[0]!.value as number;
    });
    const widest = lines.toSorted((a, b) => (b[0]?.cells.length ?? 0) - (a[0]?.cells.length ?? 0))[0]!;
    const rows = lines.find((rows) => rows[0]?.delimiter === first?.delimiter) ?? widest;
    return rows.find(({ line }) => line > titleLines) ?? rows[0]!;
  } catch (caught) {
    if (caught instanceof RecordError) return caught;
    throw caught;
  }
}
