// An edge function that turns an uploaded payments file into JSON Lines. It needs no permissions:
//
//   deno serve --host 127.0.0.1 examples/edge/main.ts
//   curl --data-binary @examples/edge/payments.txt http://127.0.0.1:8000/

import { date, decimal, fixed, int, text } from "@flatrec/flatrec/mini";
import { uploadHandler } from "./handler.ts";

const payments = fixed({
  fields: {
    id: int({ width: 9 }),
    payee: text({ width: 30 }),
    account: text({ width: 22 }),
    amount: decimal({ width: 11, impliedDecimals: 2 }),
    due: date({ width: 8, pattern: "yyyyMMdd", optional: true }),
  },
});

export default {
  fetch: uploadHandler(payments, {
    maxBytes: 250_000_000,
    onEnd: ({ outcome, rows }) => console.log(`${outcome} after ${rows} rows`),
  }),
} satisfies Deno.ServeDefaultExport;
