// The values of a record type, with groups and arrays laid out flat, and where each one stands.

import type { Field, Fields, Row, Spec } from "./spec.ts";

export interface Column {
  /** As errors spell it: `cards[0].limit`. */
  name: string;
  path: (string | number)[];
  field: Field;
  type: string;
  /** From 1. */
  start: number;
  /** Infinity for the rest of the line. */
  width: number;
  isStored: boolean;
}

/** With a row, arrays and conditional fields take the room that they take in it. */
export function columnsOf(spec: Spec, fields: Fields, row?: Row, most = 20_000): Column[] {
  const columns: Column[] = [];

  /** Gives the position after the last field. */
  function place(group: Fields, origin: number, outer: Column["path"]): number {
    let [next, end] = [origin, origin];
    for (const [key, given] of Object.entries(group)) {
      const field = given.fields ? given : { ...spec.defaults, ...given };
      const value = valueAt(row, [...outer, key]);
      if (field.when && value === null) continue;
      next = field.start === undefined ? next + (field.gap ?? 0) : origin + field.start - 1;
      const count = Array.isArray(value) ? value.length : field.repeat ?? 1;
      for (let n = 0; n < count && columns.length < most; n++) {
        const path = [...outer, key, ...field.repeat === undefined ? [] : [n]];
        const stated = field.width === "rest" ? Infinity : field.end ? origin + field.end - next : field.width;
        const inner = field.fields ? place(field.fields, next, path) - next : 0;
        if (!field.fields) columns.push(columnOf(path, given, field, { start: next, width: stated ?? 0 }, origin));
        next += stated ?? inner;
      }
      next += field.gapAfter ?? 0;
      end = Math.max(end, next);
    }
    return end;
  }
  place(fields, 1, []);
  return columns;
}

type Place = Pick<Column, "start" | "width">;

function columnOf(path: Column["path"], field: Field, settled: Field, place: Place, origin: number): Column {
  const [part] = field.parts ?? [];
  return {
    name: path.map((step, n) => typeof step === "number" ? `[${step}]` : n === 0 ? step : `.${step}`).join(""),
    path,
    field,
    type: settled.type ?? "string",
    ...part ? { start: origin + part.start - 1, width: part.width } : place,
    isStored: (settled.storage ?? "text") !== "text",
  };
}

/** For CSV without fields, whose rows are keyed by the header or are arrays. */
export function untypedColumns(rows: readonly (Row | undefined)[]): Column[] {
  const keys = new Set(rows.flatMap((row) => Object.keys(row ?? {})));
  return [...keys].map((name) => ({
    name,
    path: [name],
    field: {},
    type: "string",
    start: 0,
    width: 0,
    isStored: false,
  }));
}

export function valueAt(row: Row | undefined, path: Column["path"]): unknown {
  return path.reduce<unknown>((value, step) => value === null ? null : (value as Row | undefined)?.[step], row);
}

export function textOf(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value);
}
