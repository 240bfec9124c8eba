import type { ReadyLayout } from "../ready_layout.ts";
import { ADDENDA } from "./addenda.ts";
import { ENTRIES } from "./entries.ts";
import { CONTROLS, HEADERS } from "./envelope.ts";
import { RULES } from "./rules.ts";

/** A batch holds returns or other entries, never both. Written out, so that `readGroups` is typed by it. */
const ORDER = `fileHeader (
batch:((batchHeader (
payment:((entry|corporateEntry|consumerEntry|popEntry|posEntry|shrEntry|truncatedEntry)
(addenda*|terminalAddenda|correctionAddenda|refusedCorrectionAddenda))+
| payment:((entry|corporateEntry|consumerEntry|popEntry|posEntry|shrEntry|truncatedEntry) addenda*
(returnAddenda dishonoredAddenda? contestedAddenda?|dishonoredAddenda|contestedAddenda))+)
| iatBatchHeader payment:(iatEntry (iatAddenda10 iatAddenda11 iatAddenda12 iatAddenda13 iatAddenda14 iatAddenda15
iatAddenda16 iatAddenda17{0,2} iatAddenda18{0,5} (iatReturnAddenda|correctionAddenda)?|correctionAddenda))+)
batchControl)* fileControl
| batch:(batchHeader payment:(advEntry)+ advBatchControl)+ advFileControl) filler*`;

const spec = {
  format: "fixed",
  length: 94,
  framing: "auto",
  strict: true,
  // Senders strip the blanks that end a file header or control. Other records end in digits, and cannot lose any.
  lengthCheck: "blanks",
  skipBlankLines: true,
  keepBytes: true,
  characters: " -~",
  defaults: { trim: "end", pad: "0", sign: "none", pivot: 1969 },
  padding: { type: "filler", block: 10, optional: true },
  order: ORDER,
  records: { ...HEADERS, ...ENTRIES, ...ADDENDA, ...CONTROLS },
  rules: RULES,
} as const;

/** @internal */
type Spec = typeof spec;

/** NACHA's ACH file, in which banks in the United States exchange payments. */
export const nacha: ReadyLayout<Spec> = { spec };
