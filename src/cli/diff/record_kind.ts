// How the records of one type are compared: what their key is, and when two values are the same.

import { canGenerate, Program } from "../../fast/program.ts";
import { suggestion } from "../../layout/keys.ts";
import { everyMember, type Member, membersOf } from "../../layout/members.ts";
import type { Plan } from "../../layout/plan.ts";
import { valueAt, type Values } from "../../structure/record_type.ts";
import { show, showChoices } from "../../text/show.ts";
import { given } from "../../write/prepare.ts";
import { Failure } from "../failure.ts";
import type { Hash } from "./hash.ts";

/** Gives the one spelling of all values that are equal. */
type Canonical = (value: unknown) => unknown;

/** A value on either side, as `read` prints it. Null stands for a side that is not there too. */
export type Pair = [old: unknown, now: unknown];

export type Key = [path: string, value: unknown][];

/** A value that differs, however deep it is. */
export type Difference = [path: string, ...Pair];

type AddAll = (record: Values, hash: Hash) => void;

interface Compared {
  path: string;
  names: readonly string[];
  canonical: Canonical;
  /** Undefined in CSV without fields. */
  member?: Member;
}

export class RecordKind {
  readonly index: number;
  readonly name: string | null;
  readonly #fields: readonly Compared[];
  /** Undefined where records are matched as whole rows. */
  readonly #key: readonly Compared[] | undefined;
  /** The file says which fields there are, so their names count too, but not their order. */
  readonly #byName: readonly Compared[] | undefined;
  readonly #addAll: AddAll | undefined;

