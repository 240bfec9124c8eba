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
  // By the code at that position: the types that a line can match, and the type if that alone settles it.
  const candidates = Array.from(
    { length: matched.length > 0 ? OTHER : 0 },
    (_, code) => code > SPACE ? matched.filter((type) => mayHave(type, code)) : undefined,
  );
  const settled = candidates.map((types, code) => {
    const isEnough = types?.[0]?.tests.every((test) => textsOf(test)?.includes(String.fromCharCode(code)));
    return isEnough && !identify ? types![0] : undefined;
  });
  return (line, order) => {
    const at = line.index(position);
    const code = at < line.end ? line.window.codes[at]! : SPACE;
    return settled[code] ? allowedTwin(settled[code], order) : chooseType(choices, line, order, candidates[code]);
  };
}
