import type { Source } from "../io/source.ts";
import { defineLayout } from "../layout/define.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { countErrors, finish, type Finished } from "./finish.ts";
import { chooseDraft, lacksLineEnds } from "./format.ts";
import { type Sample, type TailReader, tailReader, takeSample } from "./sample.ts";
import { attempt } from "./trial.ts";

/** Options for {@linkcode infer}. */
export interface InferOptions {
  /** The file's encoding, as in a layout. Default: detected or, for a legacy code page, guessed. */
  readonly encoding?: string | undefined;
}

/** What {@linkcode infer} found. */
export interface Inference {
  /** Plain data for `defineLayout` or a layout file. It describes the majority of the sample's rows. */
  spec: LayoutSpec;
  /** A sentence for each guess to check, and for the lines that the layout passes over. */
  notes: string[];
  /** Those of the notes that a person should check. */
  doubts: string[];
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
export function infer(source: Source, options: InferOptions = {}): Promise<Inference> {
  return inferWithTail(source, options, tailReader(source));
}

/** For callers that can reach the end of a source that is only a stream here. */
export async function inferWithTail(source: Source, options: InferOptions, readTail: TailReader): Promise<Inference> {
  const { encoding } = options;
  if (encoding !== undefined) defineLayout({ format: "csv", encoding });
  const sample = await takeSample(source, encoding, readTail);
  const draft = await chooseDraft(sample);
  const found = (draft && await finish(draft, sample)) ?? await wholeLines(sample);
  const partial = `Only the first ${sample.lines.length - 1} lines were sampled; later ones may not fit`;
  const doubts = [...sample.doubts, ...found.doubts, ...doubtDigits(found.spec, sample)];
  return { spec: found.spec, notes: [...found.notes, ...doubts, ...sample.complete ? [] : [partial]], doubts };
}

/** A single column of long runs of digits is more often records whose values touch than one of numbers. */
function doubtDigits({ format, fields }: LayoutSpec, { lines }: Sample): string[] {
  const filled = lines.filter((line) => line !== "");
  const isRecord = (line: string) => line.length === filled[0]!.length && /\d{8}/.test(line) && line.length >= 10;
  if (format !== "csv" || Object.keys(fields!).length > 1 || !filled.every(isRecord)) return [];
  return ["Each line may hold values with no blank between them; only a data dictionary or the widths can part them"];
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
