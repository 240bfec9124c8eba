// Cases that fail in each way that the fuzzer has to notice.

import { unlessRefused } from "./checks.ts";

const RUNS = [
  () => unlessRefused(() => new Array(-1)),
  () => {
    for (;;);
  },
  () => new Promise(() => {}),
  () => true,
];

export function caseAt(_seed: number, index: number) {
  return { target: "faulty", run: RUNS[index] };
}
