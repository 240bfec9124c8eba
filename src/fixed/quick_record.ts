// Writes a whole record by the quick functions, through a table or through generated code.

import { MOST_INLINE } from "../engine/builder.ts";
import { canGenerate, Source } from "../engine/generate.ts";
import type { Output } from "../engine/output.ts";
import type { RecordType, Values } from "../structure/record_type.ts";
import { type Put, quickPut } from "./quick_write.ts";
import { writeSource } from "./write_source.ts";

/** Writes past the end of an output that has room. False leaves the record to the canvas, with its bytes perhaps half written. */
export type QuickRecord = (row: Values, output: Output) => boolean;

const generated = new WeakMap<RecordType, QuickRecord | undefined>();

/** Undefined unless the type is flat and every field has a quick function. Its fields must not overlap. */
export function quickRecord(type: RecordType, jit: boolean): QuickRecord | undefined {
  const { slots } = type;
  const puts = slots.map(({ field, repeat, parts, encode, name }) =>
    field && repeat === undefined && !parts && !encode && !(name in Object.prototype) ? quickPut(field) : undefined
  );
  if (puts.includes(undefined)) return undefined;
  if (jit && slots.length <= 1000 && canGenerate() && !generated.has(type)) {
    generated.set(type, generate(type, puts as Put[]));
  }
  return (jit ? generated.get(type) : undefined) ?? ((row, { bytes, length: at }) => {
    for (let n = 0; n < slots.length; n++) {
      const { name, start, field } = slots[n]!;
      const value = row[name];
      if (!puts[n]!(bytes, at + start, field!, value === undefined ? field!.default ?? null : value)) return false;
    }
    return true;
  });
}

function generate({ slots }: RecordType, puts: Put[]): QuickRecord | undefined {
  const source = new Source();
  const blocks = slots.map(({ name, start, field }, n) =>
    `field: {
      const at = start + ${start} | 0, value = row[${JSON.stringify(name)}];
      ${slots.length <= MOST_INLINE ? writeSource(field!, source) : ""}
      const given = value === undefined ? ${source.value(field!.default ?? null)} : value;
      if (!${source.value(puts[n])}(bytes, at, ${source.value(field)}, given)) return false;
    }`
  );
  return source.compile(`function write(row, { bytes, words, length: start }) { ${blocks.join("\n")} return true; }`);
}
