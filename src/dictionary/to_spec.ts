// From a draft to a layout's spec.

import type { FieldSpec } from "../spec/field.ts";
import type { LayoutSpec } from "../spec/layout.ts";
import { isIndexLike } from "../layout/keys.ts";
import { findEncoding } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import type { Draft, RecordType, Variable } from "./draft.ts";
import { DictionaryError } from "./errors.ts";
import { MissingCodes } from "./missing.ts";

/** A double holds every number of this many digits. */
const SAFE_DIGITS = 15;
/** A record length further than this past the last field is a buffer's size, and says nothing of the file. */
const MOST_SLACK = 1000;

export function toSpec(draft: Draft, keepMissing: boolean): LayoutSpec {
  const { types } = draft;
  if (!types.some((type) => type.variables.length > 0)) throw new DictionaryError(undefined, "found no fields");
  const { encoding, ...keys } = draft.keys;
  const isKnown = encoding !== undefined && findEncoding(encoding) !== undefined;
  if (encoding !== undefined && !isKnown) draft.note("The encoding is not known here", show(encoding));
  const common = { ...keys, ...isKnown && { encoding } };
  const codes = new MissingCodes(draft, keepMissing);
  const fieldsOf = (type: RecordType) => fieldsOfType(type, draft, codes);
  if (common.format === "csv") return { ...common, fields: fieldsOf(types[0]!) } as LayoutSpec;
  const layout = { format: "fixed", ...lengthKeys(draft), ...common };
  if (!types[0]!.match) return { ...layout, fields: fieldsOf(types[0]!) } as LayoutSpec;
  const names = new Names(draft);
  const records = types.map((type) => {
    const { start, width, values } = type.match!;
    return [names.take(values.join("_")), { match: [matchOf(start, width, values)], fields: fieldsOf(type) }];
  });
  return { ...layout, records: Object.fromEntries(records) } as LayoutSpec;
}

/** A dictionary may list only some of a file's fields, so only a stated length is checked. */
function lengthKeys(draft: Draft): object {
  const { recordLength, types } = draft;
  const end = types.flatMap((type) => type.variables).reduce((end, one) => Math.max(end, one.start + one.width - 1), 0);
  if (recordLength !== undefined && recordLength < end) {
    draft.note(`The record length is given as ${recordLength}, but the fields go on to column ${end}`);
  } else if (recordLength !== undefined && (recordLength <= end + MOST_SLACK || "framing" in draft.keys)) {
    return { length: recordLength, lengthCheck: "blanks" };
  }
  return { lengthCheck: "none" };
}

/** A code that is narrower than its field may be padded on either side, and a number with zeros. */
function matchOf(start: number, width: number, values: readonly string[]): object {
  const padded = (value: string) => [value.padEnd(width), value.padStart(width), value.padStart(width, "0")];
  const equals = [...new Set(values.flatMap((value) => padded(value).slice(0, /^\d+$/.test(value) ? 3 : 2)))];
  return { start, equals: equals.length === 1 ? equals[0] : equals };
}

class Names {
  readonly #draft: Draft;
  readonly #counts = new Map<string, number>();

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  take(wanted: string): string {
    const base = isIndexLike(wanted) || wanted === "" ? `_${wanted}` : wanted;
    let name = base;
    while (this.#counts.has(name)) {
      this.#counts.set(base, this.#counts.get(base)! + 1);
      name = `${base}_${this.#counts.get(base)}`;
    }
    this.#counts.set(name, 1);
    if (name !== wanted) this.#draft.note("Names that repeat or are numbers were changed", show(name));
    return name;
  }
}

function fieldsOfType({ variables }: RecordType, draft: Draft, codes: MissingCodes): Record<string, FieldSpec> {
  const names = new Names(draft);
  return Object.fromEntries(variables.map((variable) => {
    const { name, start, width, kind, label, optional = kind !== "text", ragged } = variable;
    const nulls = codes.nullsOf(variable);
    if (kind === "date") draft.note("Dates are taken to be in their format's usual pattern", show(name));
    const field = {
      ...draft.keys.format === "csv" ? { column: start } : { start, width },
      ...typeKeys(variable),
      ...optional && { optional: true },
      ...nulls.length > 0 && { nulls },
      ...ragged && { align: "left" },
      ...label?.trim() && { description: label.trim().replace(/\s+/g, " ") },
    };
    return [names.take(name), field as FieldSpec];
  }));
}

function typeKeys({ kind, width, decimals, pattern, overpunch, grouped }: Variable): object {
  if (kind === "text") return {};
  if (kind === "date") return { type: "date", pattern };
  if (kind === "real") return { type: "float" };
  const marks = { ...overpunch && { sign: "overpunch" }, ...grouped && { groupMark: ",", currency: "$" } };
  if (decimals) return { type: "decimal", impliedDecimals: decimals, ...marks };
  // Two columns leave no room for a digit on each side of a point.
  if (kind === "whole" || width <= 2) return { type: width > SAFE_DIGITS ? "bigint" : "int", ...marks };
  return { type: width > SAFE_DIGITS ? "decimal" : "float", ...marks };
}
