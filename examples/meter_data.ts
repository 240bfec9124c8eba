// Reads interval meter data in the style of NEM12, a CSV file with several record types, one meter at a time:
// deno run --allow-read=examples examples/meter_data.ts

import { defineLayout, type Infer, readGroups, type Source } from "@flatrec/flatrec";

const timestamp = { type: "datetime", pattern: "yyyyMMddHHmmss", timeZone: "+10:00", optional: true } as const;

/** A day has a reading for every 30, 15 or 5 minutes, and seven other cells. */
const day = (readings: number) =>
  ({
    match: [{ column: 1, equals: "300" }],
    fields: {
      date: { column: 2, type: "date", pattern: "yyyyMMdd" },
      readings: { repeat: readings, type: "float", decimalMark: "." },
      quality: {},
      reasonCode: { type: "int", optional: true },
      reason: {},
      updated: timestamp,
      loaded: timestamp,
    },
  }) as const;

const meterData = defineLayout({
  format: "csv",
  order: "header meter:(details ((day48 | day96 | day288) event* | transaction)+)+ end",
  identify: (cells) => cells[0] === "300" ? `day${cells.length - 7}` : undefined,
  records: {
    header: {
      match: [{ column: 1, equals: "100" }],
      fields: {
        version: { column: 2, values: ["NEM12"] },
        created: { ...timestamp, pattern: "yyyyMMddHHmm" },
        from: {},
        to: {},
      },
    },
    details: {
      match: [{ column: 1, equals: "200" }],
      fields: {
        site: { column: 2 },
        configuration: {},
        register: {},
        suffix: {},
        stream: {},
        serial: {},
        unit: {},
        minutes: { type: "int" },
        nextRead: { type: "date", pattern: "yyyyMMdd", optional: true },
      },
    },
    day48: day(48),
    day96: day(96),
    day288: day(288),
    event: {
      match: [{ column: 1, equals: "400" }],
      fields: {
        firstInterval: { column: 2, type: "int" },
        lastInterval: { type: "int" },
        quality: {},
        reasonCode: { type: "int", optional: true },
        reason: {},
      },
    },
    transaction: {
      match: [{ column: 1, equals: "500" }],
      fields: { code: { column: 2 }, serviceOrder: {}, read: timestamp, index: {} },
    },
    end: { match: [{ column: 1, equals: "900" }], fields: {} },
  },
});

type Row = Infer<typeof meterData>;

/** For each meter, its site and how much went through it. */
export async function usageByMeter(source: Source): Promise<{ site: string; days: number; usage: string }[]> {
  const meters = [];
  for await (const { children } of readGroups(source, meterData, "meter")) {
    const rows = children as Row[];
    const { site, unit } = rows.find((row) => row.type === "details")!.record;
    const days = rows.flatMap(({ record }) => "readings" in record ? [record.readings] : []);
    const sum = days.flat().reduce((sum, reading) => sum + reading, 0);
    meters.push({ site, days: days.length, usage: `${sum.toFixed(3)} ${unit}` });
  }
  return meters;
}

if (import.meta.main) console.table(await usageByMeter(await Deno.open(new URL("meter_data.csv", import.meta.url))));
