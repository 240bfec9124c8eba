// The keys that ./mini has, and what it says of the others.

import { LayoutError } from "../spec/errors.ts";
import type { Fault } from "../spec/fault.ts";
import { show } from "../text/show.ts";

export type Rules = Readonly<Record<string, (value: unknown) => unknown>>;

export const isBoolean = (value: unknown): boolean => value === !!value;
export const isText = (value: unknown): boolean => typeof value === "string";
export const isTexts = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && value.every(isText);

export function matching(form: RegExp): (value: unknown) => boolean {
  return (value) => isText(value) && form.test(value as string);
}

export function integer(least: number, most = 2 ** 24): (value: unknown) => boolean {
  return (value) => Number.isInteger(value) && value as number >= least && value as number <= most;
}

/** `path` is empty or ends in a dot. */
export function refuse(path: string, key: string, value: unknown): never {
  throw new LayoutError(path + key, `found ${show(value)}, which ./mini does not take here; see the main entry point`);
}

export function checkKeys(spec: object, path: string, rules: Rules, fail = refuse): void {
  for (const [key, value] of Object.entries(spec)) {
    if (value !== undefined && !(Object.hasOwn(rules, key) && rules[key]!(value))) fail(path, key, value);
  }
}

/** The keys that advice may name, and that ./mini lacks. */
const OTHER_KEY = /skip[LR]|comment|dupl|eol|unit|tabS|strict|framing|lines|\.(as|default|round|truncate|nonF)/;

/** Adds where to find the keys that its advice names, if they are not here. */
export function withEntryPoint(fault: Fault): Fault {
  for (const one of [fault, ...fault.others]) {
    const lacksKey = one.hints.some(([, keys = {}]) => Object.keys(keys).some((key) => OTHER_KEY.test(key)));
    one.with(lacksKey && ["that may need the main entry point"]);
  }
  return fault;
}

export function checkOptions(options: object, rules?: Rules): void {
  checkKeys(options, "", { onError: (hear) => typeof hear === "function", signal: Boolean, ...rules }, (_, key) => {
    throw new TypeError(`Cannot use the option ${show(key)} here; see the main entry point`);
  });
}
