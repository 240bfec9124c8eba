import type { Source } from "../io/source.ts";
import { defineLayout } from "../layout/define.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { NEEDS_WIDTHS } from "./aligned/doubts.ts";
import { countErrors, finish, type Finished } from "./finish.ts";
import { chooseDraft, lacksLineEnds } from "./format.ts";
import { commonest, isMoment, share } from "./kinds.ts";
import { type Sample, type TailReader, tailReader, takeSample } from "./sample.ts";
import { attempt } from "./trial.ts";

const SHORTEST_RECORD = 10;

/** Options for {@linkcode infer}. */
export interface InferOptions {
  /** The file's encoding, as in a layout. Default: detected or, for a legacy code page, guessed. */
  readonly encoding?: string | undefined;
}

/** What {@linkcode infer} found. */
export interface Inference {
  /** Plain data for `defineLayout` or a layout file. It describes the majority of the sample's rows. */
  spec: LayoutSpec;
  /** A sentence for each guess to check, and for the lines that the layout skips. */
  notes: string[];
  /** Those of the notes that a person should check. */
  doubts: string[];
}

/**
 * Works out a layout from the first MiB of a CSV or fixed-width file, and then cancels the source.
 *
 * A blank name becomes `column3`, a repeated one `n_2`, and `2024` becomes `_2024`. A sum that is shaped like a row is
 * read as one, and the rows of a second table are errors; each has a doubt. A file that is UTF-8 but for a few bytes
 * stays UTF-8, and those lines are errors.
 *
 * In CSV, each candidate dialect is scored by how regular its rows and their values are:
 *
 * - The delimiters are `,` `;` tab `|` `||` `│` `~` `^` `#` `:` a space, U+0001 and U+001F, or what a `sep=` line says.
 * - One stray quote among 20 or more rows is an error on its line. More of them turn quoting off, with a doubt.
 * - Where a header has one name too few, as R writes it, the values say which column lacks a name.
 * - Where most rows differ in length, `lengthCheck` is off, with a doubt.
 *
 * In aligned text, a header or a ruler says which gaps are spaces within a value, and shows empty columns. Positions
 * count characters, unless the lines line up better in bytes or graphemes, and tabs go to stops 8 apart. The gap before
 * a right-aligned column belongs to that column, so a number wider than any in the sample keeps its sign. Values that
 * do not line up are read as CSV with `mergeDelimiters`.
 *
 * | Values | Field |
 * | --- | --- |
 * | `456.50 Cr`; `inf`; `0.25-104`; `１２３` | `positive` and `negative`; `nonFinite`; `exponent`; `fullWidth` |
 * | `3 févr. 2025`; `24:00`; `46402` under the name of a date | `locale`; `endOfDay`; `serial`, with a doubt |
 * | `="00123"`; `""` beside an empty cell | `formulaText`; `quotedNulls` |
 * | `1001.0` in every id | `int` |
 * | `-99.99` far from the other numbers | A number, with a doubt that names `nulls` |
 * | `3,4` or `101,102` where it may be a list | A number, with a doubt |
 * | `11-02-33` | Text under a name such as `sort code`; else a date, with a doubt |
 * | `2.07714E+16` among long ids, or under the name of one | Text, with a doubt |
 * | `00420`, `008.45`, `+4930123456`, `12E3`, `5%`, `3:07` | Text |
 * | Digits under a name such as `zip`, `phone` or `code`; 16 or more digits, all one length | Text |
 * | `03/04/2024` with no value that says which is the day | As the file's other dates; day first with dots; otherwise text |
 * | `1,234` with no value that says which mark it is | As the file's other numbers; else thousands between commas, a fraction between semicolons, and otherwise text |
 * | `1.234`, likewise | As the file's other numbers; else text between semicolons, and otherwise a fraction |
 *
 * Where the file is longer than the sample, a column whose numbers all have the same five or more digits stays text.
 *
 * @param source Anything that `read` takes.
 * @param options What is already known of the file.
 * @returns The layout's spec, and notes on what is uncertain.
 * @throws {RecordError} If the source is empty or not text, or the sample has no line end.
 * @throws {LayoutError} If `encoding` is unknown.
 *
 * @example A table with a header line
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { infer } from "@flatrec/flatrec/infer";
 *
 * const { spec } = await infer(["qty  item\n", "  4  hex bolt\n", "120  nut\n"]);
 *
 * assertEquals(spec.fields, { qty: { start: 1, width: 5, type: "int" }, item: { start: 6, width: "rest" } });
 * ```
 */
