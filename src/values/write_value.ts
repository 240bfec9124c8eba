// One value to its text, before padding or quoting.

import { Fault } from "../spec/fault.ts";
import { trimBlanks } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { type Field, NO_TEXT } from "./field.ts";

/** Throws a Fault for a value of the wrong type. `ebcdicPage` gives the characters of zoned signs. */
export function formatValue(field: Field, value: unknown, ebcdicPage = field.ebcdicPage): string {
  if ((value ?? field.nullNumber ?? null) !== null) return field.codec.format(field, value, ebcdicPage);
  const mark = field.nulls.find((text) => text !== NO_TEXT);
  if (mark !== undefined || field.optional) return mark ?? "";
  const fault = new Fault("required", [`a value of type ${field.type}`, value === null ? "null" : "none"]);
  if (value === null) throw fault.advise('"optional" would accept it', { "field.optional": true });
  throw fault.advise('"optional" or "default" would accept it', { "field.optional": true, "field.default": undefined });
}

/** Refuses the text of a value if reading would take it for null. */
export function refuseIfReadAsNull(field: Field, text: string, keepsBlanks: boolean): void {
  if (!field.optional && field.nulls.length === 0) return;
  const seen = keepsBlanks ? text : trimBlanks(text);
  if (field.nulls.includes(seen) || (seen === "" && field.optional)) throw nullFault(text, seen ? "nulls" : "optional");
}

export function nullFault(value: unknown, key: string): Fault {
  return new Fault("read-back", `found ${show(value)}, which "${key}" would read back as null`);
}

/** Whether reading would take a value's own characters for padding, or the zeros around no text for a value. */
export function mergesWithPad({ stripsPad, alignRight, pad }: Field, text: string): boolean {
  return stripsPad && (text.at(alignRight ? 0 : -1) ?? "0") === pad;
}
