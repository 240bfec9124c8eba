// Gives a draft its types, and tries it on the sample.

import type { RecordError } from "../spec/errors.ts";
import type { FieldSpec } from "../spec/field.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { show } from "../text/show.ts";
import { countCharacters, type Draft, listLines, type Remarks } from "./draft.ts";
import type { Sample } from "./sample.ts";
import { doubtSummaries } from "./summaries.ts";
import { attempt } from "./trial.ts";
import { chooseTypes } from "./types.ts";

export interface Finished extends Remarks {
  spec: LayoutSpec;
}

/** Gives nothing unless the layout reads most rows of the sample, and keeps every character of those. */
export async function finish(draft: Draft, sample: Sample): Promise<Finished | undefined> {
  const { columns, cutAt } = draft;
  const misfits = new Set(draft.misfits);
  const withFields = (keys: (i: number) => FieldSpec): LayoutSpec => {
    const fields = columns.map(({ name, place }, i) => [name, { ...place, ...keys(i) }]);
    return { ...draft.spec, fields: Object.fromEntries(fields) };
  };
  const check = async (spec: LayoutSpec) => {
    const trial = await attempt<Record<string, string | null>>(sample.bytes, spec);
    return { ...trial, errors: trial.errors.filter(({ line }) => line < cutAt) };
  };
  const asText = await check(withFields((i) => columns[i]!.text ?? {}));
  // No row is read past a header that the layout does not find, even on a line that was not expected to fit.
  if (asText.rows.length === 0 && asText.errors.some(({ code }) => code === "header")) return undefined;
  const fitting = asText.rows
    .map((row, i) => ({ line: asText.lines[i]!, cells: Object.values(row).map((text) => text ?? "") }))
    .filter(({ line }) => !misfits.has(line));
  const kept = countCharacters(fitting.flatMap(({ cells }) => cells));
  const unforeseen = asText.errors.filter((error) => !isIn(misfits, error));
  const lost = draft.spec.format === "fixed" ? unforeseen.filter(({ code }) => code === "encoding") : [];
  const expected = draft.characters && draft.characters - countCharacters(lost.map(({ text }) => text));
  if (unforeseen.length > fitting.length || kept < (expected ?? 0)) return undefined;
  const mayFail = new Set([...misfits, ...draft.suspects ?? [], ...asText.errors.map(({ line }) => line)]);

  const delimiter = draft.spec.format === "csv" ? draft.spec.delimiter : undefined;
  const choices = chooseTypes(columns, { delimiter, complete: sample.complete });
  for (;;) {
    const spec = withFields((i) =>
      ({ ...choices[i]!.field, ...choices[i]!.field.type ? columns[i]!.typed : columns[i]!.text }) as FieldSpec
    );
    const { errors, lines } = await check(spec);
    const refused = new Set(errors.filter((error) => !isIn(mayFail, error)).map(({ field }) => field));
    if (refused.size === 0) {
      const about = (kind: "note" | "doubt") =>
        choices.flatMap((choice, i) => choice[kind] ? [`Field ${show(columns[i]!.name)} ${choice[kind]}`] : []);
      const unnoticed = lines.filter((line) => misfits.has(line));
      const unskippedTail = spec.skipTrailingLines ? undefined : sample.tail;
      return {
        spec,
        notes: [...draft.notes, ...about("note")],
        doubts: [
          ...draft.doubts,
          ...countErrors(errors),
          ...countUnnoticed(unnoticed),
          ...doubtSummaries(fitting, unskippedTail),
          ...about("doubt"),
        ],
      };
    }
    const typed = columns.flatMap(({ name }, i) => refused.has(name) && choices[i]!.field.type ? [i] : []);
    if (typed.length === 0) return undefined;
    for (const i of typed) choices[i] = { field: {} };
  }
}

/** Whether the error's record begins on one of the lines. An error is placed at its fault, which may be further down. */
function isIn(lines: ReadonlySet<number>, { line, text }: RecordError): boolean {
  return text.split(/\r\n?|\n/).some((_, breaks) => lines.has(line - breaks));
}

export function countErrors(errors: readonly RecordError[]): string[] {
  const lines = [...new Set(errors.map(({ line }) => line))];
  if (lines.length === 0) return [];
  const verdict = lines.length === 1 ? "does not fit, and is an error" : "do not fit, and are errors";
  return [`${countRows(lines)} ${verdict} on reading: ${listLines(lines)}`];
}

function countUnnoticed(lines: readonly number[]): string[] {
  if (lines.length === 0) return [];
  const verdict = lines.length === 1 ? "does not fit, but reads" : "do not fit, but read";
  return [`${countRows(lines)} ${verdict} without an error: ${listLines(lines)}`];
}

function countRows({ length }: readonly number[]): string {
  return `${length} ${length === 1 ? "row" : "rows"} of the sample`;
}
