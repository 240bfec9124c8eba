// A field's spec carries its codec, so a bundle holds only those whose builders it calls.

import { trimBlanks } from "../text/codes.ts";
import { BOOLEAN_CODEC } from "../values/boolean.ts";
import type { Codec, Field, Spellings } from "../values/field.ts";
import { CHARACTER_CODEC } from "../values/text.ts";
import { checkKeys, integer, isBoolean, isText, isTexts, matching, refuse, type Rules } from "./keys.ts";
import type { AnyKeys, BooleanKeys, Built, CommonKeys, Only, TextKeys } from "./types.ts";

/** Spreading a spec keeps it, and the main entry point passes over it. */
const KIND = Symbol();

/** What the fields of one builder have in common. */
export interface Kind {
  readonly rules: Rules;
  /** The members that its codec needs. Calls `refuse` for a key that does not go with the others. */
  settle(spec: AnyKeys, refuse: (key: keyof AnyKeys) => never, path: string): Partial<MiniField>;
}

/** It has only the members that its codec reads. */
export interface MiniField extends Field {
  readonly codec: Codec;
  /** CSV: makes what watches the columns whose decimal mark is open. */
  readonly marks?: (fields: readonly Field[], delimiter: string) => Marks;
}

export interface Marks extends Pick<Spellings, "marks" | "choose"> {
  /** Call before each row is read. `others` gives the cells that no field reads. */
  begin(others: () => string[]): void;
  /** Rows must wait, since a later one may show that they meant something else. */
  readonly waits: boolean;
}

export function build<Type extends AnyKeys["type"], Keys>(type: Type, keys: Keys | undefined, kind: Kind) {
  return { type, ...keys, [KIND]: kind } as unknown as Built<Type, Keys>;
}

/** Text. `values` lists what it may be. */
export function text<const Keys extends TextKeys = CommonKeys & object>(
  keys?: Only<Keys, TextKeys>,
): Built<"string", Keys> {
  return build("string", keys, {
    rules: { values: isTexts },
    settle: ({ values }) => ({ codec: CHARACTER_CODEC, values: values && new Set(values) }),
  });
}

/** True or false. `true` and `false` list their words. */
export function boolean<const Keys extends BooleanKeys = CommonKeys & object>(
  keys?: Only<Keys, BooleanKeys>,
): Built<"boolean", Keys> {
  return build("boolean", keys, {
    rules: { true: isTexts, false: isTexts },
    settle(spec, refuse) {
      if (spec.true?.some((word) => spec.false?.includes(word))) refuse("false");
      return { codec: BOOLEAN_CODEC, trueTexts: spec.true?.map(trimBlanks), falseTexts: spec.false?.map(trimBlanks) };
    },
  });
}

/** `rules` are those of the layout's format. */
export function fieldOf(name: string, spec: AnyKeys, id: number, rules: Rules): MiniField {
  const path = `fields.${name}`;
  const kind = (spec as { [KIND]?: Kind } | undefined)?.[KIND] ?? refuse("", path, spec);
  const refuseKey = (key: keyof AnyKeys) => refuse(`${path}.`, key, spec[key]);
  checkKeys(spec, `${path}.`, {
    type: isText,
    optional: isBoolean,
    nulls: (list) => Array.isArray(list) && list.every(isText),
    trim: matching(/^(both|start|end|none)$/),
    ...rules,
    ...kind.rules,
  });
  const { type, width = Infinity, trim = "both", pad = " ", nulls = [] } = spec;
  const field = {
    id,
    name,
    path,
    type,
    width,
    storage: "text",
    spellings: !rules.width,
    optional: !!spec.optional,
    nulls: nulls.map(trimBlanks),
    trimStart: trim === "both" || trim === "start",
    trimEnd: trim === "both" || trim === "end",
    alignRight: spec.align === "right",
    pad,
    stripsPad: trimBlanks(pad) !== "",
  };
  return Object.assign(field, kind.settle(spec, refuseKey, path)) as MiniField;
}

export const PLACE_RULES: Rules = /* @__PURE__ */ (() => ({
  start: integer(1),
  width: integer(1),
  align: matching(/^(left|right)$/),
  pad: matching(/^[ -~]$/),
}))();
