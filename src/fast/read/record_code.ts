// Generates the function that builds one type's records as literals. It handles success alone: a
// value without a shortcut comes from the table path, and after a Fault that path starts over.

import { type Shape, type Slot, someSlot, type Values } from "../../structure/record_type.ts";
import type { ColumnSink } from "../../read/columns.ts";
import { key, type Source } from "../code.ts";
import { shortcut, shortcutCall } from "./value_code.ts";

/** Engines stop optimizing a function of more values than about this, so then shortcuts become calls. */
export const MOST_INLINE = 48;
/** V8 makes a hash table of a literal with more keys, but not of what a constructor builds. */
const WIDEST_LITERAL = 127;
/** Past this many values, the source is no longer worth compiling. */
const MOST_VALUES = 2000;

/** Takes a line or a row of cells. It may leave a record to the table path by giving undefined or throwing a Fault. */
export type Builder<Raw> = (raw: Raw, sink: ColumnSink | undefined) => Values | undefined;

/** How a format's values are found. `position` is an expression. */
export interface Access {
  readonly byteView: boolean;
  /** A condition for taking the shortcut, and expressions for where the value begins and ends. */
  bounds(slot: Slot, position: string): [usable: string, start: string, end: string] | undefined;
  /** An expression for the value by the table path. */
  fallback(slot: Slot, position: string): string;
}

function countSlots({ slots }: Shape): number {
  return slots.reduce((sum, slot) => sum + (slot.shape ? countSlots(slot.shape) : 1), 0);
}

export function canBuild(shape: Shape): boolean {
  return countSlots(shape) <= MOST_VALUES && !someSlot(shape, (slot) => slot.count ?? slot.skipped);
}

export function isFlat({ slots }: Shape): boolean {
  return !slots.some((slot) => slot.shape || slot.repeat || slot.skipped);
}

/** Statements that read a record's values, and an expression for the record. */
export interface BuilderSource {
  readonly statements: string;
  readonly record: string;
}

/** The `prelude` declares `codes`, `words`, `text`, `bytes`, `marks` and whatever the format's access needs. */
export function generateBuilder<Raw>(
  source: Source,
  prelude: string,
  { statements, record }: BuilderSource,
): Builder<Raw> | undefined {
  return source.compile(`function build(raw, sink) { ${prelude}\n${statements}\nreturn ${record}; }`);
}

/** With `intoColumns`, the values go into the `sink`, which stands for the record. */
export function builderSource(shape: Shape, source: Source, access: Access, intoColumns: boolean): BuilderSource {
  const inline = countSlots(shape) <= MOST_INLINE;
  const lines: string[] = [];

  function leaf(slot: Slot, position: string): string {
    const name = source.variable();
    const bounds = access.bounds(slot, position);
    lines.push(`let ${name};`);
    if (bounds) {
      const [usable, start, end] = bounds;
      const code = inline
        ? shortcut(slot.field!, source, access.byteView)
        : shortcutCall(slot.field!, source, access.byteView, start, end);
      const body = inline
        ? `{ let value, at = ${start}, end = ${end}; ${code} ${name} = value; }`
        : `${name} = ${code};`;
      if (code) lines.push(`if (${usable}) ${body}`);
    }
    lines.push(`if (${name} === undefined) ${name} = ${access.fallback(slot, position)};`);
    return name;
  }

  function item(slot: Slot, position: string): string {
    return slot.shape ? literal(slot.shape, valuesOf(slot.shape, `${position} + `)) : leaf(slot, position);
  }

  function array(slot: Slot, position: string): string {
    const [items, index] = [source.variable(), source.variable()];
    lines.push(`const ${items} = new Array(${slot.repeat});`);
    lines.push(`for (let ${index} = 0; ${index} < ${slot.repeat}; ${index}++) {`);
    const value = item(slot, `${position} + ${index} * ${slot.width}`);
    lines.push(`${items}[${index}] = ${value}; }`);
    return items;
  }

  function valuesOf({ slots }: Shape, base: string): string[] {
    return slots.map((slot) => (slot.repeat === undefined ? item : array)(slot, base + slot.start));
  }

  function literal({ slots }: Shape, values: string[]): string {
    if (slots.length > WIDEST_LITERAL && !slots.some((slot) => slot.name in Object.prototype)) {
      const stores = slots.map((slot, n) => `this[${key(slot.name)}] = value${n};`).join("\n");
      const construct = `function (${slots.map((_, n) => `value${n}`).join()}) { ${stores} }`;
      return `new ${source.helper(`Object.assign(${construct}, { prototype: Object.prototype })`)}(${values.join()})`;
    }
    return `{ ${slots.map((slot, n) => `${key(slot.name)}: ${values[n]}`).join(", ")} }`;
  }

  const values = valuesOf(shape, "");
  if (intoColumns) lines.push(storeInColumns(shape, values));
  return { statements: lines.join("\n"), record: intoColumns ? "sink" : literal(shape, values) };
}

function storeInColumns({ slots }: Shape, values: string[]): string {
  const stores = slots.map(({ field }, n) => {
    const nullable = field && (field.optional || field.nulls.length > 0);
    return nullable ? `sink.set(${n}, ${values[n]});` : `arrays[${n}][row] = ${values[n]};`;
  });
  return `const row = sink.reserve(), arrays = sink.arrays; ${stores.join("\n")}`;
}
