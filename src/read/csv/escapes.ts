// Takes the escapes out of a cell.

import type { CsvPlan } from "../../layout/plan.ts";
import { Fault } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";

/** Those of PostgreSQL, and MySQL's Z. */
const CONTROLS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", Z: "\x1a" };

/** Without `escapeSequences`, an escape character before anything that needs none is data, as in a Windows path. */
export function unescaped(raw: string, isQuoted: boolean, plan: CsvPlan, delimiter: string): string {
  const { quote, escape, escapeOnlyQuotes, escapeSequences, eol = "" } = plan;
  if (!escape) return raw.replaceAll(quote + quote, quote);
  const escapable = escapeOnlyQuotes ? quote : `${quote}${escape}${delimiter[0]}${eol[0] ?? ""}\r\n`;
  let text = "";
  let from = 0;
  for (let i = 0; i + 1 < raw.length; i++) {
    if (escapeSequences && raw[i] === escape) {
      const sequence = /^(?:[0-3][0-7]{2}|x[\da-fA-F]{1,2}|[^])/.exec(raw.slice(i + 1, i + 4))![0];
      text += raw.slice(from, i) + meaningOf(sequence, escape);
      from = (i += sequence.length) + 1;
    } else if (raw[i] === escape ? escapable.includes(raw[i + 1]!) : isQuoted && raw[i] === quote) {
      text += raw.slice(from, i);
      from = ++i;
    }
  }
  return text + raw.slice(from);
}

function meaningOf(sequence: string, escape: string): string {
  if (!/^(?:[0-7]|x.)/.test(sequence)) return CONTROLS[sequence] ?? sequence;
  const code = sequence[0] === "x" ? parseInt(sequence.slice(1), 16) : parseInt(sequence, 8);
  if (code < 0x80) return String.fromCharCode(code);
  throw new Fault("encoding", ["a character", `${show(escape + sequence)}, which is a byte beyond ASCII`]);
}
