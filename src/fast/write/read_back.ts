// Reads back a written line by the reader's generated code.

import type { Line } from "../../read/fixed/line.ts";
import type { FastRecord } from "../../read/parts.ts";
import { asFault } from "../../spec/fault.ts";
import type { RecordType, Values } from "../../structure/record_type.ts";
import { compileRecord } from "../read/fixed_record.ts";
import { canCompile } from "../read/record_code.ts";

const readers = new WeakMap<RecordType, FastRecord<Line> | undefined>();

/** Undefined leaves the line to the table path. */
export function readBack(type: RecordType, line: Line): Values | undefined {
  if (line.units) return undefined;
  // All of one layout's lines are decoded alike.
  if (!readers.has(type)) {
    readers.set(type, canCompile(type) ? compileRecord(type, line.window.byteView, "stream") : undefined);
  }
  try {
    return readers.get(type)?.(line);
  } catch (caught) {
    asFault(caught);
  }
}
