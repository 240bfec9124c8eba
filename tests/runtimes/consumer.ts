// Compiled against the installed package. Were its types `any`, the expected errors would be missing.

import { defineLayout, type Infer, ParseStream, read, write } from "flatrec";
import { fromCopybook } from "flatrec/cobol";
import { FixedWidthParser } from "flatrec/compat";
import { infer } from "flatrec/infer";

const layout = defineLayout({
  format: "fixed",
  fields: {
    id: { width: 5, type: "int" },
    due: { width: 8, type: "date", optional: true },
  },
});

export async function use(
  response: Response,
  rows: Infer<typeof layout>[],
): Promise<ReadableStream<Uint8Array>> {
  for await (const row of read(response, layout)) {
    row satisfies { id: number; due: string | null };
    // @ts-expect-error: it may be null
    row.due satisfies string;
  }
  response.body!.pipeThrough(new ParseStream(layout));
  // @ts-expect-error: an id is a number or its digits
  write([{ id: true, due: null }], layout);
  // @ts-expect-error: a copybook is text
  fromCopybook(1);
  // @ts-expect-error: options are an object
  new FixedWidthParser(1);
  // @ts-expect-error: a number is no source
  await infer(1);
  return write(rows, layout);
}
