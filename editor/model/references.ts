// Every place where a spec names a field, and the fields that the name leads to.

import { planOf } from "../../src/layout/define.ts";
import { References } from "../../src/layout/references.ts";
import {
  type Field,
  fieldPath,
  type Fields,
  fieldsOf,
  layoutOf,
  type Path,
  type Row,
  type Spec,
  typesOf,
  valueAt,
} from "./spec.ts";

export interface Target {
  type: string;
  names: readonly string[];
}

export interface Reference {
  /** To the name in the spec. */
  path: Path;
  /** The name is the last key of the path, as in `when`. Or it is only implied, as by `sequence`. */
  holder: "value" | "key" | "none";
  /** The record type or group of `order` that the name begins with. */
  source?: string;
  /** How many of a target's names it leaves out, being inside those groups itself. */
  depth: number;
  /** Several, where record types share it. */
  targets: Target[];
}

type Resolved = Pick<Reference, "source" | "depth" | "targets">;
type Resolve = (text: string) => Resolved;

/** A name may have dots of its own. */
function namesIn(fields: Fields, dotted: string): string[] | undefined {
  for (const [name, field] of Object.entries(fields)) {
    if (name === dotted) return [name];
    const inner = field.fields && dotted.startsWith(`${name}.`) && namesIn(field.fields, dotted.slice(name.length + 1));
    if (inner) return [name, ...inner];
  }
}

export function referencesOf(spec: Spec): Reference[] {
  return new Finder(spec).found;
}

class Finder {
  readonly found: Reference[] = [];
  readonly #spec: Spec;
  readonly #types: string[];
  readonly #earlier: References | undefined;

  constructor(spec: Spec) {
    this.#spec = spec;
    this.#types = typesOf(spec);
    const layout = layoutOf(spec);
    if (layout) (this.#earlier = new References()).resolve(planOf(layout).types, planOf(layout).order);
    for (const type of this.#types) {
      this.#inFields(type, []);
      const resolve = this.#operand([type]);
      for (const path of this.#items(["records", type, "match"])) this.#value([...path, "field"], resolve);
      for (const path of this.#items(["records", type, "rules"])) this.#inRule(path, resolve);
    }
    for (const path of this.#items(["rules"])) this.#inRule(path, this.#operand(this.#types));
    this.#value(["lengthFrom", "field"], (text) => this.#own(this.#types, text));
  }

  #inRule(path: Path, resolve: Resolve): void {
    for (const key of [["field"], ["sameAs"], ["checkDigit", "of"]]) this.#value([...path, ...key], resolve);
    this.#keys([...path, "when"], resolve);
  }

  #inFields(type: string, group: readonly string[]): void {
    const operand = this.#operand([type]);
    for (const [name, field] of Object.entries(fieldsOf(this.#spec, type, group))) {
      const names = [...group, name];
      const path = fieldPath(this.#spec, type, names);
      const neighbor = (text: string) => this.#neighbor(type, names, text);
      this.#value([...path, "repeatFrom"], neighbor);
      this.#keys([...path, "when"], neighbor);
      for (const key of [["sameAs"], ["checkDigit", "of"], ["signFrom", "field"], ["decimalsFrom"]]) {
        this.#value([...path, ...key], operand);
      }
      if (field.total) this.#inTotal([...path, "total"], []);
      for (const key of ["sequence", "ascending"]) if (field[key]) this.#shared([...path, key], names, key);
      if (field.fields) this.#inFields(type, names);
    }
  }

  /** `outer` are the types that a `minus` takes unless it names its own. */
  #inTotal(path: Path, outer: string[]): void {
    const { count, sum, minus } = valueAt(this.#spec, path) as Row;
    const summed = (text: string) => this.#inType(text);
    for (const at of Array.isArray(sum) ? this.#items([...path, "sum"]) : [[...path, "sum"]]) this.#value(at, summed);
    const named = sum ? [sum as string].flat().map((text) => summed(text).source) : [count ?? outer].flat();
    const types = this.#types.filter((type) => named.includes(type) || named.includes("*"));
    this.#keys([...path, "where"], (text) => this.#own(types, text));
    if (minus) this.#inTotal([...path, "minus"], types);
  }

  /** Fields of one name run on from one record type to the next. */
  #shared(path: Path, names: readonly string[], key: string): void {
    const ruleOf = (type: string) => (valueAt(this.#spec, fieldPath(this.#spec, type, names)) as Field)?.[key];
    const over = valueAt(this.#spec, [...path, "over"]);
    const types = this.#types.filter((type) => ruleOf(type) && valueAt(ruleOf(type), ["over"]) === over);
    this.found.push({ path, holder: "none", depth: 0, targets: types.map((type) => ({ type, names })) });
  }

  #items(path: Path): Path[] {
    const list = valueAt(this.#spec, path);
    return Array.isArray(list) ? list.map((_, n) => [...path, n]) : [];
  }

  #value(path: Path, resolve: Resolve): void {
    const text = valueAt(this.#spec, path);
    if (typeof text === "string") this.found.push({ path, holder: "value", ...resolve(text) });
  }

  #keys(path: Path, resolve: Resolve): void {
    for (const text of Object.keys(valueAt(this.#spec, path) ?? {})) {
      this.found.push({ path: [...path, text], holder: "key", ...resolve(text) });
    }
  }

  #own(types: readonly string[], text: string): Resolved {
    const targets = types.flatMap((type) => {
      const names = namesIn(fieldsOf(this.#spec, type), text);
      return names ? { type, names } : [];
    });
    return { depth: 0, targets };
  }

  #operand(types: readonly string[]): Resolve {
    return (text) => {
      const own = this.#own(types, text);
      return own.targets.length > 0 ? own : this.#inEarlier(text);
    };
  }

  /** An earlier field of the same group, or of one around it. */
  #neighbor(type: string, names: readonly string[], text: string): Resolved {
    for (let depth = names.length - 1; depth >= 0; depth--) {
      const group = names.slice(0, depth);
      const siblings = Object.entries(fieldsOf(this.#spec, type, group));
      const before = siblings.slice(0, siblings.findIndex(([name]) => name === names[depth]));
      const found = namesIn(Object.fromEntries(before), text);
      if (found) return { depth, targets: [{ type, names: [...group, ...found] }] };
    }
    return this.#inEarlier(text);
  }

  #inType(text: string): Resolved {
    const found = this.#types.filter((type) => text.startsWith(`${type}.`)).map((type) =>
      this.#from(type, [type], text)
    );
    return found.find(({ targets }) => targets.length > 0) ?? { depth: 0, targets: [] };
  }

  #inEarlier(text: string): Resolved {
    const source = this.#earlier?.sourceOf(text);
    if (source) return this.#from(source.name, source.types.map(({ name }) => name!), text);
    const inType = this.#inType(text);
    const mayBeGroup = !this.#earlier && inType.targets.length === 0 && text.includes(".");
    // Only a layout that loads tells which types begin a group.
    return mayBeGroup ? this.#from(text.split(".")[0]!, this.#types, text) : inType;
  }

  #from(source: string, types: readonly string[], text: string): Resolved {
    return { ...this.#own(types, text.slice(source.length + 1)), source };
  }
}

/** Whether the target is this field, or is inside it. */
export function isWithin({ names }: Pick<Target, "names">, outer: readonly string[]): boolean {
  return outer.every((name, depth) => names[depth] === name);
}
