import { defineLayout, type InferInput, stringify } from "../../mod.ts";
import { same } from "./same.ts";

const layout = {
  format: "csv",
  fields: { day: { type: "date" }, clock: { type: "time" }, at: { type: "datetime" } },
} as const;
const now = Temporal.Now.zonedDateTimeISO();
const [day, clock] = [now.toPlainDate(), now.toPlainTime()];

stringify([now, now.toInstant(), now.toPlainDateTime(), new Date()].map((at) => ({ day, clock, at })), layout);
// @ts-expect-error: an instant is no day
stringify([{ day: now.toInstant(), clock, at: now }], layout);
// @ts-expect-error: a local time has no zone
stringify([{ at: now }], { format: "csv", fields: { at: { type: "datetime", as: "local" } } });

const defined = defineLayout(layout);
stringify([{ day, clock, at: now }], defined);
same<InferInput<typeof defined>, { day: string; clock: string; at: Date }>();
