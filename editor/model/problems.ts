// What is wrong or in doubt, as plain data, and grouped by field and reason.

import type { Advice, ReadWarning, RecordError } from "../../mod.ts";
import { reportOf, wordsOf } from "../../src/spec/messages.ts";
import { isSame } from "./spec.ts";

export interface Problem {
  line: number;
  column: number;
  type: string | undefined;
  field: string | undefined;
  /** A `reason` of an error, or the `code` of a warning. */
  reason: string;
  /** The message without its place. */
  words: string;
  advice: readonly Advice[];
  isWarning?: boolean;
}

export function problemsOf(error: RecordError): Problem[] {
  const { faults } = reportOf(error);
  return error.issues.map(({ line, column, field, reason, advice }, n) => {
    const [fault, { recordType: type }] = faults[n]!;
    return { line, column, type, field, reason, words: wordsOf(fault), advice };
  });
}

export function doubtOf(warning: ReadWarning): Problem {
  const { line, code: reason, advice } = warning;
  const [fault] = reportOf(warning).faults[0]!;
  return {
    line,
    column: 1,
    type: undefined,
    field: fault.field,
    reason,
    words: wordsOf(fault),
    advice,
    isWarning: true,
  };
}

export interface Group {
  /** Without the indexes of arrays. */
  field: string | undefined;
  reason: string;
  isWarning: boolean;
  /** Of every problem, in the order that they were found. */
  lines: number[];
  /** The first few. */
  examples: Problem[];
  advice: Advice[];
}

const MOST_EXAMPLES = 3;
const MOST_ADVICE = 4;

export class Groups {
  readonly #groups = new Map<string, Group>();

  /** Errors first, and each kind in the order that it was first found. */
  get all(): Group[] {
    return [...this.#groups.values()].sort((a, b) => +a.isWarning - +b.isWarning);
  }

  add(problem: Problem): void {
    const { reason, isWarning = false } = problem;
    const field = problem.field?.replace(/\[\d+\]/g, "[]");
    const key = `${isWarning} ${reason} ${field}`;
    if (!this.#groups.has(key)) {
      this.#groups.set(key, { field, reason, isWarning, lines: [], examples: [], advice: [] });
    }
    const { lines, examples, advice } = this.#groups.get(key)!;
    if (lines.push(problem.line) <= MOST_EXAMPLES) examples.push(problem);
    for (const one of problem.advice) {
      if (advice.length < MOST_ADVICE && !advice.some((known) => isSame(known, one))) advice.push(one);
    }
  }
}
