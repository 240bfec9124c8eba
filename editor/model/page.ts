// What the editor shows of a file: a stretch of its lines, be they records or not.

import { planOf } from "../../src/layout/define.ts";
import type { LineIndex } from "./line_index.ts";
import type { Problem } from "./problems.ts";
import { type Line, type Records, recordsOf, type Wanted } from "./records.ts";
import { hasHeader, layoutOf, type Spec, withKeys } from "./spec.ts";

export interface Page {
  file: File;
  spec: Spec;
  lines: Line[];
  /** Every error and warning in these lines. */
  problems: Problem[];
  /** Of the error that ended the reading. */
  failure: Problem[] | undefined;
  /** The wanted line lies beyond what the index covers, so nothing is shown. */
  isFar: boolean;
  isLast: boolean;
  /** Records before these were left out, so order and totals have not been checked. */
  isOutOfContext: boolean;
  /** Otherwise the numbers are those of records. */
  hasLines: boolean;
}

export interface PageRequest {
  file: File;
  spec: Spec;
  /** Past the end of the file, its last lines are shown. */
  from: number;
  index: LineIndex;
  signal?: AbortSignal;
}

const LAST_LINES = 20;
const MOST_LINES_PER_RECORD = 5;
/** These are found only by reading all that came before. */
const NEEDS_CONTEXT = /^(order|next|padding|total|sequence|unchecked|ascending|orphan)$/;

/** Takes each line whole, or each record where there are no lines. */
function plainSpec(spec: Spec): Spec {
  const { encoding, eol, skipBytes, unit, tabStops, framing, rdw, length } = spec;
  const fields = { text: { width: "rest", trim: "none" } };
  const frames = framing === "rdw"
    ? { framing, rdw }
    : framing === "fixed"
    ? { framing, length: length ?? 80 }
    : { eol, tabStops };
  const plain = withKeys<Spec>({ format: "fixed", skipBlankLines: false }, {
    fields,
    encoding,
    skipBytes,
    unit,
    ...frames,
  });
  return layoutOf(plain) ? plain : { format: "fixed", fields } as Spec;
}

export async function pageOf(request: PageRequest): Promise<Page> {
  const { file, spec, from, index, signal } = request;
  const layout = layoutOf(spec);
  const wanted: Wanted = { ...index.approach(file, from), from, isHasty: !index.covers(from), signal };
  const read = layout && await recordsOf(layout, wanted);
  const plan = layout && planOf(layout);
  const isFar = read?.end === "far" && from > 1;
  // Only a plain line can lie between records, and only there is it known where lines begin.
  const goesByLines = plan?.format === "csv" ? !(plan.hasParts && wanted.resumes) : read?.hasLines && !plan!.binary;
  const needsPlain = !isFar && (goesByLines || !read?.lines.length);
  const plain = needsPlain
    ? await recordsOf(layoutOf(plainSpec(spec))!, { ...wanted, pages: plainPages(read, from) })
    : undefined;
  const lines = withOtherLines(read, plain?.lines ?? [], spec);

  const { lineCount } = plain ?? read!;
  if (lines.length === 0 && !isFar && from > 1) {
    return pageOf({ ...request, from: Math.max(Math.min(lineCount, from) - LAST_LINES, 1) });
  }
  const isOutOfContext = !!wanted.resumes;
  const isSure = ({ reason }: Problem) => !isOutOfContext || !NEEDS_CONTEXT.test(reason);
  for (const line of lines) line.problems = line.problems.filter(isSure);
  lines.find(({ number }) => number === read?.failure?.[0]?.line)?.problems.push(...read!.failure!);
  const last = lines.at(-1)?.lastNumber ?? Infinity;
  const isShown = ({ line }: Problem) => line >= from && line <= last + 1;
  return {
    file,
    spec,
    lines,
    problems: [...read?.problems.filter(isSure).filter(isShown) ?? [], ...read?.failure ?? []],
    failure: read?.failure,
    isFar,
    isLast: read?.end !== "full" && (plain ?? read!).end !== "full",
    isOutOfContext,
    hasLines: (read ?? plain!).hasLines,
  };
}

/** Enough to reach past the last record, within bounds. */
function plainPages(read: Records | undefined, from: number): number {
  if (!read?.lines.length) return 1;
  const span = (read.end === "file" ? read.lineCount : read.lines.at(-1)!.lastNumber) - from + 2;
  return Math.min(Math.max(span / read.lines.length, 1), MOST_LINES_PER_RECORD);
}

/** Adds the lines that no record takes. */
function withOtherLines(read: Records | undefined, plain: readonly Line[], spec: Spec): Line[] {
  const records = read?.lines ?? [];
  const lastRead = read?.end === "failure" ? read.failure![0]!.line - 1 : read ? Infinity : 0;
  const lastShown = read?.end === "full" ? records.at(-1)!.number : Infinity;
  const others = plain.filter(({ number }) =>
    number <= lastShown && !records.some((record) => record.number <= number && number <= record.lastNumber)
  ).map(({ number, chars }): Line => {
    const kind = number <= lastRead ? "skipped" : "unread";
    return { number, lastNumber: number, kind, chars, type: undefined, parts: new Map(), problems: [] };
  });
  if (hasHeader(spec) && !Array.isArray(spec.header) && plain[0]?.number === 1 && records[0]) {
    const before = records[0].number - Number(spec.skipLinesAfterHeader ?? 0);
    const header = others.findLast(({ number, chars }) => number < before && chars.length > 0);
    if (header) header.kind = "header";
  }
  return [...records, ...others].sort((a, b) => a.number - b.number);
}

/** With the errors that a check of the whole file found in these lines, some of which no part of the file shows. */
export function withChecked(page: Page, checked: ReadonlyMap<number, Problem[]>): Page {
  const lines = page.lines.map((line) => {
    const problems = checked.get(line.number)?.filter(({ type }) => type === undefined || type === line.type);
    return problems?.length ? { ...line, problems } : line;
  });
  return { ...page, lines };
}

/** In the order that the lines have them. */
export function typesFound({ lines }: Page): string[] {
  return [...new Set(lines.flatMap(({ type }) => type ?? []))];
}
