// The ledger to Parquet: to_parquet.ts INPUT OUTPUT. Prints the milliseconds, as read_fwf.py does.

import { createReadStream } from "node:fs";
import { writeFile } from "node:fs/promises";
import process from "node:process";
import { toParquet } from "../src/tables/parquet.ts";
import { FIXED_FIELDS } from "./ledger.ts";

const [input, output] = process.argv.slice(2) as [string, string];
const start = performance.now();
const source = createReadStream(input, { highWaterMark: 1024 * 1024 });
await writeFile(output, toParquet(source, { format: "fixed", fields: FIXED_FIELDS }) as AsyncIterable<Uint8Array>);
console.log(`${performance.now() - start}`);
