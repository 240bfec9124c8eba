// What the operators and functions of a rule do, by Perl's rules for numbers and text.

import { Fault } from "../../spec/fault.ts";
import { LIMITS } from "../../spec/limits.ts";

/** Undefined is a variable past the line's end or a failed step. Most operators pass it on. */
export type Scalar = string | number | undefined;

export type Binary = (left: Scalar, right: Scalar) => Scalar;

export function isTrue(value: Scalar): boolean {
  return value !== undefined && value !== "" && value !== "0" && value !== 0;
}

/** Perl prints 15 significant digits. */
function textOf(value: Scalar): string {
  return typeof value === "number" ? `${Number.isInteger(value) ? value : Number(value.toPrecision(15))}` : value ?? "";
}

const LEADING_NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?/i;

/** The number that the value begins with or, if it must be `whole`, consists of. */
export function numberOf(value: Scalar, whole = false): number | undefined {
  if (typeof value !== "string") return Number.isFinite(value) ? value : undefined;
  const digits = LEADING_NUMBER.exec(value)?.[0];
  return digits === undefined || (whole && digits !== value) ? undefined : Number(digits);
}

/** Perl's integers have 64 bits, so long account numbers compare exactly. */
function comparableOf(value: Scalar): number | bigint | undefined {
  return typeof value === "string" && /^[-+]?\d{16,40}$/.test(value) ? BigInt(value) : numberOf(value);
}

function arithmetic(apply: (left: number, right: number) => number): Binary {
  return (left, right) => {
    const [a, b] = [numberOf(left), numberOf(right)];
    return a === undefined || b === undefined ? undefined : apply(a, b);
  };
}

function comparison<T>(convert: (value: Scalar) => T | undefined, holds: (order: number) => boolean): Binary {
  return (left, right) => {
    if (left === undefined || right === undefined) return undefined;
    const [a, b] = [convert(left), convert(right)];
    if (a === undefined || b === undefined) return undefined;
    return Number(holds(a! < b! ? -1 : a! > b! ? 1 : 0));
  };
}

function divisor(number: number): number {
  if (number === 0) throw new Fault("other", "a rule divides by zero");
  return number;
}

function modulo(left: number, right: number): number {
  const by = divisor(Math.trunc(right));
  const rest = Math.trunc(left) % by;
  return rest !== 0 && rest < 0 !== by < 0 ? rest + by : rest;
}

function joined(left: Scalar, right: Scalar): string {
  const [a, b] = [textOf(left), textOf(right)];
  if (a.length + b.length <= LIMITS.recordSize) return a + b;
  throw new Fault("limit", `a rule joins more than ${LIMITS.recordSize} characters`);
}

/** The binary operators that always need both operands, by level, the loosest first. */
export function binaryLevels(): Map<string, Binary>[] {
  const comparisons = new Map<string, Binary>();
  const orders: [numeric: string, text: string, holds: (order: number) => boolean][] = [
    ["==", "eq", (order) => order === 0],
    ["!=", "ne", (order) => order !== 0],
    ["<>", "ne", (order) => order !== 0],
    ["<", "lt", (order) => order < 0],
    ["<=", "le", (order) => order <= 0],
    [">", "gt", (order) => order > 0],
    [">=", "ge", (order) => order >= 0],
  ];
  for (const [numeric, text, holds] of orders) {
    comparisons.set(numeric, comparison(comparableOf, holds)).set(text, comparison(textOf, holds));
  }
  return [
    comparisons,
    new Map([[".", joined]]),
    new Map([["+", arithmetic((a, b) => a + b)], ["-", arithmetic((a, b) => a - b)]]),
    new Map([["*", arithmetic((a, b) => a * b)], ["/", arithmetic((a, b) => a / divisor(b))], [
      "%",
      arithmetic(modulo),
    ]]),
    new Map([["**", arithmetic(Math.pow)]]),
  ];
}

export function applyUnary(operator: string, value: Scalar): Scalar {
  const number = numberOf(value, true);
  if (number === undefined) return undefined;
  if (operator === "!") return number === 0 ? 1 : "";
  if (operator !== "~") return operator === "-" ? 0 - number : number;
  return Number.isFinite(number) ? `${BigInt.asUintN(64, ~BigInt(Math.trunc(number)))}` : undefined;
}

/** Unlike operators, functions take text that is no number for 0. */
function lastNumber(values: Scalar[]): number {
  return numberOf(values.at(-1)) ?? 0;
}

export const FUNCTIONS: Readonly<Record<string, (values: Scalar[]) => Scalar>> = {
  abs: (values) => Math.abs(lastNumber(values)),
  int: (values) => Math.trunc(lastNumber(values)),
  round: (values) => Math.trunc(lastNumber(values) + 0.5),
  strlen: (values) => values.at(-1) === undefined ? undefined : [...textOf(values.at(-1))].length,
  aindex: (values) => values.slice(0, -1).map(textOf).indexOf(textOf(values.at(-1))),
};
