// The least and the greatest of a column, by which a reader of Parquet passes over row groups. The library's own loop
// serves every type at once, and is ten times as slow.

import type { Packed } from "./packed.ts";

type Bound = number | bigint | string;

export interface Statistics {
  min_value?: Bound;
  max_value?: Bound;
  null_count: bigint;
  nan_count?: bigint;
}

/** Undefined for free text, whose bounds help no query, and for what is left to the library. */
export function statisticsOf(column: Packed): Statistics | undefined {
  if (column.form === "texts") return undefined;
  if (column.form === "cells") return ofCodes(column.cells);
  const { values, nulls } = column;
  const nullCount = BigInt(nulls.length);
  const present = nulls.length === 0 ? values : without(nulls, values);
  if (present instanceof BigInt64Array) return { ...boundsOfInt64(present), null_count: nullCount };
  const { least, greatest, nans } = boundsOfNumbers(present);
  const isFloat = present instanceof Float64Array;
  // Parquet has a bound of zero take in both zeros.
  const bounds = { min_value: isFloat && least === 0 ? -0 : least, max_value: greatest === 0 ? 0 : greatest };
  return { ...least <= greatest && bounds, null_count: nullCount, ...isFloat && { nan_count: BigInt(nans) } };
}

/** `indexes` are in order. */
function without<Values extends Float64Array | Int32Array | BigInt64Array>(
  indexes: readonly number[],
  values: Values,
): Values {
  const kept = values.slice() as Values;
  for (const [n, index] of indexes.entries()) kept.copyWithin(index - n, index + 1, indexes[n + 1]);
  return kept.subarray(0, values.length - indexes.length) as Values;
}

function boundsOfInt64(values: BigInt64Array): Partial<Statistics> {
  let [leastAt, greatestAt] = [0, 0];
  for (let n = 1; n < values.length; n++) {
    if (values[n]! < values[leastAt]!) leastAt = n;
    else if (values[n]! > values[greatestAt]!) greatestAt = n;
  }
  return values.length === 0 ? {} : { min_value: values[leastAt]!, max_value: values[greatestAt]! };
}

function boundsOfNumbers(values: Float64Array | Int32Array): { least: number; greatest: number; nans: number } {
  let [least, greatest, nans] = [Infinity, -Infinity, 0];
  for (let n = 0; n < values.length; n++) {
    const value = values[n]!;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (Number.isNaN(value)) nans++;
  }
  return { least, greatest, nans };
}

/** Below the surrogates, strings sort as their UTF-8 does. */
function ofCodes(cells: readonly unknown[]): Statistics | undefined {
  if (typeof cells.find((cell) => cell !== null) !== "string") return undefined;
  const distinct = new Set(cells as (string | null)[]);
  const nullCount = distinct.delete(null) ? cells.filter((cell) => cell === null).length : 0;
  const codes = [...distinct].sort() as string[];
  if (/[\ud800-\udfff]/.test(codes.join(""))) return undefined;
  return { min_value: codes[0]!, max_value: codes.at(-1)!, null_count: BigInt(nullCount) };
}
