// Reads the records from one line on, and takes each apart as `flatrec view` does.

import { RecordError } from "../../mod.ts";
import { BatchFeed } from "../../src/io/batch_feed.ts";
import { createDecoder } from "../../src/io/decoder.ts";
import type { AnyLayout } from "../../src/print/any_layout.ts";
import type { TypedRow } from "../../src/print/table.ts";
import { type ViewedField, viewRecord } from "../../src/print/viewed_record.ts";
import type { DecoderSettings } from "../../src/read/decoder.ts";
import { chunksOf } from "./chunks.ts";
import type { Approach } from "./line_index.ts";
import { doubtOf, type Problem, problemsOf } from "./problems.ts";
import type { Row } from "./spec.ts";

export interface Line {
  number: number;
  /** A CSV record may go on over several lines. */
  lastNumber: number;
  /** A line that is `unread` comes after an error that left no way to go on, or has no layout to be read by. */
  kind: "record" | "header" | "skipped" | "unread";
  /** What stands at each position. It is empty for the later bytes of a character. */
  chars: readonly string[];
  /** Undefined for a line that is no record, or fits no type. */
  type: string | undefined;
  /** By their names in errors. */
  parts: ReadonlyMap<string, ViewedField>;
  /** Only a good record has one. */
  row?: Row;
  problems: Problem[];
  /** It cannot be judged until an earlier record is fixed. */
  isWaiting?: boolean;
}

export interface Records {
  lines: Line[];
  /** All that were met, in these lines or not. */
  problems: Problem[];
  /** Of the error that ended the reading. */
  failure: Problem[] | undefined;
  /** Why the reading ended. It is `far` if it gave up before the first line that was wanted. */
  end: "full" | "far" | "file" | "failure";
  lineCount: number;
  hasLines: boolean;
}

export interface Wanted extends Approach {
  from: number;
  /** It gives up on lines that lie far from where it begins. */
  isHasty: boolean;
  /** How many times the usual number of records to take. */
  pages?: number;
  signal?: AbortSignal | undefined;
}

const MOST_RECORDS = 100;
/** Fewer records are taken where they are wide, since each edit reads them again. */
const [LEAST_RECORDS, MOST_WORK] = [20, 150_000];
const MOST_CHARS = 40_000;
/** The second is more than the largest record, so that a file without line ends gets its error. */
const [HASTY_BYTES, BYTES_WITHOUT_RECORD] = [2 * 1024 * 1024, 20 * 1024 * 1024];
const ENOUGH = Symbol();

export async function recordsOf(
  layout: AnyLayout,
  { bytes, resumes, from, isHasty, pages = 1, signal }: Wanted,
): Promise<Records> {
  const found: Records = { lines: [], problems: [], failure: undefined, end: "file", lineCount: 0, hasLines: true };
  const { lines } = found;
  const lineOf = new WeakMap<RecordError, Line>();
  let [work, hasRecord] = [0, false];
  const isFull = () =>
    lines.length >= MOST_RECORDS * pages || (lines.length >= LEAST_RECORDS * pages && work > MOST_WORK * pages);

  const onRecord: DecoderSettings["onRecord"] = (raw, cursor, errors, earlier) => {
    const { window, record } = cursor;
    hasRecord = true;
    if (resumes && window.base + window.byteAt(record.start) >= resumes.offset) {
      cursor.advance(resumes.line - cursor.line);
      resumes = undefined;
    }
    if (cursor.line < from) return;
    if (isFull()) return void (found.end = "full");
    const { line: number, type, chars, parts } = viewRecord(raw, cursor, errors, earlier, MOST_CHARS);
    const line: Line = {
      number,
      lastNumber: number + ("breaks" in raw ? raw.breaks as number : 0),
      kind: "record",
      chars: chars.slice(0, MOST_CHARS),
      type: decoder.plan.tagged ? type : "",
      parts: new Map(parts.map((part) => [part.name, part])),
      problems: [],
    };
    work += chars.length + parts.length;
    lines.push(line);
    for (const error of errors) if (error.line >= number) lineOf.set(error, line);
  };
  function onError(error: RecordError): void {
    const line = lineOf.get(error) ?? lines.find(({ number }) => number === error.line);
    if (error.cause instanceof RecordError) return void (line && (line.isWaiting = true));
    if (error.line < from) return;
    const problems = problemsOf(error);
    line?.problems.push(...problems);
    if (line || found.end !== "full") found.problems.push(...problems);
  }
  function beforeChunk(given: number): void {
    signal?.throwIfAborted();
    if (isHasty && lines.length === 0 && given > (hasRecord ? HASTY_BYTES : BYTES_WITHOUT_RECORD)) found.end = "far";
    if (found.end !== "file") throw ENOUGH;
  }
  const onWarning = (warning: Parameters<typeof doubtOf>[0]) => found.problems.push(doubtOf(warning));
  // A fast path would take many records at once.
  const decoder = createDecoder(layout, { jit: false, onError, onWarning }, { fast: undefined, onRecord });
  const feed = new BatchFeed(chunksOf(bytes, beforeChunk), decoder);
  try {
    for (let batch, next = 0; (batch = await feed.next());) {
      for (const [n, row] of batch.rows.entries()) {
        const isRejected = (line: Line) => line.isWaiting || line.problems.length > 0;
        while (lines[next] && lines[next]!.number <= batch.line(n) && isRejected(lines[next]!)) next++;
        if (lines[next]?.number !== batch.line(n)) continue;
        lines[next++]!.row = decoder.plan.tagged ? (row as TypedRow).record : row as Row;
      }
    }
  } catch (thrown) {
    if (thrown instanceof RecordError) {
      if (found.end === "file") [found.end, found.failure] = ["failure", problemsOf(thrown)];
    } else if (thrown !== ENOUGH) throw thrown;
  }
  return { ...found, lineCount: decoder.status.lineCount, hasLines: decoder.status.hasLines };
}
