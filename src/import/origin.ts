// What `writeRejects` needs to know of an error, beyond its members.

import type { RecordError } from "../spec/errors.ts";
import { valueAt, type Values } from "../structure/record_type.ts";
import { detach } from "../text/show.ts";
import type { Head } from "./head.ts";
import type { Opened } from "./open.ts";
import type { Table } from "./table.ts";
import type { Target } from "./target.ts";

/** One import. It holds nothing of the file but its head. */
export type Origin = Head & Pick<Opened, "columns"> & Pick<Target, "leaves"> & Pick<Table, "decoder" | "isSheet">;

export interface Rejected {
  readonly origin: Origin;
  /** By field, what could be read of the row, but for free text. */
  readonly values: ReadonlyMap<string, unknown>;
}

const rejected = /* @__PURE__ */ new WeakMap<RecordError, Rejected>();

export function noteOrigin(error: RecordError, origin: Origin, record?: Values): void {
  const values = new Map<string, unknown>();
  for (const [path, { names, slot }] of record ? origin.leaves : []) {
    const value = valueAt(record, names);
    const isText = slot.field!.type === "string" && !slot.field!.values;
    if (!isText && value !== undefined) values.set(path, typeof value === "string" ? detach(value) : value);
  }
  rejected.set(error, { origin, values });
}

export function originOf(error: RecordError): Rejected | undefined {
  return rejected.get(error);
}
