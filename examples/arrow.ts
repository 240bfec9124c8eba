// Hands columns to apache-arrow and writes an Arrow file: deno run -A examples/arrow.ts payments.arrow

import { Float64, makeData, RecordBatch, Table, tableToIPC, Utf8, vectorFromArray } from "apache-arrow";
import { defineLayout, readColumns, type Source } from "@flatrec/flatrec";

const payments = defineLayout({
  format: "fixed",
  lengthCheck: "none",
  fields: {
    id: { width: 5, type: "int" },
    payee: { width: 22 },
    amount: { width: 10, type: "float", impliedDecimals: 2, optional: true },
  },
});

/** Arrow takes the numbers as they are. It wants a set bit for each value that is not null. */
function numbers(data: Float64Array, nulls: Uint8Array = new Uint8Array(data.length)) {
  const nullBitmap = new Uint8Array(Math.ceil(data.length / 8));
  nulls.forEach((isNull, row) => nullBitmap[row >> 3]! |= (1 - isNull) << (row & 7));
  return makeData({ type: new Float64(), data, nullBitmap });
}

export async function toArrowFile(source: Source): Promise<Uint8Array> {
  const batches: RecordBatch[] = [];
  for await (const { columns, nulls } of readColumns(source, payments)) {
    const payee = vectorFromArray(columns.payee, new Utf8()).data[0]!;
    batches.push(new RecordBatch({ id: numbers(columns.id), payee, amount: numbers(columns.amount, nulls.amount) }));
  }
  return tableToIPC(new Table(batches), "file");
}

if (import.meta.main) {
  const file = await Deno.open(new URL("payments.txt", import.meta.url));
  await Deno.writeFile(Deno.args[0] ?? "payments.arrow", await toArrowFile(file));
}
