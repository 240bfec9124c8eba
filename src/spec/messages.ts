// The one place where faults become errors and warnings, and get their messages.

import { detach, show } from "../text/show.ts";
import { issueOf, RecordError, type RecordErrorDetails } from "./errors.ts";
import { Fault } from "./fault.ts";
import type { Advice, WarningCode } from "./reasons.ts";
import type { ReadWarning } from "./warnings.ts";

/** Where a fault is. */
export interface Place
  extends
    Pick<RecordErrorDetails, "line" | "column" | "byteOffset" | "recordType" | "text" | "header" | "cell" | "found"> {
  /** `line` counts records. */
  readonly lacksLines?: boolean;
  /** In place of the words that the numbers would give, such as `at the end of the input`. */
  readonly words?: string;
}

/** A fault as plain data. */
export type Finding = Pick<
  Fault,
  "reason" | "code" | "problem" | "hints" | "field" | "slot" | "expected" | "found" | "header"
>;

/** All that an error or a warning is made from. It can pass between threads, and be changed and worded anew. */
export interface Report {
  /** What could not be done. Undefined for a warning. */
  readonly verb?: string;
  readonly faults: readonly (readonly [Finding, Place])[];
}

const reports = /* @__PURE__ */ new WeakMap<object, Report>();

/** Of what a reader or a writer has given. */
export function reportOf(told: RecordError | ReadWarning): Report {
  return reports.get(told)!;
}

/** `place` is that of all the record's faults, or gives each its own. */
export function recordError(verb: string, fault: Fault, place: Place | ((fault: Fault) => Place)): RecordError {
  const inOrder = [fault, ...fault.others.toSorted((a, b) => a.position! - b.position!)];
  const faults = inOrder.map((one) => [findingOf(one), typeof place === "function" ? place(one) : place] as const);
  return errorOf({ verb, faults }, fault.cause);
}

/** `Cannot parse field "a" of "entry" at line 1, column 3: …` */
export function errorOf(report: Report, cause?: unknown): RecordError {
  const issues = report.faults.map(([fault, place]) => {
    const { field, slot, problem } = fault;
    const type = place.recordType === undefined ? "" : show(place.recordType);
    const label = slot?.description ? ` (${show(slot.description).slice(1).replace(/"(…?)$/, "$1")})` : "";
    const subject = field === undefined
      ? `${type}${type && " "}record`
      : `field ${show(field)}${label}${type && ` of ${type}`}`;
    const [expected = fault.expected, said] = typeof problem === "string" ? [] : problem;
    const found = place.found ?? fault.found ?? said;
    const details = {
      ...place,
      ...fault,
      header: fault.header ?? place.header,
      expected,
      found: found && detach(found),
      advice: adviceOf(fault),
    };
    return issueOf(
      detach(`Cannot ${report.verb} ${subject} ${placeWords(place)}: ${wordsOf(fault)}`),
      details as RecordErrorDetails,
    );
  });
  const [own] = issues;
  const error = new RecordError(
    own!.message,
    { ...report.faults[0]![1], ...own!, issues },
    cause === undefined ? {} : { cause },
  );
  reports.set(error, report);
  return error;
}

export function lineWarning(fault: Fault, line: number, lacksLines = false): ReadWarning {
  return warningOf({ faults: [[findingOf(fault), { line, lacksLines }]] });
}

export function layoutDoubt(code: WarningCode, path: string, problem: string): Report {
  const doubt = new Fault(code, problem).advise("", { [path]: undefined });
  return { faults: [[findingOf(doubt), { line: 1, words: `In the layout at ${show(path)}` }]] };
}

/** `At line 3: in field "a", …` */
export function warningOf(report: Report): ReadWarning {
  const [fault, { line, lacksLines, words }] = report.faults[0]!;
  const field = fault.field === undefined ? "" : `in field ${show(fault.field)}, `;
  const message = detach(`${words ?? `At ${lacksLines ? "record" : "line"} ${line}`}: ${field}${wordsOf(fault)}`);
  const warning = { code: fault.reason as WarningCode, line, message, advice: adviceOf(fault) };
  reports.set(warning, report);
  return warning;
}

/** What is wrong and what may help, without the place. */
export function wordsOf({ problem, hints }: Pick<Fault, "problem" | "hints">): string {
  const clause = typeof problem === "string" ? problem : `expected ${problem[0]}, found ${problem[1]}`;
  return [clause, ...hints.flatMap(([words]) => words || [])].join("; ");
}

function placeWords({ words, lacksLines, line, column, byteOffset }: Place): string {
  const numbers = `${line}${column === undefined ? "" : `, column ${column}`}`;
  return words ?? (lacksLines ? `at record ${numbers} (byte offset ${byteOffset})` : `at line ${numbers}`);
}

function adviceOf({ hints, slot }: Finding): Advice[] {
  return hints.flatMap(([, keys = {}]) =>
    Object.entries(keys).flatMap(([key, value]) => {
      const path = key.startsWith("field.") ? slot && slot.path + key.slice("field".length) : key;
      return !path ? [] : value === undefined ? { path } : { path, value };
    })
  );
}

function findingOf({ reason, code, problem, hints, field, slot, expected, found, header }: Fault): Finding {
  return { reason, code, problem, hints, field, slot, expected, found, header };
}
