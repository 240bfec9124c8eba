// Generates the function that builds one type's records as literals. It handles success alone: a
// value that is not common comes from the table path, and after a Fault that path starts over.

import type { Reading } from "../../read/parts.ts";
import { plainConstructor } from "../../read/plain_constructor.ts";
import type { Selection } from "../../read/selection.ts";
import { type RecordType, type Shape, type Slot, someSlot } from "../../structure/record_type.ts";
import { canGenerate, isUnset, key, Program, unsetFor } from "../program.ts";
import { valueCall, valueCode } from "./value_code.ts";
import { recentOf } from "../../layout/recent.ts";

/** Engines stop optimizing a function of more values than about this, so then each value is a call. */
export const MOST_INLINE = 48;
/** V8 makes a hash table of a literal with more keys, but not of what a constructor builds. */
const WIDEST_LITERAL = 127;
/** Past this many values, the code is no longer worth compiling. */
const MOST_VALUES = 2000;

/** Generated functions are kept with their type, so that a second file starts warm. */
const functions = new WeakMap<RecordType, Map<string, unknown>>();

/** Where records go: into an array that holds them all, on to a caller that soon drops them, or nowhere. */
export type Destination = "array" | "stream" | Conversion;

/** Takes the values of one shape, so that no record is made. Only a loop is given one. */
export interface Conversion {
  /** Keeps the code that is generated for it. */
  readonly functions: typeof functions;
  readonly standIns?: Program["standIns"];
  /** As `recordCode`, from an expression for each slot's value. */
  code(values: readonly string[], program: Program): [string, string];
}

export function programFor(into: Destination): Program {
  return new Program((into as Conversion).standIns);
}

/** How a format's values are found. `position` is an expression. */
export interface Access {
  readonly byteView: boolean;
  /** A condition for taking the fast path, and expressions for where the value begins and ends. */
  bounds(slot: Slot, position: string): [usable: string, start: string, end: string] | undefined;
  /** An expression for the value by the table path. */
  fallback(slot: Slot, position: string): string;
}

function countSlots({ slots }: Shape): number {
  return slots.reduce((sum, slot) => sum + (slot.shape ? countSlots(slot.shape) : 1), 0);
}

export function canCompile(shape: Shape): boolean {
  return countSlots(shape) <= MOST_VALUES && !someSlot(shape, (slot) => slot.count ?? slot.skipped) && canGenerate();
}

/** Undefined where code is not to be generated. `variant` tells apart the ways in which it may differ for one type. */
export function generated<Made>(
  { options, queue, conversion }: Reading & { readonly conversion?: Conversion },
  { type, shape }: Selection,
  variant: string,
  generate: (into: Destination) => Made | undefined,
): Made | undefined {
  if (options.jit === false || !canCompile(shape)) return undefined;
  const into = queue.keepsRows ? "array" : "stream";
  return recentOf(
    conversion?.functions ?? functions,
    type,
    [variant, options.select, into],
    () => generate(conversion ?? into),
  ) as Made;
}

/**
 * Statements that read a record's values, and an expression for the record or for what stands for it.
 * Code before them declares `codes`, `words`, `text`, `bytes`, `marks` and what the access needs.
 */
export function recordCode(shape: Shape, program: Program, access: Access, into: Destination): [string, string] {
  const inline = countSlots(shape) <= MOST_INLINE;
  const lines: string[] = [];

  function leaf(slot: Slot, position: string): string {
    const name = program.variable();
    const bounds = access.bounds(slot, position);
    lines.push(`let ${name} = ${unsetFor(slot.field)};`);
    if (bounds) {
      const [usable, start, end] = bounds;
      const { byteView } = access;
      const code = (inline ? valueCode : valueCall)(slot.field!, program, byteView, `${start}, ${end}`);
      const body = inline
        ? `let value = ${name}, at = ${start}, end = ${end}; ${code} ${name} = value;`
        : `${name} = ${code};`;
      if (code) lines.push(`if (${usable}) { ${body} }`);
    }
    lines.push(`if ${isUnset(name, slot.field)} ${name} = ${access.fallback(slot, position)};`);
    return name;
  }

  function item(slot: Slot, position: string): string {
    return slot.shape ? object(slot.shape, valuesOf(slot.shape, `${position} + `)) : leaf(slot, position);
  }

  function array(slot: Slot, position: string): string {
    const [items, index] = [program.variable(), program.variable()];
    lines.push(`const ${items} = new Array(${slot.repeat});`);
    lines.push(`for (let ${index} = 0; ${index} < ${slot.repeat}; ${index}++) {`);
    const value = item(slot, `${position} + ${index} * ${slot.width}`);
    lines.push(`${items}[${index}] = ${value}; }`);
    return items;
  }

  function valuesOf({ slots }: Shape, base: string): string[] {
    return slots.map((slot) => (slot.repeat === undefined ? item : array)(slot, base + slot.start));
  }

  function object({ slots }: Shape, values: string[]): string {
    // What `plainConstructor` avoids is a gain where all rows are kept.
    if ((into === "stream" || slots.length > WIDEST_LITERAL) && !slots.some((slot) => slot.name in Object.prototype)) {
      const stores = slots.map((slot, n) => `this[${key(slot.name)}] = value${n};`).join("\n");
      const construct = `function Object(${slots.map((_, n) => `value${n}`).join()}) { ${stores} }`;
      return `new ${program.helper(`${program.value(plainConstructor)}(${construct})`)}(${values.join()})`;
    }
    return `{ ${slots.map((slot, n) => `${key(slot.name)}: ${values[n]}`).join(", ")} }`;
  }

  const values = valuesOf(shape, "");
  const [store, record] = typeof into === "string" ? ["", object(shape, values)] : into.code(values, program);
  return [lines.join("\n") + store, record];
}
