// Most files tell their record types by one character. Looking at it first spares trying the others.

import type { Line } from "../../read/fixed/line.ts";
import { allowedTwin, type Choices, chooseType, type Expectation } from "../../structure/choose.ts";
import type { RecordType, Test } from "../../structure/record_type.ts";
import { OTHER, SPACE } from "../../text/codes.ts";

export function fixedType(choices: Choices): (line: Line, order: Expectation | undefined) => RecordType {
  const { matched, identify } = choices;
  const position = matched[0]?.tests[0]?.position ?? 0;
  const textsOf = (test: Test) => !test.target && test.position === position ? test.equals as string[] : undefined;
  const mayHave = (type: RecordType, code: number) =>
    type.tests.every((test) => textsOf(test)?.some((text) => text.charCodeAt(0) === code) ?? true);
  // By the code at that position: the types that a line can match.
  const candidates = Array.from(
    { length: matched.length > 0 ? OTHER : 0 },
    (_, code) => code > SPACE ? matched.filter((type) => mayHave(type, code)) : undefined,
  );
  const isEnough = (types: RecordType[] | undefined, code: number) =>
    !identify && types?.[0]?.tests.every((test) => textsOf(test)?.includes(String.fromCharCode(code)));
  // By the same code: the first type, if nothing else in the line has a say.
  const likely = candidates.map((types, code) => isEnough(types, code) ? types![0] : undefined);
  /** The record that the last line was found to fit, which is the same for a whole batch. */
  let fitted: { type: RecordType; record: unknown } | undefined;

  function fitsAgain(type: RecordType, { earlier }: Expectation): boolean {
    if (type.context.length !== 1) return false;
    const { reference, holds } = type.context[0]!;
    const record = earlier!.records[reference.source];
    if (fitted?.type === type && fitted.record === record) return true;
    const value = earlier!.find(reference);
    if (value === undefined || !holds(value)) return false;
    fitted = { type, record };
    return true;
  }

  return (line, order) => {
    const at = line.index(position);
    const code = at < line.end ? line.window.codes[at]! : SPACE;
    const type = likely[code];
    if (type?.context.length === 0) return allowedTwin(type, order);
    if (type && fitsAgain(type, order!) && order!.allows(type)) return type;
    return chooseType(choices, line, order, candidates[code]);
  };
}
