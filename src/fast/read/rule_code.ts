// Generates the question whether any rule on values has something to say about a record.

import type { EarlierRecords } from "../../structure/references.ts";
import type { FastJudge, Operand, RuleCondition, ValueRule, ValueTest } from "../../structure/rules.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { canGenerate, Program } from "../program.ts";

export function judge(rules: readonly ValueRule[], earlier: EarlierRecords): FastJudge | undefined {
  const isInArray = ({ check }: ValueRule) => check && "inArray" in check.operand && check.operand.inArray;
  if (!canGenerate() || rules.some(isInArray)) return undefined;
  const program = new Program();
  const records = program.value(earlier.records);
  /** Variables that last from one record to the next. */
  const lasting: string[] = [];
  /** By source: what to work out again when it has a new record. */
  const refreshers = new Map<number, string[]>();
  const reads = new Map<string, string>();

  const remember = () => lasting[lasting.push(program.variable()) - 1]!;
  const path = ({ names }: Operand) => names.map((name) => `?.[${JSON.stringify(name)}]`).join("");

  function fromSource(source: number, expression: string): string {
    const name = remember();
    refreshers.set(source, [...refreshers.get(source) ?? [], `${name} = ${expression};`]);
    return name;
  }

  function valueOf(operand: Operand): string {
    if ("source" in operand) return fromSource(operand.source, `${records}[${operand.source}]${path(operand)}`);
    if (!reads.has(path(operand))) reads.set(path(operand), program.variable());
    return reads.get(path(operand))!;
  }

  /** Codes repeat from record to record, so the answer for the last is kept. */
  function ask(operand: Operand, value: string, question: (value: unknown) => boolean): string {
    const call = `${value} !== undefined && ${program.value(question)}(${value})`;
    if ("source" in operand) return fromSource(operand.source, call);
    const { values, width } = operand.slot.field!;
    if (!values && width > 3) return `(${call})`;
    const [last, answer] = [remember(), remember()];
    return `(${value} === ${last} ? ${answer} : (${last} = ${value}, ${answer} = ${call}))`;
  }

  function holds({ operand, test, holds }: RuleCondition): string {
    const value = valueOf(operand);
    const surelyFails = "slot" in operand && boundCode(test, operand.slot.field!, value, "<");
    return `${surelyFails ? `!(${surelyFails}) && ` : ""}${ask(operand, value, holds)}`;
  }

  function fails({ operand, test }: NonNullable<ValueRule["check"]>): string {
    const value = valueOf(operand);
    const surelyPasses = "slot" in operand && passCode(test, operand.slot.field!, value, program);
    const start = `${value} !== undefined${surelyPasses ? ` && !(${surelyPasses})` : ""}`;
    if (!test.other) return `${start} && !${ask(operand, value, test.passes)}`;
    const other = valueOf(test.other);
    const same = test.key === "sameAs" ? `${value} !== ${other} && ` : "";
    return `${same}${start} && ${other} !== undefined && !${program.value(test.passes)}(${value}, ${other})`;
  }

  const steps = rules.map(({ when, check }) => {
    const cheapFirst = when.toSorted((a, b) => Number("source" in b.operand) - Number("source" in a.operand));
    return `if (${[...cheapFirst.map(holds), check ? fails(check) : "true"].join(" && ")}) return false;`;
  });
  const refreshes = [...refreshers].map(([source, statements]) => {
    const seen = remember();
    const refresh = `() => { ${seen} = ${records}[${source}]; ${statements.join("\n")} }`;
    return { name: program.variable(), refresh, isStale: `${seen} !== ${records}[${source}]` };
  });
  return program.compile(`(() => {
    var unused${lasting.map((name) => `, ${name}`).join("")};
    ${refreshes.map(({ name, refresh }) => `const ${name} = ${refresh};`).join("\n")}
    return function judge(record) {
      ${refreshes.map(({ name, isStale }) => `if (${isStale}) ${name}();`).join("\n")}
      ${[...reads].map(([path, name]) => `const ${name} = record${path};`).join("\n")}
      ${steps.join("\n")}
      return true;
    };
  })()`);
}

/** A condition on which the value is sure to pass. */
function passCode(test: ValueTest, field: Field, value: string, program: Program): string | undefined {
  if (field.type !== "string") return boundCode(test, field, value, ">");
  if (test.key === "required") return `${value} !== null && ${value} !== "" && ${value}.charCodeAt(0) - 33 >>> 0 < 94`;
  const count = test.key === "regex" && /^(?:\[0-9\]|\\d)\{(\d\d?)\}$/.exec(`${test.given}`)?.[1];
  if (!count) return undefined;
  const digits = Array.from({ length: Number(count) }, (_, n) => ` && text.charCodeAt(${n}) - 48 >>> 0 < 10`);
  return `${program.helper(`(text) => text?.length === ${Number(count)}${digits.join("")}`)}(${value})`;
}

/** A condition on which a number is surely inside a bound (`>`) or outside it (`<`). */
function boundCode({ key, given }: ValueTest, { type }: Field, value: string, side: ">" | "<"): string | undefined {
  if ((key !== "min" && key !== "max") || !isNumberType(type) || type === "bigint") return undefined;
  const wantsGreater = (key === "min") === (side === ">");
  // The first digit tells that a decimal is at least 1, and spares converting it.
  const isLarge = type === "decimal" && wantsGreater && Number(given) < 1 ? `${value}.charCodeAt(0) > 48 || ` : "";
  return `${value} !== null && (${isLarge}${value} ${wantsGreater ? ">" : "<"} ${Number(given)})`;
}
