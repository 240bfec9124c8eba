// As smoke.js, for the entry point whose libraries differ between runtimes.

import { readXlsx, writeXlsx } from "flatrec/xlsx";

export async function report() {
  const spec = {
    format: "csv",
    fields: { name: {}, n: { type: "int" }, day: { type: "date" } },
  };
  const rows = Array.from(
    { length: 3000 },
    (_, n) => ({ name: "Zoë 😀", n, day: "2027-01-31" }),
  );
  const file = await new Response(writeXlsx(rows, spec)).blob();
  return JSON.stringify((await readXlsx(file, spec).toArray()).at(-1));
}
