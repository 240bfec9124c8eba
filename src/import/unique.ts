// Remembers the values of a field in which none may come twice.

import { Fault } from "../spec/fault.ts";
import { faultAt, type Target as Leaf, valueAt } from "../structure/record_type.ts";
import { detach, show } from "../text/show.ts";

export class UniqueValues {
  readonly leaf: Leaf;
  /** The first line of each value that the schema has given. */
  readonly #given = new Map<unknown, number>();
  /** The same for values as they were read, where the schema gave another or none. */
  readonly #read = new Map<unknown, number>();

  constructor(leaf: Leaf) {
    this.leaf = leaf;
  }

  /** Notes a row's value, and gives the line that had it first. `output` is undefined for a row that has failed. */
  firstLine(record: unknown, output: unknown, line: number): number | undefined {
    const read = keyOf(valueAt(record, this.leaf.names));
    if (read === undefined) return undefined;
    const given = keyOf(valueAt(output, this.leaf.names));
    const first = this.#given.get(given ?? read) ?? this.#read.get(read);
    if (first !== undefined) return first;
    if (given !== undefined) this.#given.set(copied(given), line);
    if (given !== read) this.#read.set(copied(read), line);
  }

  fault(record: unknown, firstLine: number): Fault {
    const value = valueAt(record, this.leaf.names);
    const found = show(value instanceof Date ? value.toJSON() : value);
    const fault = new Fault("unique", `found ${found}, which line ${firstLine} has too`);
    return faultAt(this.leaf, Object.assign(fault, { expected: "a value that no other row has" }));
  }
}

/** Undefined for a blank, and for an object that only equals itself. */
function keyOf(value: unknown): unknown {
  if (value instanceof Date) return value.getTime();
  return value === "" || typeof value === "object" ? undefined : value;
}

/** A slice would keep its whole window in memory. */
function copied(key: unknown): unknown {
  return typeof key === "string" ? detach(key) : key;
}
