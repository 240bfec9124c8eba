// Compiles a rule, in the language of Perl's Math::Expression, to closures. Only brackets, choices and
// unary operators recurse, and their depth is limited; a chain of operators is a loop.

import { LayoutError } from "../../spec/errors.ts";
import { LIMITS } from "../../spec/limits.ts";
import { show, showChoices } from "../../text/show.ts";
import { applyUnary, type Binary, binaryLevels, FUNCTIONS, isTrue, numberOf, type Scalar } from "./operators.ts";

export type Variables = ReadonlyMap<string, string | undefined>;

/** A parenthesized list has `items`, which a function takes as its arguments. */
type Term = ((variables: Variables) => Scalar) & { literal?: string; items?: Term[] };

interface Token {
  readonly kind: "number" | "string" | "name" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
}

const LONGEST_EXPRESSION = 100_000;
const TOKEN =
  /((?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)|('[^']*'|"[^"]*")|(?!(?:eq|ne|[lg][te])\b)(\$?[a-z_]\w*)|\+\+|--|\*\*|&&|\|\||<>|=~|[:<>=!]=|\w+|\S/gi;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", "\\": "\\" };

/** Matches a token that the rules lack, and says what to do instead. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^(:=|\+\+|--)$/, "assignment is not supported"],
  [/^(\[|count|split|join|push|pop|shift|unshift)$/, "arrays and their functions are not supported"],
  [/^(mktime|strftime|localtime|\$?_TIME)$/, "the time functions are not supported"],
  [/^=$/, 'compare with "eq" or "=="'],
  [/^=~$/, "rules have no regular expressions"],
  [/^(and|or|not)$/, 'the logical operators are "&&", "||" and "!"'],
  [/^['"]$/, "the quote is never closed"],
];

/** Gives the test that the expression stands for. The test throws a Fault where Perl would die. */
export function compileExpression(source: string, path: string): (variables: Variables) => boolean {
  if (source.length > LONGEST_EXPRESSION) {
    throw new LayoutError(path, `expected at most ${LONGEST_EXPRESSION} characters, found ${source.length}`);
  }
  const term = new ExpressionParser(source, path).whole();
  return (variables) => isTrue(term(variables));
}

function tokenize(source: string): Token[] {
  const tokens = Array.from(source.matchAll(TOKEN), (match): Token => {
    const kind = match[1] ? "number" : match[2] ? "string" : match[3] ? "name" : "symbol";
    return { kind, text: match[0], at: match.index };
  });
  tokens.push({ kind: "end", text: "", at: source.length });
  return tokens;
}

class ExpressionParser {
  readonly #tokens: Token[];
  readonly #path: string;
  readonly #levels = binaryLevels();
  #index = 0;
  #depth = 0;

  constructor(source: string, path: string) {
    this.#tokens = tokenize(source);
    this.#path = path;
  }

  get #next(): Token {
    return this.#tokens[this.#index]!;
  }

  whole(): Term {
    const term = this.#statements();
    if (this.#next.kind !== "end") this.#fail("an operator");
    return term;
  }

  #fail(expected: string, token = this.#next): never {
    const found = token.kind === "end" ? "the end" : `${show(token.text)} at character ${token.at + 1}`;
    const advice = ADVICE.find(([words]) => words.test(token.text))?.[1];
    throw new LayoutError(this.#path, `expected ${expected}, found ${found}${advice ? `; ${advice}` : ""}`);
  }

  #take(text: string): boolean {
    const found = this.#next.text === text;
    if (found) this.#index++;
    return found;
  }

  #expect(text: string): void {
    if (!this.#take(text)) this.#fail(show(text));
  }

  #nested(parse: () => Term): Term {
    if (++this.#depth > LIMITS.nesting) this.#fail(`at most ${LIMITS.nesting} levels of nesting`);
    const term = parse();
    this.#depth--;
    return term;
  }

  /** Without assignment, only the last statement counts. */
  #statements(): Term {
    let term = this.#statement();
    while (this.#take(";") && this.#next.kind !== "end" && this.#next.text !== "}") term = this.#statement();
    return term;
  }

  #statement(): Term {
    if (!this.#take("if")) return this.#list();
    const condition = this.#parenthesized();
    const braced = this.#take("{");
    const body = this.#nested(() => braced ? this.#statements() : this.#statement());
    if (braced) this.#expect("}");
    return (variables) => isTrue(condition(variables)) ? body(variables) : 0;
  }

  #parenthesized(): Term {
    this.#expect("(");
    const term = this.#nested(() => this.#list());
    this.#expect(")");
    return term;
  }

  #list(): Term {
    const terms = [this.#choice()];
    while (this.#take(",")) terms.push(this.#choice());
    if (terms.length === 1) return terms[0]!;
    const last = terms.at(-1)!;
    return Object.assign((variables: Variables) => last(variables), {
      items: terms.flatMap((term) => term.items ?? [term]),
    });
  }

  #choice(): Term {
    const condition = this.#logic("||", () => this.#logic("&&", () => this.#binary(0)));
    if (!this.#take("?")) return condition;
    const whenTrue = this.#nested(() => this.#choice());
    this.#expect(":");
    const whenFalse = this.#nested(() => this.#choice());
    return (variables) => {
      const value = condition(variables);
      return value === undefined ? undefined : (isTrue(value) ? whenTrue : whenFalse)(variables);
    };
  }

  /** A first operand that fails makes the whole fail; a later one only counts as false. */
  #logic(operator: "&&" | "||", operand: () => Term): Term {
    const first = operand();
    const rest: Term[] = [];
    while (this.#take(operator)) rest.push(operand());
    if (rest.length === 0) return first;
    return (variables) => {
      const value = first(variables);
      if (value === undefined) return undefined;
      const holds = (term: Term) => isTrue(term(variables));
      return Number(operator === "&&" ? isTrue(value) && rest.every(holds) : isTrue(value) || rest.some(holds));
    };
  }

  #binary(level: number): Term {
    const operators = this.#levels[level];
    if (!operators) return this.#unary();
    const first = this.#binary(level + 1);
    const steps: [Binary, Term][] = [];
    while (operators.has(this.#next.text)) {
      const operator = this.#tokens[this.#index++]!;
      const right = this.#binary(level + 1);
      if (steps.length === 0) this.#checkOperand(operator, first);
      this.#checkOperand(operator, right);
      steps.push([operators.get(operator.text)!, right]);
    }
    if (steps.length === 0) return first;
    return (variables) => steps.reduce((left, [apply, right]) => apply(left, right(variables)), first(variables));
  }

  /** `T == 'A'` would be false for every line. */
  #checkOperand(operator: Token, { literal }: Term): void {
    if (literal === undefined || /^[a-z.]/.test(operator.text) || numberOf(literal) !== undefined) return;
    throw new LayoutError(
      this.#path,
      `expected a number beside ${show(operator.text)} at character ${operator.at + 1}, found ${
        show(literal)
      }; "eq", "ne", "lt", "le", "gt" and "ge" compare text`,
    );
  }

  #unary(): Term {
    const operator = this.#next.text;
    if (!/^[-+!~]$/.test(operator)) return this.#operand();
    this.#index++;
    const operand = this.#nested(() => this.#unary());
    return (variables) => applyUnary(operator, operand(variables));
  }

  #operand(): Term {
    const token = this.#next;
    if (token.text === "(") return this.#parenthesized();
    if (token.kind === "symbol" || token.kind === "end" || /^\$?_TIME$/.test(token.text)) this.#fail("a value");
    this.#index++;
    if (token.kind !== "name") {
      const literal = token.kind === "number" ? token.text : this.#unquoted(token);
      return Object.assign(() => literal, { literal });
    }
    if (this.#next.text === "(") return this.#call(token);
    if (token.text === "not" && this.#next.kind === "name") this.#fail("a value", token);
    const name = token.text.replace("$", "");
    return (variables) => variables.has(name) ? variables.get(name) : "";
  }

  #call(name: Token): Term {
    if (name.text === "defined") return this.#defined();
    if (!Object.hasOwn(FUNCTIONS, name.text)) {
      this.#fail(`the function ${showChoices([...Object.keys(FUNCTIONS), "defined"])}`, name);
    }
    const apply = FUNCTIONS[name.text]!;
    const argument = this.#parenthesized();
    const terms = argument.items ?? [argument];
    return (variables) => apply(terms.map((term) => term(variables)));
  }

  #defined(): Term {
    this.#expect("(");
    if (this.#next.kind !== "name") this.#fail("a variable");
    const name = this.#tokens[this.#index++]!.text.replace("$", "");
    this.#expect(")");
    return (variables) => Number(variables.has(name));
  }

  #unquoted(token: Token): string {
    const text = token.text.slice(1, -1);
    if (token.text[0] === "'") return text;
    return text.replace(/\\(?:([nrt\\])|x([\da-fA-F]{2})|u\{([\da-fA-F]+)\})/g, (_, letter, byte, point) => {
      if (letter) return ESCAPES[letter]!;
      const code = parseInt(byte ?? point, 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : this.#fail("code points up to 10FFFF", token);
    });
  }
}
