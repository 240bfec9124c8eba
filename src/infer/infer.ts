import type { Source } from "../io/source.ts";
import { defineLayout } from "../layout/define.ts";
import type { FieldSpec } from "../spec/field.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { draftCsv } from "./csv.ts";
import { declaredDelimiter, findDelimiter, isUsualDelimiter, type Reading } from "./dialect.ts";
import { type Column, countCharacters, type Draft } from "./draft.ts";
import { draftFixed } from "./fixed.ts";
import { share } from "./kinds.ts";
import { cannotInfer, type Sample, takeSample } from "./sample.ts";
import { attempt } from "./trial.ts";
import { chooseTypes } from "./types.ts";

/** Options for {@linkcode infer}. */
export interface InferOptions {
  /** The file's encoding, as in a layout. Default: detected or, for a legacy code page, guessed. */
  readonly encoding?: string | undefined;
}

/** What {@linkcode infer} found. */
export interface Inference {
  /** Plain data for `defineLayout` or a layout file. It reads the sample without error. */
  spec: LayoutSpec;
  /** A sentence for each guess to check, and for the lines that the layout passes over. */
  notes: string[];
}

/**
 * Works out a layout from the first MiB of a CSV or fixed-width file, and then cancels the source.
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
export async function infer(source: Source, options: InferOptions = {}): Promise<Inference> {
  const { encoding } = options;
  if (encoding !== undefined) defineLayout({ format: "csv", encoding });
  const sample = await takeSample(source, encoding);
  const draft = await chooseDraft(sample);
  const { spec, notes } = (draft && await finish(draft, sample)) ?? await wholeLines(sample);
  const partial = `Only the first ${sample.lines.length - 1} lines were sampled; later ones may not fit`;
  return { spec, notes: [...sample.notes, ...notes, ...sample.complete ? [] : [partial]] };
}

async function chooseDraft(sample: Sample): Promise<Draft | undefined> {
  const reading = await findDelimiter(sample);
  const asCsv = () => draftCsv(sample, reading?.dialect.delimiter ?? ",");
  if (declaredDelimiter(sample) || (reading && isPlainlyCsv(reading))) return await asCsv();
  if (!reading && lacksLineEnds(sample)) return undefined;
  const fixed = await draftFixed(sample);
  if (reading) return fitsBetter(fixed, reading) ? fixed : await asCsv();
  const isPhrases = sample.lines.length < 10 && !/\d|\t| {2}/.test(sample.text);
  if (fixed && fixed.columns.length > 1 && !isPhrases) return fixed;
  // One column of values is a CSV file, unless nothing but its width gives it a shape.
  const lengths = new Set(sample.lines.filter((line) => line !== "").map((line) => line.length));
  const padded = share(sample.lines, (line) => /\S {2,}\S|\d{20}/.test(line)) >= 0.3;
  return padded || (lengths.size === 1 && [...lengths][0]! > 20) ? fixed : await asCsv();
}

function lacksLineEnds({ lines }: Sample): boolean {
  return lines[0]!.length > 400 && lines.slice(1).every((line) => line === "");
}

/** Alignment leaves runs of blanks inside what a delimiter would make one cell. */
function paddedShare({ rows }: Reading): number {
  return share(rows, (cells) => cells.some((cell) => /\S {2,}\S/.test(cell)));
}

function isPlainlyCsv(reading: Reading): boolean {
  const { dialect, consistency, rows, width } = reading;
  if (!isUsualDelimiter(dialect.delimiter) || consistency < 0.9) return false;
  if (dialect.delimiter === "\t") return consistency === 1 || !rows.some((cells) => cells.includes(""));
  return rows[0]!.length === width && paddedShare(reading) < 0.3;
}

/** Whether the aligned columns explain the file better than the delimiter does. */
function fitsBetter(fixed: Draft | undefined, reading: Reading): boolean {
  const count = fixed?.columns.length ?? 0;
  const { dialect: { delimiter }, consistency, width, rows } = reading;
  const padded = paddedShare(reading) >= 0.3;
  // Blanks and tabs that align come in runs, which make empty cells.
  const hasRuns = /\s/.test(delimiter) && rows.some((cells) => cells.slice(0, -1).includes(""));
  if (count < 2) return false;
  if (!isUsualDelimiter(delimiter)) return count >= width || padded || hasRuns;
  if (delimiter === "\t" && hasRuns) return count <= width && share(fixed!.columns, isFilled) === 1;
  return padded ? count >= width || consistency < 0.6 : consistency < 0.6 && count > width;
}

function isFilled({ cells }: Column): boolean {
  return share(cells, (cell) => cell !== "" && !cell.includes("  ")) >= 0.9;
}

/** Adds the types. Gives nothing unless the layout reads the sample without error and keeps every character. */
async function finish(draft: Draft, sample: Sample): Promise<Inference | undefined> {
  const { columns, cutAt } = draft;
  if (columns.length > LIMITS.fields) {
    throw cannotInfer("limit", `expected at most ${LIMITS.fields} columns, found ${columns.length}`);
  }
  const withFields = (keys: (i: number) => FieldSpec): LayoutSpec => {
    const fields = columns.map(({ name, place }, i) => [name, { ...place, ...keys(i) }]);
    return { ...draft.spec, fields: Object.fromEntries(fields) };
  };
  const check = async (spec: LayoutSpec) => {
    const { rows, errors } = await attempt<Record<string, string | null>>(sample.bytes, spec);
    return { rows, errors: errors.filter(({ line }) => line < cutAt) };
  };
  const asText = await check(withFields(() => ({})));
  const kept = countCharacters(asText.rows.flatMap((row) => Object.values(row).map((text) => text ?? "")));
  if (asText.errors.length > 0 || kept !== draft.characters) return undefined;

  const delimiter = draft.spec.format === "csv" ? draft.spec.delimiter : undefined;
  const choices = chooseTypes(columns, { delimiter, complete: sample.complete });
  for (;;) {
    const spec = withFields((i) =>
      ({ ...choices[i]!.field, ...choices[i]!.field.type && columns[i]!.typed }) as FieldSpec
    );
    const { errors } = await check(spec);
    const notes = choices.flatMap(({ note }, i) => note ? [`Field ${show(columns[i]!.name)} ${note}`] : []);
    if (errors.length === 0) return { spec, notes: [...draft.notes, ...notes] };
    const refused = new Set(errors.map(({ field }) => field));
    const typed = columns.flatMap(({ name }, i) => refused.has(name) && choices[i]!.field.type ? [i] : []);
    if (typed.length === 0) return undefined;
    for (const i of typed) choices[i] = { field: {} };
  }
}

async function wholeLines(sample: Sample): Promise<Inference> {
  const spec: LayoutSpec = { format: "fixed", ...sample.keys, fields: { line: { start: 1, width: "rest" } } };
  const { errors } = await attempt(sample.bytes, spec);
  if (errors[0]) throw errors[0];
  const note = lacksLineEnds(sample)
    ? 'The file is one long line, and is read whole; records without line ends need "framing": "fixed" and a length'
    : "No columns fit every line, so each line is read whole";
  return { spec, notes: [note] };
}
