// An edge function that turns an uploaded payments file into JSON Lines. It needs no permissions:
//
//   deno serve --host 127.0.0.1 examples/edge/main.ts
//   curl --data-binary @examples/edge/payments.txt http://127.0.0.1:8000/

import { defineLayout } from "@flatrec/flatrec";
import { uploadHandler } from "./handler.ts";

const payments = defineLayout({
  format: "fixed",
  fields: {
    id: { width: 9, type: "int" },
    payee: { width: 30 },
    account: { width: 22 },
    amount: { width: 11, type: "decimal", impliedDecimals: 2 },
    due: { width: 8, type: "date", pattern: "yyyyMMdd", optional: true },
  },
});

export default {
  fetch: uploadHandler(payments, {
    maxBytes: 250_000_000,
    onEnd: ({ outcome, rows }) => console.log(`${outcome} after ${rows} rows`),
  }),
} satisfies Deno.ServeDefaultExport;
