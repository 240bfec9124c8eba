// Holds the fast writers, with and without generated code, against the table path.

import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { PATHS, watchPaths, writeOn } from "../support/paths.ts";

export function assertSameWriting(cases, numRuns) {
  const since = watchPaths();
  const property = fc.property(cases, ([spec, rows]) => {
    const [generated, interpreted, table] = PATHS.map((path) => writeOn(path, rows, spec));
    assertEquals(generated, table);
    assertEquals(interpreted, table);
  });
  fc.assert(property, { numRuns });
  const taken = since("taken");
  assertEquals([taken[0] > numRuns / 2, taken[1] > numRuns / 2, taken[2]], [true, true, 0], `Rows taken: ${taken}`);
}
