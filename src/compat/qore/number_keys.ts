// A `number` reads as decimal text. Qore's CSV writers give it the number format and leave other text alone, so
// the iterators note which values of a row are numbers.

const noted = /* @__PURE__ */ new WeakMap<object, ReadonlyMap<string | number, unknown>>();

/** Gives the row back. `keys` are its names or, in a list, its indexes. */
export function noteNumbers<Row extends object>(row: Row, keys: readonly (string | number)[]): Row {
  if (keys.length > 0) noted.set(row, new Map(keys.map((key) => [key, Reflect.get(row, key)])));
  return row;
}

/** A record's value may have been changed since. In a list, another value there may be another column's. */
export function isNotedNumber(row: object, key: string | number): boolean {
  const numbers = noted.get(row);
  if (!numbers?.has(key)) return false;
  const value: unknown = Reflect.get(row, key);
  return typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value) &&
    (!Array.isArray(row) || value === numbers.get(key));
}
