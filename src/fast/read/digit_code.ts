// Code that reads digits at known places without a branch: on real data, branches that cannot be
// predicted cost more than the arithmetic. It reads `codes` and `words` from `at`, and sets `word`
// and `strays`.

import { MINUS, PLUS, SPACE, ZERO } from "../../text/codes.ts";
import type { Program } from "../program.ts";

/** Holds if `digitsAt` has met only digits. */
export const NO_STRAYS = "(strays & 0x80808080) === 0";

/** Appends so many digits from `offset` to the number in `name`. Four are checked and added up in one integer. */
export function digitsAt(name: string, offset: number, count: number): string {
  const steps: string[] = [];
  let done = 0;
  for (; count - done >= 4; done += 4) {
    steps.push(
      `word = words.getInt32(at + ${offset + done} | 0, true) ^ 0x30303030;`,
      "strays |= word | word + 0x76767676;",
      "word = Math.imul(word, 10 << 8 | 1) >>> 8 & 0xff00ff;",
      `${name} = ${name} * 10000 + (Math.imul(word, 100 << 16 | 1) >>> 16);`,
    );
  }
  for (; done < count; done++) {
    steps.push(
      `word = codes[at + ${offset + done} | 0] ^ 48; strays |= word | word + 0x76; ${name} = ${name} * 10 + word;`,
    );
  }
  return steps.join("\n");
}

// States of a machine that reads blanks, a sign and digits.
const [BLANKS, AFTER_PLUS, AFTER_MINUS, FAILED, POSITIVE, NEGATIVE] = [0, 1, 2, 3, 4, 5];
let steps: Uint16Array | undefined;

/** By state and code: the next state in the high byte, and the digit in the low one. */
function stepTable(): Uint16Array {
  return steps ??= new Uint16Array((NEGATIVE + 1) << 8).map((_, index) => {
    const [state, code] = [index >> 8, index & 0xff];
    if (state !== FAILED && code >= ZERO && code <= ZERO + 9) {
      return (state === AFTER_MINUS || state === NEGATIVE ? NEGATIVE : POSITIVE) << 8 | code - ZERO;
    }
    const next = code === SPACE ? BLANKS : code === PLUS ? AFTER_PLUS : code === MINUS ? AFTER_MINUS : FAILED;
    return (state === BLANKS ? next : FAILED) << 8;
  });
}

/** Reads so many codes from `at` into `size`, and declares `sign` (1 or -1) and `sound`. */
export function paddedDigits(count: number, program: Program): string {
  const table = program.value(stepTable());
  const step = (n: number) => `word = ${table}[word & 0xff00 | codes[at + ${n} | 0]]; size = size * 10 + (word & 15);`;
  return `word = 0;
    ${Array.from({ length: count }, (_, n) => step(n)).join("\n")}
    const sound = word >= ${POSITIVE << 8}, sign = 1 - (word >> 7 & 2);`;
}
