// Fields of earlier records, named as `group.field` or `type.field`.

import { Fault } from "../spec/fault.ts";
import { show } from "../text/show.ts";
import { type RecordType, type Reference, valueAt, type Values } from "./record_type.ts";

/** A group or type that references name. */
export interface Source {
  readonly name: string;
  /** The type itself, or those that begin the group. */
  readonly types: readonly RecordType[];
  readonly isGroup: boolean;
}

/** The latest record of each source. */
export class EarlierRecords {
  /** Null for one that could not be read. */
  readonly records: (Values | null | undefined)[] = [];
  readonly #inDoubt: boolean[] = [];

  remember(source: number, record: Values | undefined, inDoubt: boolean): void {
    this.records[source] = record ?? null;
    this.#inDoubt[source] = inDoubt;
  }

  /** A record may have been lost, so any of them may be the wrong one. */
  doubtAll(): void {
    this.#inDoubt.fill(true);
  }

  isInDoubt({ source }: Reference): boolean {
    return this.#inDoubt[source] ?? false;
  }

  hasCome({ source }: Reference): boolean {
    return this.records[source] !== undefined;
  }

  /** Undefined if the record has not come, could not be read, or is of a type without the field. */
  find({ source, names }: Reference): unknown {
    const record = this.records[source];
    return names.length === 1 ? record?.[names[0]!] : valueAt(record, names);
  }

  /** The same, where a record cannot be read without it. Throws a Fault. */
  need(reference: Reference): unknown {
    if (this.records[reference.source] !== null) return this.find(reference);
    const fault = new Fault("no-match", `found a record that depends on ${show(reference.text)}, which was rejected`);
    throw Object.assign(fault, { follows: true });
  }
}
