// Holds the fast writers, with and without generated code, against the table path.

import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { createEncoder } from "../../src/io/encoder.ts";

function written(rows, spec, isFast, jit = isFast) {
  const encoder = createEncoder(spec, { onError() {}, jit }, rows);
  if (!isFast) encoder.makeFast = undefined;
  let taken = 0;
  for (const row of rows) {
    const { fast } = encoder;
    if (fast && !fast.counts) {
      const row = fast.row.bind(fast);
      Object.assign(fast, { counts: true, row: (given) => row(given) && ++taken > 0 });
    }
    encoder.add(row);
  }
  encoder.end();
  return { taken, result: [[...encoder.output.take()], encoder.errors.map(({ message }) => message)] };
}

export function assertSameWriting(cases, numRuns) {
  let taken = 0;
  const property = fc.property(cases, ([spec, rows]) => {
    const fast = written(rows, spec, true);
    taken += fast.taken;
    const { result } = written(rows, spec, false);
    assertEquals(fast.result, result);
    assertEquals(written(rows, spec, true, false).result, result);
  });
  fc.assert(property, { numRuns });
  assert(taken > numRuns / 2, `The fast path took only ${taken} rows`);
}
