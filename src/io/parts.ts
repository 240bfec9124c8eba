// Every part that a reader can have. The main entry point hands in all of them.

import { CsvScanner } from "../read/csv/scanner.ts";
import type { ReaderParts } from "../read/decoder.ts";
import { EncodingDoubt } from "../read/encoding_doubt.ts";
import { FixedScanner } from "../read/fixed/scanner.ts";
import { recordChecks } from "../read/record_checks.ts";
import { ebcdicHint } from "../read/text_faults.ts";
import { WindowDecoder } from "../text/decode.ts";
import { encodeText } from "../text/encode.ts";

/** All but the fast paths, which depend on the layout. */
export const READER_PARTS: ReaderParts = {
  scanner({ plan, ...reading }, namesColumns) {
    return plan.format === "csv"
      ? new CsvScanner({ ...reading, plan }, namesColumns)
      : new FixedScanner({ ...reading, plan });
  },
  encodings: { Decoder: WindowDecoder, encode: encodeText, hint: ebcdicHint, watcher: () => new EncodingDoubt() },
  checks: recordChecks,
};
