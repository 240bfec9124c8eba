// Parses `order`.

import { LayoutError } from "../spec/errors.ts";
import { LIMITS } from "../spec/limits.ts";
import { show, showChoices } from "../text/show.ts";

export type OrderNode =
  | { readonly kind: "type"; readonly type: number }
  | { readonly kind: "sequence" | "choice"; readonly items: readonly OrderNode[] }
  | { readonly kind: "repeat"; readonly item: OrderNode; readonly least: number; readonly most: number }
  | { readonly kind: "group"; readonly item: OrderNode; readonly name: string | undefined };

const SYMBOL = /^[()|?*+:{}]/;
const QUANTIFIERS = new Map([["?", [0, 1]], ["*", [0, Infinity]], ["+", [1, Infinity]]]);

export function parseOrder(source: string, typeNames: readonly string[]): OrderNode {
  const tokens = [...source.matchAll(/\{[\d ,]*\}|[()|?*+:{}]|[^\s()|?*+:{}]+/g)];
  const typeIndexes = new Map(typeNames.map((name, index) => [name, index]));
  let at = 0;
  const peek = () => tokens[at]?.[0];

  function fail(expected: string): never {
    const token = tokens[at];
    const found = token ? `${show(token[0])} at position ${token.index + 1}` : "the end";
    throw new LayoutError("order", `expected ${expected}, found ${found}`);
  }

  function expect(symbol: string): void {
    if (peek() !== symbol) fail(show(symbol));
    at++;
  }

  function choice(depth: number): OrderNode {
    if (depth > LIMITS.nesting) fail(`at most ${LIMITS.nesting} levels of parentheses`);
    const items = [sequence(depth)];
    while (peek() === "|") {
      at++;
      items.push(sequence(depth));
    }
    return { kind: "choice", items };
  }

  function sequence(depth: number): OrderNode {
    const items: OrderNode[] = [];
    do items.push(quantified(atom(depth))); while (at < tokens.length && peek() !== "|" && peek() !== ")");
    return { kind: "sequence", items };
  }

  function parenthesized(depth: number): OrderNode {
    expect("(");
    const inner = choice(depth + 1);
    expect(")");
    return inner;
  }

  function atom(depth: number): OrderNode {
    const name = peek();
    if (name === "(") return { kind: "group", name: undefined, item: parenthesized(depth) };
    if (name === undefined || SYMBOL.test(name)) fail('a type name or "("');
    if (tokens[at + 1]?.[0] === ":") {
      at += 2;
      // A name that is a key compares as quickly as a literal.
      return { kind: "group", name: Object.keys({ [name]: 0 })[0]!, item: parenthesized(depth) };
    }
    const type = typeIndexes.get(name) ?? fail(showChoices(typeNames));
    at++;
    return { kind: "type", type };
  }

  function quantified(item: OrderNode): OrderNode {
    const token = peek() ?? "";
    let bounds = QUANTIFIERS.get(token);
    if (token.startsWith("{")) {
      const [, least, comma, most] = /^\{(\d+)(,)?(\d*)\}$/.exec(token.replaceAll(" ", "")) ?? [];
      bounds = [Number(least), comma ? Number(most || Infinity) : Number(least)];
      if (!(bounds[0]! <= bounds[1]! && bounds[1]! > 0)) fail("{n}, {n,} or {n,m} with m at least n and 1");
    }
    if (!bounds) return item;
    at++;
    return { kind: "repeat", item, least: bounds[0]!, most: bounds[1]! };
  }

  const root = choice(0);
  if (at < tokens.length) fail("a type name");
  return root;
}
