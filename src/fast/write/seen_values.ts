// What a reader will find in the fields of a record that has been written, told from the values that went in.

import type { Slot, Values } from "../../structure/record_type.ts";
import { POINT, ZERO } from "../../text/codes.ts";
import type { Field } from "../../values/field.ts";
import { smallUnits } from "../../values/number/decimal.ts";
import { smallDecimalText } from "../../values/number/decimal_text.ts";
import { canGenerate, key, Program } from "../program.ts";

/** Undefined where only reading back can tell. */
export type Foresee = (record: Values) => Values | undefined;

export function foreseer(slots: readonly Slot[], jit: boolean): Foresee {
  if (slots.some(({ field, repeat, name }) => !field || repeat || name in Object.prototype)) return () => undefined;
  const fields = slots.map(({ name, field }) => ({ name, asRead: readerOf(field!) }));
  return (jit && canGenerate() ? compile(fields) : undefined) ?? ((record) => {
    const seen: Values = {};
    return fields.every(({ name, asRead }) => (seen[name] = asRead(record[name])) !== undefined) ? seen : undefined;
  });
}

type AsRead = (value: unknown) => unknown;

function compile(fields: readonly { name: string; asRead: AsRead }[]): Foresee | undefined {
  const program = new Program();
  const steps = fields.map(({ name, asRead }, n) =>
    `const value${n} = ${program.value(asRead)}(record[${JSON.stringify(name)}]);
    if (value${n} === undefined) return;`
  );
  const members = fields.map(({ name }, n) => `${key(name)}: value${n}`);
  return program.compile(`function foresee(record) { ${steps.join("\n")} return { ${members.join()} }; }`);
}

/** The value has been written, and the writer refuses most that would read back as another. */
function readerOf(field: Field): AsRead {
  const read = presentReaderOf(field);
  const fallback = field.default ?? null;
  return (value = fallback) => value === null ? null : read(value);
}

function presentReaderOf(field: Field): AsRead {
  const { type, storage, impliedDecimals, decimals } = field;
  if (type === "boolean" || (type === "string" && !field.truncate && !field.fullWidth)) return (value) => value;
  const scale = type === "int" ? impliedDecimals ?? 0 : impliedDecimals ?? decimals ?? -1;
  const isExact = (type === "int" ? scale === 0 : (type === "float" || type === "decimal") && scale >= 0) &&
    storage !== "ieee" && storage !== "hexfloat";
  if (!isExact || field.powerOfTen) return () => undefined;
  return (value) => {
    if (type === "decimal" && typeof value === "string" && isCanonical(value, scale)) return value;
    const units = smallUnits(field, value, scale);
    if (Number.isNaN(units) || Object.is(units, -0)) return undefined;
    return type === "decimal" ? smallDecimalText(units < 0, Math.abs(units), scale) : value;
  };
}

/** At least 1, with no sign or spare zero, and all its decimals. */
function isCanonical(number: string, scale: number): boolean {
  return scale > 0 && number.charCodeAt(0) > ZERO && number.charCodeAt(number.length - scale - 1) === POINT;
}
