// The rows that `write` takes from JSON. It undoes what `read` did to types that JSON lacks.

import { read, type ReadOptions, RecordError } from "../../../mod.ts";
import { isObject } from "../../layout/keys.ts";
import { type Member, membersOf } from "../../layout/members.ts";
import type { Plan } from "../../layout/plan.ts";
import { layoutOf } from "../../print/any_layout.ts";
import type { TypedRow } from "../../print/table.ts";
import { KEPT } from "../../structure/record_type.ts";
import { show } from "../../text/show.ts";
import { BAD_DATA, Failure } from "../failure.ts";
import { isLongNumber, parseExactly } from "./json_text.ts";
import { isSlipFor, misspelling, sayLeftOut } from "./unknown_names.ts";

/** How `write` reads its input. */
export interface Intake {
  chunks: AsyncIterable<Uint8Array>;
  /** Of the layout that will be written. */
  plan: Plan;
  encoding: string | undefined;
  /** An unknown name is an error where a field of nearly that name is left out. */
  refusesSlips: boolean;
  /** `--from` has no say. */
  isAlwaysJson?: boolean;
  /** Names that are left out without a word. */
  ignored?: readonly string[] | undefined;
  options: Pick<ReadOptions, "maxRecordSize" | "onError">;
}

/** A row, and where the input has it. */
export interface InputRow {
  row: unknown;
  line: number | undefined;
  text: string;
  /** Why it is bad, if that is known before the writer sees it. */
  refusal?: RecordError;
  /** In CSV and in a sheet: by each field's path, its column. */
  columns?: ReadonlyMap<string, { header: string; cell: number }> | undefined;
  /** Under `--type`, where the writer's count of records would mean nothing to the user. */
  origin?: {
    /** The input's name, for one of its rows. */
    of?: string;
    /** All of the place, for any other record. */
    words?: string;
    /** The file makes no sense without it. */
    isEssential?: boolean;
    isFilledIn?: boolean;
  };
}

/** Unknown keys that are named, for each kind of object. */
const MOST_NAMED = 20;

/** The writer is given a bad row too, so that it knows which records would lose their parent. */
export function refusedRow(refusal: RecordError): InputRow {
  return { row: { type: refusal.recordType, record: null }, line: refusal.line, text: refusal.text ?? "", refusal };
}

/** A key that seems to be a misspelling. */
class Slip extends Error {
  field: string;

  constructor(key: string, field: string) {
    super(misspelling(key, field));
    this.field = field;
  }
}

function lines({ chunks, encoding, options }: Intake) {
  const fields = { text: { width: "rest", trim: "none" } } as const;
  return read(chunks, layoutOf({ format: "fixed", fields, ...encoding && { encoding } }), {
    ...options,
    onWarning() {},
  });
}

export async function* jsonLinesRows(intake: Intake): AsyncGenerator<InputRow> {
  const revived = rowReviver(intake);
  const reader = lines(intake);
  for await (const found of reader) {
    const { text } = found as { text: string };
    const { line } = reader;
    let row: unknown;
    try {
      row = parseExactly(text);
    } catch (thrown) {
      const hint = line === 1 && !intake.isAlwaysJson ? "; for other formats, see --from" : "";
      const message = `Cannot parse line ${line} as JSON: ${(thrown as Error).message}${hint}`;
      const recordType = intake.plan.tagged ? /^\s*\{\s*"type"\s*:\s*"([^"\\]*)"/.exec(text)?.[1] : undefined;
      yield refusedRow(new RecordError(message, { code: "value", reason: "type", line, text, recordType }));
      continue;
    }
    yield revived({ row, line, text }, line);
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
  const revived = rowReviver(intake);
  for (const [n, row] of rows.entries()) yield revived({ row, line: undefined, text: JSON.stringify(row) }, n + 1);
}

/** Changes what it knows how to, in place, and leaves the rest for the writer to refuse. Throws a Slip. */
type Reviver = (value: unknown) => unknown;

/** `number` is the row's line, or its place in an array. */
function rowReviver(intake: Intake): (input: InputRow, number: number) => InputRow {
  const { types, tagged } = intake.plan;
  const revivers = new Map(types.map((type) => [type.name, recordReviver(membersOf(type), intake)]));
  return (input, number) => {
    const typed = tagged && isObject(input.row) ? input.row as unknown as TypedRow : undefined;
    try {
      revivers.get(typed?.type)?.(typed ? typed.record : input.row);
      return input;
    } catch (thrown) {
      if (!(thrown instanceof Slip)) throw thrown;
      const place = input.line === undefined ? `record ${number}` : `line ${number} of the input`;
      const details = { line: number, text: input.text, field: thrown.field, recordType: typed?.type };
      return refusedRow(
        new RecordError(`Cannot write ${place}: ${thrown.message}`, {
          code: "value",
          reason: "unknown-column",
          ...details,
        }),
      );
    }
  };
}

function recordReviver(members: readonly Member[], intake: Intake, prefix = ""): Reviver {
  const revivers = members.flatMap(({ slot: { name, field, repeat }, path, members }) => {
    const item = members ? recordReviver(members, intake, `${path}.`) : valueReviver(field!.type);
    if (!item) return [];
    const list: Reviver = (value) => Array.isArray(value) ? value.map(item) : value;
    return { name, revive: repeat === undefined ? item : list };
  });
  const names = members.map(({ slot }) => slot.name);
  const known = new Set([...names, KEPT, ...prefix ? [] : intake.ignored ?? []]);
  // A misspelled key would otherwise leave an optional field blank without a word.
  const seen = new Set(known);
  const mostSeen = seen.size + MOST_NAMED;

  function refuseSlips(record: object): void {
    for (const key in record) {
      if (known.has(key)) continue;
      const meant = names.find((name) => !Object.hasOwn(record, name) && isSlipFor(key, name));
      if (meant !== undefined) throw new Slip(prefix + key, prefix + meant);
    }
  }
  return (record) => {
    if (!isObject(record)) return record;
    if (intake.refusesSlips) refuseSlips(record);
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
function valueReviver(type: string): Reviver | undefined {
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
