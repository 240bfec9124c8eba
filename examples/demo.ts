// Reads payments.txt into typed records: deno task demo

import { defineLayout, read } from "@flatrec/flatrec";

const payments = defineLayout({
  format: "fixed",
  fields: {
    id: { width: 5, type: "int" },
    payee: { width: 22 },
    amount: { width: 10, type: "decimal", impliedDecimals: 2 },
    due: { width: 8, type: "date", pattern: "yyyyMMdd", optional: true },
    status: { width: 1, values: ["P", "H", "R"] },
  },
});

const file = await Deno.open(new URL("payments.txt", import.meta.url));
for await (const payment of read(file, payments)) console.log(Deno.inspect(payment, { breakLength: 120 }));
