// Reads from a validator's JSON Schema what each property wants of a cell.

import { isObject } from "../layout/keys.ts";
import type { ImportSchema } from "./types.ts";

type Node = Record<string, unknown>;

export interface Property {
  readonly name: string;
  readonly title: string | undefined;
  /** The keys of the field that reads it. None for text. */
  readonly keys: Readonly<Node>;
  /** Set for a nested object. */
  readonly properties: readonly Property[] | undefined;
  /** What the schema takes for a blank, unless it needs a value. */
  readonly blank: { readonly value: null | undefined | "" } | undefined;
}

/** Our own keyword, for the types that JSON lacks. */
const NATIVE = "x-flatrec-type";

const KEYS: Readonly<Record<string, Node>> = {
  integer: { type: "int" },
  number: { type: "float" },
  boolean: { type: "boolean" },
  bigint: { type: "bigint" },
  date: { type: "datetime" },
  "string date": { type: "date" },
  "string date-time": { type: "datetime", as: "string" },
};

const isNative = (type: string) => type === "date" || type === "bigint";

/** By vendor, what makes its converter mark those types, and pass over whatever else it cannot express. */
const LIBRARY_OPTIONS: Readonly<Record<string, Node>> = {
  zod: {
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }: { zodSchema: { _zod: { def: { type: string } } }; jsonSchema: Node }): void {
      if (isNative(zodSchema._zod.def.type)) jsonSchema[NATIVE] = zodSchema._zod.def.type;
    },
  },
  valibot: {
    errorMode: "ignore",
    overrideSchema: ({ valibotSchema: { type } }: { valibotSchema: { type: string } }) =>
      isNative(type) ? { [NATIVE]: type } : undefined,
  },
};

export function propertiesOf({ "~standard": { vendor, jsonSchema } }: ImportSchema): readonly Property[] {
  if (typeof jsonSchema?.input !== "function") {
    throw new TypeError(
      'Cannot import as the schema has no "~standard".jsonSchema: use Zod 4, or for Valibot toStandardJsonSchema()',
    );
  }
  const root = jsonSchema.input({ target: "draft-2020-12", libraryOptions: LIBRARY_OPTIONS[vendor] ?? {} });
  const { properties } = propertyOf("", [root], true, root, []);
  if (properties) return properties;
  throw new TypeError("Cannot import as the schema must be that of an object with properties");
}

/** `outer` has the objects that enclose it, at which a recursive schema ends. */
function propertyOf(name: string, nodes: Node[], isRequired: boolean, root: Node, outer: Node[]): Property {
  const all = nodes.flatMap((node) => variantsOf(node, root, []));
  const takesNull = all.some(({ type }) => type === "null");
  const takesEmpty = all.some((node) => node.const === "");
  const variants = all.filter((node) => node.type !== "null" && node.const !== "");
  const kinds = new Set(variants.map(kindOf));
  if (kinds.has("number")) kinds.delete("integer");
  const [kind = ""] = kinds.size === 1 ? kinds : [];
  const mayLack = !isRequired || nodes.some((node) => "default" in node);
  const isNested = kind === "object" && !variants.some((node) => outer.includes(node.properties as Node));
  return {
    name,
    title: all.map(({ title }) => title).find((title) => typeof title === "string"),
    keys: Object.hasOwn(KEYS, kind) ? KEYS[kind]! : {},
    properties: isNested ? membersOf(variants, root, outer) : undefined,
    blank: mayLack ? { value: undefined } : takesNull ? { value: null } : takesEmpty ? { value: "" } : undefined,
  };
}

/** Of a union of objects: every property, which is required only if all of them require it. */
function membersOf(objects: Node[], root: Node, outer: Node[]): Property[] | undefined {
  const lists = objects.map(({ properties }) => isObject(properties) ? properties : {});
  const members = [...new Set(lists.flatMap((list) => Object.keys(list)))].map((name) => {
    const nodes = lists.map((list) => list[name]).filter(isObject);
    const isRequired = objects.every(({ required }) => Array.isArray(required) && required.includes(name));
    return propertyOf(name, nodes, isRequired, root, [...outer, ...lists]);
  });
  return members.length > 0 ? members : undefined;
}

function kindOf(node: Node): string {
  const literal = node.const ?? (node.enum as unknown[] | undefined)?.[0];
  const type = `${node[NATIVE] ?? node.type ?? typeof literal}`;
  return type === "string" && node.format ? `string ${node.format}` : type;
}

/** The alternatives that a node allows, each with one type and no reference. */
function variantsOf(node: Node, root: Node, followed: unknown[]): Node[] {
  const { $ref, anyOf, oneOf, allOf, ...own } = node;
  if (typeof $ref === "string") {
    const steps = $ref.split("/").slice(1).map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
    const found = steps.reduce<unknown>((at, step) => isObject(at) ? at[step] : undefined, root);
    if (!isObject(found) || followed.includes($ref)) return [own];
    return variantsOf({ ...found, ...own }, root, [...followed, $ref]);
  }
  const inner = (list: unknown) =>
    (Array.isArray(list) ? list.filter(isObject) : []).map((part) => variantsOf(part, root, followed));
  const choices = inner(anyOf ?? oneOf).flat();
  const types = [own.type].flat().map((type) => ({ type }));
  return inner(allOf).reduce(
    (variants, part) => variants.flatMap((variant) => part.map((other) => intersection(variant, other))),
    (choices.length > 0 ? choices : types).map((choice): Node => ({ ...own, ...choice })),
  );
}

function intersection(a: Node, b: Node): Node {
  const required = [a.required ?? [], b.required ?? []].flat();
  return { ...a, ...b, properties: { ...a.properties as Node, ...b.properties as Node }, required };
}
