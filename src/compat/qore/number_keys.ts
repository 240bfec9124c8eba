// A `number` reads as decimal text. Qore's CSV writers give it the number format and leave other text alone, so
// the iterators note which values of a row are numbers.

/** A record's names, or a list's indexes. */
export type NotedKeys = ReadonlySet<string | number>;

/** It gives back the object, so that a subclass's private fields go onto that. */
class Given {
  constructor(object: object) {
    return object;
  }
}

/** As invisible as an entry in a WeakMap, which would take longer than reading the row. */
class Noted extends Given {
  readonly #keys: NotedKeys;
  /** A list's values as they were read. Another value in a place may be another column's. */
  readonly #list: readonly unknown[] | undefined;

  constructor(row: object, keys: NotedKeys) {
    super(row);
    this.#keys = keys;
    this.#list = Array.isArray(row) ? [...row] : undefined;
  }

  static has(row: object, key: string | number, value: unknown): boolean {
    return #keys in row && row.#keys.has(key) && (!row.#list || row.#list[key as number] === value);
  }
}

export function numberNames(fields: readonly { readonly name: string; readonly type: string }[]): NotedKeys {
  return new Set(fields.filter(({ type }) => type === "number").map(({ name }) => name));
}

/** Gives the row back, which must be new. */
export function noteNumbers<Row extends object>(row: Row, keys: NotedKeys): Row {
  if (keys.size > 0) new Noted(row, keys);
  return row;
}

/** A record's value may have been changed since. */
export function isNotedNumber(row: object, key: string | number): boolean {
  const value: unknown = Reflect.get(row, key);
  return Noted.has(row, key, value) && typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value);
}
