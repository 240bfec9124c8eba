// Writes rows with order and totals, reads the bytes back in groups, and prints how many came.

import { defineLayout, readGroups, write } from "../../../mod.ts";

const match = (equals) => [{ start: 1, equals }];
const amount = { start: 2, width: 12, type: "decimal", impliedDecimals: 2 };
const layout = defineLayout({
  format: "fixed",
  order: "batch:(item+ control)* end",
  records: {
    item: { match: match("I"), fields: { amount } },
    control: { match: match("C"), fields: { sum: { ...amount, total: { sum: "item.amount", over: "batch" } } } },
    end: { match: match("E"), fields: { count: { start: 2, width: 9, type: "int", total: { count: "*" } } } },
  },
});

function* rows(count) {
  for (let n = 1; n <= count; n++) {
    yield n % 100 ? { type: "item", record: { amount: `${n % 977}.25` } } : { type: "control", record: {} };
  }
  yield { type: "end", record: {} };
}

let count = 0;
for await (const batch of readGroups(write(rows(Number(Deno.args[0])), layout), layout, "batch")) {
  count += batch.children.length;
}
console.log(count);
