// For test_openpyxl.py: `convert.ts read|write SPEC`, from standard input to standard output. Rows are JSON.

import { readXlsx, writeXlsx } from "../../src/xlsx/mod.ts";

const [direction, spec] = [Deno.args[0], JSON.parse(Deno.args[1])];
if (direction === "write") {
  await writeXlsx(await new Response(Deno.stdin.readable).json(), spec).pipeTo(
    Deno.stdout.writable,
  );
} else {
  const errors = [];
  const onError = ({ issues }) => errors.push(...issues.map(({ line, cell, found }) => [line, cell, found]));
  console.log(
    JSON.stringify({
      rows: await readXlsx(Deno.stdin, spec, { onError }).toArray(),
      errors,
    }),
  );
}
