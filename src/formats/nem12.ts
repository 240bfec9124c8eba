import type { Rule } from "../spec/rule.ts";
import type { ReadyLayout } from "./ready_layout.ts";

/** The market keeps Eastern Standard Time all year. */
const moment = { type: "datetime", pattern: "yyyyMMddHHmmss", timeZone: "+10:00", optional: true } as const;
const text = { optional: true } as const;
const interval = { type: "int", min: 1, ascending: { over: "day" } } as const;
const reason = {
  reasonCode: { type: "int", optional: true, min: 0, max: 999, description: "ReasonCode" },
  reasonDescription: text,
} as const;

/** Intervals in a day, by their length in minutes. */
const INTERVALS = { 5: 288, 10: 144, 15: 96, 30: 48 } as const;

const COVER_THE_DAY: readonly Rule[] = Object.entries(INTERVALS).flatMap(([minutes, last]) => {
  const when = { "channel.intervalLength": Number(minutes) };
  const description = "the 400 records cover the day's intervals";
  return [{ description, when, field: "end", max: last }, {
    description,
    when: { ...when, end: { max: last - 1 } },
    next: "event",
  }];
});

const spec = {
  format: "csv",
  delimiter: ",",
  newline: "\r\n",
  lengthCheck: "at-most",
  escapeFormulas: false,
  defaults: { decimalMark: ".", groupMark: "" },
  order: "header channel:(channel day:(day event* service*)+)+ end",
  records: {
    header: {
      match: [{ column: 1, equals: "100" }],
      fields: {
        version: { column: 2, values: ["NEM12"], default: "NEM12", description: "VersionHeader" },
        created: { ...moment, pattern: "yyyyMMddHHmm", optional: false, description: "DateTime" },
        from: text,
        to: text,
      },
    },
    channel: {
      match: [{ column: 1, equals: "200" }],
      fields: {
        nmi: { column: 2, required: true, description: "NMI" },
        configuration: { required: true, description: "NMIConfiguration" },
        registerId: text,
        suffix: { required: true, description: "NMISuffix" },
        dataStream: text,
        meterSerial: text,
        unit: text,
        intervalLength: { type: "int", description: "IntervalLength" },
        nextRead: { type: "date", pattern: "yyyyMMdd", optional: true },
      },
      rules: [{
        description: "an IntervalLength is 5, 10, 15 or 30 minutes",
        field: "intervalLength",
        equals: [5, 10, 15, 30],
      }],
    },
    day: {
      match: [{ column: 1, equals: "300" }],
      fields: {
        date: { column: 2, type: "date", pattern: "yyyyMMdd", description: "IntervalDate" },
        values: {
          type: "decimal",
          repeat: 288,
          repeatFrom: "channel.intervalLength",
          counts: INTERVALS,
          description: "IntervalValue",
        },
        quality: { regex: "[ANV]|[EFS][0-9]{2}", required: true, description: "QualityMethod" },
        ...reason,
        updated: { ...moment, description: "UpdateDateTime" },
        loaded: { ...moment, description: "MSATSLoadDateTime" },
      },
      rules: [{ description: "a day of variable quality has 400 records", when: { quality: "V" }, next: "event" }],
    },
    event: {
      match: [{ column: 1, equals: "400" }],
      fields: {
        start: { ...interval, column: 2, description: "StartInterval" },
        end: { ...interval, description: "EndInterval" },
        quality: { regex: "[AN]|[EFS][0-9]{2}", required: true, description: "QualityMethod" },
        ...reason,
      },
      rules: COVER_THE_DAY,
    },
    service: {
      match: [{ column: 1, equals: "500" }],
      fields: {
        transactionCode: { column: 2, values: ["A", "C", "G", "D", "E", "N", "O", "S", "R"], description: "TransCode" },
        serviceOrder: text,
        readAt: { ...moment, description: "ReadDateTime" },
        indexRead: text,
      },
    },
    end: { match: [{ column: 1, equals: "900" }], length: 1, fields: {} },
  },
} as const;

/** @internal */
type Spec = typeof spec;

/**
 * NEM12, in which the Australian electricity market exchanges interval meter data.
 *
 * Events must ascend and reach the day's last interval. Optional cells may be missing at the end of a row.
 */
export const nem12: ReadyLayout<Spec> = { spec };