export function infer(source: Source, options: InferOptions = {}): Promise<Inference> {
  return inferWithTail(source, options, tailReader(source));
}

/** For callers that can reach the end of a source that is only a stream here. */
export async function inferWithTail(source: Source, options: InferOptions, readTail: TailReader): Promise<Inference> {
  const { encoding } = options;
  if (encoding !== undefined) defineLayout({ format: "csv", encoding });
  const sample = await takeSample(source, encoding, readTail);
  const draft = await chooseDraft(sample);
  const finished = draft && await finish(draft, sample);
  const found = finished && draft.isOneDenseColumn
    ? finished
    : await asRecords(finished ?? await wholeLines(sample), sample);
  const partial = `Only the first ${sample.lines.length - 1} lines were sampled; later ones may not fit`;
  const doubts = [...sample.doubts, ...found.doubts];
  return { spec: found.spec, notes: [...found.notes, ...doubts, ...sample.complete ? [] : [partial]], doubts };
}

/** A single column without a name, of one length and with runs of digits, is most often records whose values touch. */
async function asRecords(found: Finished, { bytes, lines, keys }: Sample): Promise<Finished> {
  const [field, other] = Object.values(found.spec.fields!);
  if (other) return found;
  const filled = lines.filter((line) => line !== "");
  const width = commonest(filled.map(({ length }) => length));
  const hasWidth = ({ length }: string) => length === width;
  // A header or trailer record may be shorter. A year in a column's name does not make it one.
  const isEdge = (line: string, n: number) =>
    line.length < width && (n === 0 ? /\d{5}/.test(line) : n === filled.length - 1);
  const body = filled.filter((line, n) => !isEdge(line, n));
  const isRecord = (line: string) => field!.type ? /\d{8}/.test(line) : /\d{3}/.test(line) && !isOneValue(line);
  const opensWithRecord = width >= SHORTEST_RECORD && hasWidth(body[0]!) && /\d/.test(body[0]!);
  if (!opensWithRecord || share(body, hasWidth) < 0.9 || share(body, isRecord) < 0.6) return found;
  const doubt = `Each line may hold values with no blank between them; ${NEEDS_WIDTHS}`;
  if (field!.type || found.spec.format !== "csv") return { ...found, doubts: [doubt, ...found.doubts] };
  const spec: LayoutSpec = { format: "fixed", ...keys, fields: { line: { start: 1, width } } };
  return { spec, notes: [], doubts: [doubt, ...countErrors((await attempt(bytes, spec)).errors)] };
}

/** A date, a hash, an address, or a code with its own separators. */
function isOneValue(line: string): boolean {
  return isMoment(line) || /^(?=.*[a-f])[-\da-f]+$|^"|[@:]|^\w{1,8}(?:[-./]\w{1,8})+$/.test(line);
}

async function wholeLines(sample: Sample): Promise<Finished> {
  const spec: LayoutSpec = { format: "fixed", ...sample.keys, fields: { line: { start: 1, width: "rest" } } };
  const { errors } = await attempt(sample.bytes, spec);
  const fatal = errors.find(({ code }) => code !== "encoding" || !sample.strayBytes);
  if (fatal) throw fatal;
  const doubt = lacksLineEnds(sample)
    ? 'The file is one long line, and is read whole; records without line ends need "framing": "fixed" and a length'
    : "No columns fit every line, so each line is read whole";
  return { spec, notes: [], doubts: [doubt, ...countErrors(errors)] };
}
