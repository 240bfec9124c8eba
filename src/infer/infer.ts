import type { Source } from "../io/source.ts";
import { defineLayout } from "../layout/define.ts";
import type { FieldSpec } from "../spec/field.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { show } from "../text/show.ts";
import { doubtAlignment } from "./aligned/doubts.ts";
import { countCharacters, type Draft } from "./draft.ts";
import { chooseDraft, lacksLineEnds } from "./format.ts";
import { type Sample, takeSample } from "./sample.ts";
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

/** Adds the types. Gives nothing unless the layout reads the sample without error and keeps every character. */
async function finish(draft: Draft, sample: Sample): Promise<Inference | undefined> {
  const { columns, cutAt } = draft;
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
    if (errors.length === 0) return { spec, notes: [...draft.notes, ...doubtAlignment(draft), ...notes] };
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
