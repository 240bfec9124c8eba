// As consumer.ts, for the entry points that need other packages.

import { toArrow } from "flatrec/arrow";
import { fromDictionary } from "flatrec/dictionary";
import { toParquet } from "flatrec/parquet";
import { readXlsx, writeXlsx } from "flatrec/xlsx";

export function use(response: Response): ReadableStream<Uint8Array> {
  const { spec } = fromDictionary("");
  // @ts-expect-error: Parquet has one format
  toParquet(response, spec, { format: "file" });
  return toArrow(response, spec, { format: "file" });
}

export async function useWorkbook(): Promise<number[]> {
  const spec = { format: "csv", fields: { n: { type: "int" } } } as const;
  // @ts-expect-error: an int is no text
  writeXlsx([{ n: "1" }], spec);
  return (await readXlsx(writeXlsx([{ n: 1 }], spec), spec, { sheet: "Sheet1" }).toArray()).map(({ n }) => n);
}
