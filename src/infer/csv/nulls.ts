// Finds the nulls of text columns, in files that tell them from empty text.

import type { FieldSpec } from "../../spec/field.ts";
import type { CsvSpec } from "../../spec/layout.ts";
import type { Draft, SampleColumn } from "../draft.ts";
import { kindOf, share } from "../kinds.ts";
import type { Sample } from "../sample.ts";
import { attempt } from "../trial.ts";

const DUMPED_NULL = "\\N";
const NULL_WORD = "NULL";

export async function findNulls(sample: Sample, draft: Draft): Promise<Draft> {
  const { escapeSequences, quote = '"' } = draft.spec as CsvSpec;
  const withText = (keys: (column: SampleColumn) => FieldSpec): Draft => ({
    ...draft,
    columns: draft.columns.map((column) => ({ ...column, text: keys(column) })),
    characters: undefined,
  });
  if (escapeSequences) return withText(() => ({ nulls: [DUMPED_NULL] }));
  const marks = ["", NULL_WORD].filter((mark) => quote && sample.text.includes(quote + mark + quote));
  const toldApart = marks.length > 0 && await quotesTellNulls(sample, draft, marks);
  if (!toldApart) return draft;
  draft.spec = { ...draft.spec as CsvSpec, quotedNulls: false };
  draft.notes.push('A quoted cell is text and never null, by "quotedNulls", since the file has both spellings');
  const hasWord = draft.columns.some(({ cells }) => cells.includes(NULL_WORD)) && toldApart.includes(NULL_WORD);
  return withText(() => ({ ...toldApart.includes("") && { optional: true }, ...hasWord && { nulls: [NULL_WORD] } }));
}

/** The marks that a column of text has both bare and in quotes; false if there are none, or figures quote theirs. */
async function quotesTellNulls(sample: Sample, draft: Draft, marks: string[]): Promise<string[] | false> {
  const columns = draft.columns.filter(({ cells }) => marks.some((mark) => cells.includes(mark)));
  if (columns.length === 0) return false;
  const fields = draft.columns.map(({ name, place }) => [name, { ...place, optional: true, nulls: [NULL_WORD] }]);
  const spec = { ...draft.spec as CsvSpec, quotedNulls: false, fields: Object.fromEntries(fields) };
  const { rows } = await attempt<Record<string, string | null>>(sample.bytes, spec);
  const found = new Set<string>();
  for (const { name, cells } of columns) {
    const kinds = cells.slice(0, 200).map(kindOf).filter((kind) => kind !== "blank");
    for (const mark of marks) {
      const quoted = rows.filter((row) => row[name] === mark).length;
      if (quoted === 0) continue;
      if (share(kinds, (kind) => kind === "value") === 1) return false;
      if (quoted < cells.filter((cell) => cell === mark).length) found.add(mark);
    }
  }
  return found.size > 0 && [...found];
}
