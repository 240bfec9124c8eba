// As consumer.ts, for the entry points that need other packages.

import { toArrow } from "flatrec/arrow";
import { fromDictionary } from "flatrec/dictionary";
import { toParquet } from "flatrec/parquet";

export function use(response: Response): ReadableStream<Uint8Array> {
  const { spec } = fromDictionary("");
  // @ts-expect-error: Parquet has one format
  toParquet(response, spec, { format: "file" });
  return toArrow(response, spec, { format: "file" });
}
