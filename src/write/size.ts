// A layout may describe more than memory holds. It loads all the same, and writing with it is an error.

import type { Plan } from "../layout/plan.ts";
import { Fault } from "../spec/fault.ts";
import { LIMITS } from "../spec/limits.ts";
import { someSlot } from "../structure/record_type.ts";

/** Throws a Fault. `things` names what is counted. */
export function checkSize(size: number, things: string, most: number = LIMITS.recordSize): void {
  if (size > most && size < Infinity) throw new Fault("limit", [`at most ${most} ${things}`, `${size}`]);
}

/** Throws a Fault if the layout's records are too large to be written. */
export function checkRecordSizes({ format, types, fields }: Plan): void {
  const check = (size: number) =>
    format === "csv" ? checkSize(size, "cells in a row", LIMITS.values) : checkSize(size, "positions in a record");
  for (const type of types) {
    if (!type.shrinks) check(type.leastLength);
    someSlot(type, ({ column, start }) => void check(column ?? start));
  }
  for (const { width } of fields) check(width);
}
