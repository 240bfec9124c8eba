// Most files tell their record types by one character. Looking at it first spares trying the others.

import { allowedTwin, type Choices, chooseType, type Expectation } from "../../structure/choose.ts";
import type { RecordType, Test } from "../../structure/record_type.ts";
import { OTHER, SPACE } from "../../text/codes.ts";
import type { Line } from "../../read/fixed/line.ts";

export class TypeIndex {
  readonly #choices: Choices;
  readonly #position: number;
  /** By the code at that position: the types that a line can match, and the type if that alone settles it. */
  readonly #candidates: (readonly RecordType[] | undefined)[];
  readonly #settled: (RecordType | undefined)[];

  constructor(choices: Choices) {
    const { matched, identify } = choices;
    this.#choices = choices;
    const position = this.#position = matched[0]?.tests[0]?.position ?? 0;
    const textsOf = (test: Test) => !test.target && test.position === position ? test.equals as string[] : undefined;
    const mayHave = (type: RecordType, code: number) =>
      type.tests.every((test) => textsOf(test)?.some((text) => text.charCodeAt(0) === code) ?? true);
    this.#candidates = Array.from(
      { length: matched.length > 0 ? OTHER : 0 },
      (_, code) => code > SPACE ? matched.filter((type) => mayHave(type, code)) : undefined,
    );
    this.#settled = this.#candidates.map((types, code) => {
      const isEnough = types?.[0]?.tests.every((test) => textsOf(test)?.includes(String.fromCharCode(code)));
      return isEnough && !identify ? types![0] : undefined;
    });
  }

  /** Throws a Fault. */
  choose(line: Line, order: Expectation | undefined): RecordType {
    const at = line.index(this.#position);
    const code = at < line.end ? line.window.codes[at]! : SPACE;
    const settled = this.#settled[code];
    return settled ? allowedTwin(settled, order) : chooseType(this.#choices, line, order, this.#candidates[code]);
  }
}