  constructor(index: number, name: string | null, fields: readonly Compared[], key: readonly Compared[] | undefined) {
    [this.index, this.name, this.#fields, this.#key] = [index, name, fields, key];
    if (!fields[0]?.member) this.#byName = fields.toSorted((a, b) => a.path < b.path ? -1 : 1);
    else this.#addAll = compiledAdder(fields);
  }

  get hasKey(): boolean {
    return this.#key !== undefined;
  }

  hashKey(record: Values, hash: Hash): void {
    hash.begin(this.index);
    for (const { names, canonical } of this.#key!) hash.add(canonical(valueAt(record, names)));
  }

  hashRow(record: Values, hash: Hash): void {
    hash.begin(this.index);
    if (this.#addAll) return this.#addAll(record, hash);
    for (const { path, canonical } of this.#byName ?? this.#fields) {
      if (this.#byName) hash.add(path);
      hash.add(canonical(record[path]));
    }
  }

  keyOf(record: Values): Key | undefined {
    return this.#key?.map(({ path, names }) => [path, printed(valueAt(record, names))]);
  }

  /** The top-level fields that differ: all of them, if a side is not there. */
  changedFields(old: Values | undefined, now: Values | undefined): [name: string, Pair][] {
    const changed: [string, Pair][] = [];
    const known = this.#byName && old && now && new Set([...Object.keys(old), ...Object.keys(now)]);
    // A column that one file lacks may have a name that every object inherits.
    const read = known ? given : (record: Values, name: string) => record[name];
    for (const { path, canonical } of known ? [...known].map(column) : this.#fields) {
      const pair: Pair = [printed(old && read(old, path)), printed(now && read(now, path))];
      if (!old || !now || !isSame(canonical, pair)) changed.push([path, pair]);
    }
    return changed;
  }

  /** A changed field, down to the values in it that differ. */
  differences(name: string, pair: Pair): Difference[] {
    return differencesIn(this.#fields.find(({ path }) => path === name)?.member, name, pair);
  }
}

/** For a layout with fields, in the order of its types. */
export function kindsOf({ types, tagged }: Plan, key: readonly string[] | undefined): RecordKind[] {
  const keysOf = types.map((type) =>
    everyMember(membersOf(type)).filter(({ trail }) => trail.slice(0, -1).every(({ repeat }) => repeat === undefined))
  );
  const paths = [...new Set(keysOf.flat().map(({ path }) => path))];
  refuseUnknownKey(key, paths);
  const kinds = types.map((type, n) => {
    const found = key?.flatMap((name) => keysOf[n]!.find(({ path }) => path === name) ?? []);
    const own = found?.length === key?.length ? found?.map(comparedOf) : undefined;
    return new RecordKind(n, tagged ? type.name! : null, membersOf(type).map(comparedOf), own);
  });
  if (!key || kinds.some(({ hasKey }) => hasKey)) return kinds;
  throw new Failure(`Cannot use --key: no record type has ${showChoices(key, "and")}; name fields of one type`);
}

/** For CSV without fields. */
export function kindOfColumns(names: readonly string[], key: readonly string[] | undefined): RecordKind {
  return new RecordKind(0, null, names.map(column), key?.map(column));
}

export function refuseUnknownKey(key: readonly string[] | undefined, known: readonly string[]): void {
  const unknown = key?.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Failure(`Cannot find the --key field ${show(unknown)}${suggestion(unknown, known)}`);
  }
}

/** A loop over the names would spend more time on finding the values than on hashing them. */
function compiledAdder(fields: readonly Compared[]): AddAll | undefined {
  if (!canGenerate()) return undefined;
  const program = new Program();
  const steps = fields.map(({ path, canonical }) => {
    const value = `record[${JSON.stringify(path)}]`;
    return `hash.add(${canonical === asItIs ? value : `${program.value(canonical)}(${value})`});`;
  });
  return program.compile(`function addAll(record, hash) { ${steps.join("\n")} }`);
}

function column(name: string): Compared {
  return { path: name, names: [name], canonical: asItIs };
}

function comparedOf(member: Member): Compared {
  return { path: member.path, names: member.trail.map(({ name }) => name), canonical: canonicalOf(member), member };
}

function asItIs(value: unknown): unknown {
  return value;
}

/** Only a decimal reads in several spellings. It has no leading zero, so it can differ only at its end. */
function withoutTrailingZeros(value: unknown): unknown {
  if (typeof value !== "string" || !value.endsWith("0")) return value;
  const short = value.includes(".") ? value.replace(/\.?0+$/, "") : value;
  return short === "-0" ? "0" : short;
}

const canonicals = new WeakMap<Member, Canonical>();

/** It takes an array's item as well as the array. */
function canonicalOf(member: Member): Canonical {
  if (canonicals.has(member)) return canonicals.get(member)!;
  const { slot, members } = member;
  const inner = members?.map((one) => [one.slot.name, canonicalOf(one)] as const);
  let item = slot.field?.type === "decimal" ? withoutTrailingZeros : asItIs;
  if (inner?.some(([, canonical]) => canonical !== asItIs)) {
    item = (group) => group && inner.map(([name, canonical]) => canonical((group as Values)[name]));
  }
  const list: Canonical = (value) => Array.isArray(value) ? value.map(item) : item(value);
  // What `decode` gives is no longer the field's own type.
  canonicals.set(member, slot.decode ? asItIs : slot.repeat === undefined || item === asItIs ? item : list);
  return canonicals.get(member)!;
}

function isSame(canonical: Canonical, [old, now]: Pair): boolean {
  if (old === now) return true;
  if (typeof old !== "object" || typeof now !== "object") return canonical(old) === canonical(now);
  return JSON.stringify(canonical(old)) === JSON.stringify(canonical(now));
}

function differencesIn(member: Member | undefined, path: string, pair: Pair): Difference[] {
  if (isSame(member ? canonicalOf(member) : asItIs, pair)) return [];
  const inner = (step: string | number) => pair.map((side) => valueAt(side, [step]) ?? null) as Pair;
  if (member && !member.slot.decode && pair.some(Array.isArray)) {
    const length = Math.max(...pair.map((side) => (side as unknown[] | null)?.length ?? 0));
    const found = Array.from({ length }, (_, n) => differencesIn(member, `${path}[${n}]`, inner(n))).flat();
    if (found.length > 0) return found;
  } else if (member?.members && !member.slot.decode) {
    const found = member.members.flatMap((one) => differencesIn(one, `${path}.${one.slot.name}`, inner(one.slot.name)));
    if (found.length > 0) return found;
  }
  return [[path, ...pair]];
}

/** The value as `read` prints it, and `JSON.parse` gives it back. */
function printed(value: unknown): unknown {
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return value;
  if (value === undefined || value === null) return null;
  if (typeof value !== "object") return String(value);
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map(printed);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, printed(item)]));
}
