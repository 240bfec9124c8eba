// Checked by the type checker alone.

import * as full from "../../mod.ts";
import { boolean, csv, date, datetime, decimal, fixed, float, type Infer, int } from "../../src/mini/mod.ts";
import { parse, read, stringify, text } from "../../src/mini/mod.ts";
import { type ItemOf, same } from "./same.ts";

const all = csv({
  fields: {
    name: text(),
    kind: text({ values: ["A", "B"], header: "Kind" }),
    count: int({ optional: true }),
    rate: float(),
    amount: decimal({ nulls: ["NA"] }),
    paid: boolean(),
    due: date(),
    at: datetime(),
  },
});
type Row = {
  name: string;
  kind: "A" | "B";
  count: number | null;
  rate: number;
  amount: string | null;
  paid: boolean;
  due: string;
  at: Date;
};
same<Infer<typeof all>, Row>();
same<Infer<ReturnType<typeof bare>>, Record<string, string>>();

function bare() {
  return csv();
}

const [miniRows, fullRows, inline] = [read([""], all), full.read([""], all), parse("", csv({ fields: { n: int() } }))];
same<ItemOf<typeof miniRows>, Row>();
same<ItemOf<typeof fullRows>, Row>();
same<typeof inline, { n: number }[]>();

const outgrown = full.defineLayout({ format: "fixed", fields: { id: int({ width: 2 }), n: { width: 1, repeat: 2 } } });
same<Infer<typeof outgrown>, { id: number; n: string[] }>();

const parts = fixed({ fields: { id: int({ width: 2 }), note: text({ width: 3, optional: true }) } });
stringify([{ id: 1 }], parts);
full.stringify([{ id: 1 }], parts);
// @ts-expect-error: a number is wanted.
stringify([{ id: "1" }], parts);
// @ts-expect-error: only the main entry point has this key.
int({ width: 2, storage: "packed" });
// @ts-expect-error: nor this one.
csv({ fields: { id: int() }, comment: "#" });
// @ts-expect-error: the layout is not from a builder.
parse("", outgrown);
