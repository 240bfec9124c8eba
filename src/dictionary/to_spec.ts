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

export function toSpec(draft: Draft, keepMissing: boolean, fractions: boolean): LayoutSpec {
  const { types } = draft;
  if (!types.some((type) => type.variables.length > 0)) throw new DictionaryError(undefined, "found no fields");
  const { encoding, ...keys } = draft.keys;
  const isKnown = encoding !== undefined && findEncoding(encoding) !== undefined;
  if (encoding !== undefined && !isKnown) draft.note("The encoding is not known here", show(encoding));
  const common = { ...keys, ...isKnown && { encoding } };
  const codes = new MissingCodes(draft, keepMissing);
  const fieldsOf = (type: RecordType) => fieldsOfType(type, draft, codes, fractions);
  if (common.format === "csv") return { ...common, fields: fieldsOf(types[0]!) } as LayoutSpec;
  const layout = {
    format: "fixed",
    ...lengthKeys(draft),
    ...common,
    ...draft.readsCutNumbers && { defaults: { mayBeCut: true } },
  };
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

function fieldsOfType(
  { variables }: RecordType,
  draft: Draft,
  codes: MissingCodes,
  fractions: boolean,
): Record<string, FieldSpec> {
  const names = new Names(draft);
  return Object.fromEntries(variables.map((variable) => {
    const { name, start, width, kind, label, blank, optional = kind !== "text" && blank === undefined, ragged } =
      variable;
    const type = typeOf(variable, fractions);
    const nulls = codes.nullsOf(variable, type === "int", optional);
    if (kind === "date") draft.note("Dates are taken to be in their format's usual pattern", show(name));
    const field = {
      ...draft.keys.format === "csv" ? { column: start } : { start, width },
      ...type && { type, ...formKeys(variable) },
      ...optional && { optional: true },
      ...nulls.length > 0 && { nulls },
      ...ragged && { align: "left" },
      ...label?.trim() && { description: label.trim().replace(/\s+/g, " ") },
    };
    return [names.take(name), field as FieldSpec];
  }));
}

function typeOf(
  { kind, width, decimals, exponent, powerOfTen = 0, blank = 0 }: Variable,
  fractions: boolean,
): FieldSpec["type"] {
  if (kind === "text" || kind === "date") return kind === "date" ? kind : undefined;
  if (exponent) return "float";
  if (kind === "decimal" || decimals || powerOfTen < 0) return "decimal";
  if (kind === "real") return "float";
  // Two columns leave no room for a digit on each side of a point.
  const isWhole = (kind === "whole" || width <= 2) && !fractions && !powerOfTen && Number.isInteger(blank);
  if (width > SAFE_DIGITS) return isWhole ? "bigint" : "decimal";
  return isWhole ? "int" : "float";
}

function formKeys(variable: Variable): object {
  const { patterns, decimals, powerOfTen, exponent, overpunch, parentheses, grouped, decimalComma, blank } = variable;
  if (patterns) return { pattern: patterns.length === 1 ? patterns[0] : patterns };
  return {
    ...!!decimals && { impliedDecimals: decimals },
    ...!!powerOfTen && { powerOfTen },
    ...exponent && { exponent },
    ...(overpunch || parentheses) && { sign: overpunch ? "overpunch" : "parentheses" },
    ...decimalComma && { decimalMark: "," },
    ...grouped && { groupMark: decimalComma ? "." : ",", currency: "$" },
    ...blank !== undefined && { blank },
  };
}
