// The rows that `write` takes from JSON. It undoes what `read` did to types that JSON lacks.

import { type Fields, type LayoutSpec, read, type ReadOptions, RecordError } from "../../../mod.ts";
import { isObject } from "../../layout/keys.ts";
import { KEPT } from "../../structure/record_type.ts";
import { show, showChoices } from "../../text/show.ts";
import { layoutOf } from "../any_layout.ts";
import type { TypedRow } from "./table.ts";
import { BAD_DATA, Failure } from "../failure.ts";
import { isLongNumber, parseExactly } from "./json_text.ts";
import { say } from "../terminal/status.ts";

/** How `write` reads its input. */
export interface Intake {
  chunks: AsyncIterable<Uint8Array>;
  /** The layout that will be written. */
  spec: LayoutSpec;
  encoding: string | undefined;
  options: Pick<ReadOptions, "maxRecordSize" | "onError">;
}

/** A row, and where the input has it. */
export interface InputRow {
  row: unknown;
  line: number | undefined;
  text: string;
}

/** Unknown keys that are named, for each kind of object. */
const MOST_NAMED = 20;

export function sayLeftOut(names: string[]): void {
  if (names.length > 0) say(`Leaving out what the layout has no field for: ${showChoices(names, "and")}`);
}

function lines({ chunks, encoding, options }: Intake) {
  const fields = { text: { width: "rest", trim: "none" } } as const;
  return read(chunks, layoutOf({ format: "fixed", fields, ...encoding && { encoding } }), options);
}

export async function* jsonLinesRows(intake: Intake): AsyncGenerator<InputRow> {
  const revive = rowReviver(intake.spec);
  const reader = lines(intake);
  for await (const found of reader) {
    const { text } = found as { text: string };
    const { line } = reader;
    let row: unknown;
    try {
      row = parseExactly(text);
    } catch (thrown) {
      const hint = line === 1 ? "; for other formats, see --from" : "";
      const message = `Cannot parse line ${line} as JSON: ${(thrown as Error).message}${hint}`;
      const error = new RecordError(message, { code: "value", line, text });
      if (!intake.options.onError) throw error;
      await intake.options.onError(error);
      continue;
    }
    yield { row: revive(row), line, text };
  }
}

/** One JSON array, which has to fit in memory. */
export async function* jsonArrayRows(intake: Intake): AsyncGenerator<InputRow> {
  const texts: string[] = [];
  const options = { maxRecordSize: intake.options.maxRecordSize ?? 2 ** 28 };
  for await (const found of lines({ ...intake, options })) texts.push((found as { text: string }).text);
  let rows: unknown;
  try {
    rows = parseExactly(texts.join("\n"));
  } catch (thrown) {
    throw new Failure(`Cannot parse the input as JSON: ${(thrown as Error).message}; see --from`, BAD_DATA);
  }
  if (!Array.isArray(rows)) throw new Failure(`Expected a JSON array, found ${show(rows)}; see --from`, BAD_DATA);
  const revive = rowReviver(intake.spec);
  for (const row of rows) {
    const text = JSON.stringify(row);
    yield { row: revive(row), line: undefined, text };
  }
}

/** Changes what it knows how to, in place, and leaves the rest for the writer to refuse. */
type Reviver = (value: unknown) => unknown;

function rowReviver(spec: LayoutSpec): Reviver {
  if (!spec.records) return spec.fields ? recordReviver(spec.fields, spec) : (row) => row;
  const types = new Map(Object.entries(spec.records).map(([name, { fields }]) => [name, recordReviver(fields, spec)]));
  return (row) => {
    if (isObject(row)) types.get(row.type as string)?.((row as unknown as TypedRow).record);
    return row;
  };
}

function recordReviver(fields: Fields, spec: LayoutSpec): Reviver {
  const revivers = Object.entries(fields).flatMap(([name, field]) => {
    const item = field.fields ? recordReviver(field.fields, spec) : valueReviver(field.type ?? spec.defaults?.type);
    if (!item) return [];
    const list: Reviver = (value) => Array.isArray(value) ? value.map(item) : value;
    return { name, revive: field.repeat === undefined ? item : list };
  });
  // A misspelled key would otherwise leave an optional field blank without a word.
  const seen = new Set([...Object.keys(fields), KEPT]);
  const mostSeen = seen.size + MOST_NAMED;
  return (record) => {
    if (!isObject(record)) return record;
    for (const key in record) {
      if (seen.has(key) || seen.size === mostSeen) continue;
      seen.add(key);
      sayLeftOut([key]);
    }
    for (const { name, revive } of revivers) if (Object.hasOwn(record, name)) record[name] = revive(record[name]);
    return record;
  };
}

/** The writer takes an instant as ISO text and a decimal as a string, so those need nothing. */
function valueReviver(type: string | undefined): Reviver | undefined {
  const isWhole = (value: unknown): value is string => typeof value === "string" && /^-?\d+$/.test(value);
  if (type === "bigint") return (value) => isWhole(value) ? BigInt(value) : value;
  if (type === "int") {
    return (value) => isWhole(value) && isLongNumber(value) && Number.isSafeInteger(+value) ? +value : value;
  }
  if (type === "float" || type === "datetime") {
    const isNumber = (text: string) => isLongNumber(text) || (type === "float" && /^(-?Infinity|NaN)$/.test(text));
    return (value) => typeof value === "string" && isNumber(value) ? +value : value;
  }
  return undefined;
}
