// Reads a few lines as they would be read in the middle of a file, by the reader itself.

import type { Plan } from "../layout/plan.ts";
import { Batch } from "../read/batch.ts";
import { Decoder } from "../read/decoder.ts";
import { RecordError } from "../spec/errors.ts";
import { Fault } from "../spec/fault.ts";
import { reportOf } from "../spec/messages.ts";
import { encodeText } from "../text/encode.ts";
import { utf8 } from "../text/encoding.ts";
import { READER_PARTS } from "./parts.ts";

/** What only a whole file has. */
const WITHOUT_CONTEXT = {
  order: undefined,
  checkTransition: undefined,
  totals: [],
  sequences: [],
  valueRules: [],
  ascending: [],
  padding: undefined,
  warnings: [],
  skipTrailingLines: 0,
  skipLinesAfterHeader: 0,
  skipBytes: 0,
  skipTrailingBytes: 0,
  framing: "lines",
  guessesTitles: false,
} as const;

/** How many records the bytes hold, or the first fault in their shape. Values are not looked at. */
export function readAlone(plan: Plan, bytes: Uint8Array): number | Fault {
  const encoding = plan.encoding ?? utf8();
  const options = { select: [], maxRecordSize: Infinity };
  const decoder = new Decoder({ ...plan, ...WITHOUT_CONTEXT, encoding, skipLines: 1 }, options, READER_PARTS);
  // After a skipped line, nothing in them is taken for the start of a file.
  const before = encodeText(plan.eol ?? "\n", encoding) as Uint8Array;
  let count = 0;
  try {
    for (const chunk of [before, bytes, undefined]) {
      if (chunk) decoder.push(chunk);
      else decoder.end();
      for (let event; (event = decoder.next());) {
        if (event instanceof RecordError) throw event;
        if (event instanceof Batch) count += event.rows.length;
      }
    }
    return count;
  } catch (thrown) {
    if (!(thrown instanceof RecordError)) throw thrown;
    const [{ reason, code, problem, hints }] = reportOf(thrown).faults[0]!;
    return new Fault(reason, problem, thrown.column - 1).as(code).with(...hints);
  }
}
