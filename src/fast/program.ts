// The only place that makes functions from text.

let allowed: boolean | undefined;

/** A strict content security policy reports even a failed try, so `jit: false` must not get here. */
export function canGenerate(): boolean {
  try {
    return allowed ??= new Function("return true")() as boolean;
  } catch {
    return allowed = false;
  }
}

/** For a page of our own that has such a policy: from now on, nothing tries. */
export function forbidGenerating(): void {
  allowed = false;
}

/** Collects code. Values reach it as numbered arguments, and names only through `key`. */
export class Program {
  /** By field, a function whose number takes the place of the field's string. `convert/stand_ins.ts` has them. */
  declare readonly standIns: ReadonlyMap<object, object> | undefined;
  readonly #values: unknown[] = [];
  readonly #numbers = new Map<unknown, number>();
  readonly #helpers = new Map<string, string>();
  #variables = 0;

  constructor(standIns?: Program["standIns"]) {
    this.standIns = standIns;
  }

  /** An expression for any value. */
  value(value: unknown): string {
    if (!this.#numbers.has(value)) this.#numbers.set(value, this.#values.push(value) - 1);
    return `$${this.#numbers.get(value)}`;
  }

  variable(): string {
    return `v${this.#variables++}`;
  }

  /** The name of a function with this text; equal texts share one. */
  helper(text: string): string {
    if (!this.#helpers.has(text)) this.#helpers.set(text, `helper${this.#helpers.size}`);
    return this.#helpers.get(text)!;
  }

  /** Undefined where the runtime has stopped allowing it, as some do once a request begins, or finds it too large. */
  compile<Result>(expression: string): Result | undefined {
    const declarations = [
      ...this.#values.map((_, n) => `const $${n} = values[${n}];`),
      ...[...this.#helpers].map(([text, name]) => `const ${name} = ${text};`),
    ];
    try {
      return new Function("values", `"use strict";\n${declarations.join("\n")}\nreturn ${expression};`)(this.#values);
    } catch (caught) {
      if (caught instanceof EvalError || caught instanceof RangeError) return undefined;
      throw caught;
    }
  }
}

/** A name as the key of an object literal. Only in brackets is `__proto__` an ordinary one. */
export function key(name: string): string {
  return name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
}

/** What a variable holds until it has the field's value. With NaN, a float is never boxed on its way to the row. */
export function unsetFor(field: { readonly type: string } | undefined): string {
  return field?.type === "float" ? "NaN" : "undefined";
}

export function isUnset(name: string, field: { readonly type: string } | undefined): string {
  return `(${name} === undefined${field?.type === "float" ? ` || ${name} !== ${name}` : ""})`;
}

/** An expression for the function that makes the field's string, or for its stand-in. */
export function makerCode(field: object, program: Program, usual: object): string {
  return program.value(program.standIns?.get(field) ?? usual);
}
