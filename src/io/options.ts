import { suggestion } from "../layout/keys.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import { show } from "../text/show.ts";

export function checkOptionNames(options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`Cannot use the option ${show(unknown)}${suggestion(unknown, known)}`);
  const { onError } = options as AnyReadOptions;
  if (onError !== undefined && typeof onError !== "function") {
    throw new TypeError(`Cannot use "onError" as it must be a function: current value is ${show(onError)}`);
  }
}
