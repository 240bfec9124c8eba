// What a SAS informat reads, and how wide it is.

import { show } from "../../text/show.ts";
import { type TextForm, withSeparators } from "../draft.ts";
import { DictionaryError } from "../errors.ts";
import type { Tokens } from "../tokens.ts";

export interface Informat extends TextForm {
  width: number;
  /** Its name, if that is not known here. */
  unknown?: string;
}

export const INFORMAT = /^(\$?)((?:[a-z_]\w*)?[a-z_])?(\d*)\.(\d*)$/;

const SEPARATORS = "-/. ";
/** By name and width. The other widths have a year of two digits, or more than one form. */
const DATES = new Map([
  ["yymmdd8", ["yyyyMMdd"]],
  ["b8601da8", ["yyyyMMdd"]],
  ["yymmdd10", ["yyyy-MM-dd", ...withSeparators("yyyy-M-d", SEPARATORS), "yyyyMMdd"]],
  ["e8601da10", ["yyyy-MM-dd"]],
  ["mmddyy10", [...withSeparators("M/d/yyyy", SEPARATORS), "MMddyyyy"]],
  ["ddmmyy10", [...withSeparators("d/M/yyyy", SEPARATORS), "ddMMyyyy"]],
  ["date9", ["ddMMMyyyy", "dMMMyyyy"]],
]);
const DATE_PARTS: Readonly<Record<string, string>> = {
  yyyy: "\\d{4}",
  MMM: "[A-Za-z]{3}",
  MM: "\\d\\d",
  dd: "\\d\\d",
  M: "\\d\\d?",
  d: "\\d\\d?",
};
const BINARY = /^(s370f.*|p?ibr?|pd|pk|rb|float|ieee|varying|ebcdic)$/;

/** Matches what SAS itself cannot read. Text that only flatrec cannot read has to stay an error. */
export function invalidText({ patterns, grouped, overpunch }: TextForm): string {
  if (patterns) {
    const shapes = patterns.map((one) => one.replace(/\W|yyyy|MMM|MM|dd|[Md]/g, (part) => DATE_PARTS[part] ?? "\\W"));
    return `^(\\D*|0+|${[...new Set(shapes)].join("|")})$`;
  }
  if (grouped || overpunch) return grouped ? "^\\D*$|[^-+\\d .,$%()EeDd]" : "^\\D*$";
  return "^(?![-+]? *(\\d+\\.?\\d*|\\.\\d+) *([EeDd][-+]?\\d+)?$)";
}

export class Informats {
  readonly #defined = new Map<string, Informat>();

  /** Takes the rest of an INVALUE statement. It is understood if it only blanks some texts. */
  define(tokens: Tokens): void {
    const name = tokens.peek();
    const nulls: string[] = [];
    tokens.at++;
    for (let text; (text = tokens.quoted()) !== undefined;) {
      nulls.push(text);
      if (!tokens.take(",") && !(tokens.take("=") && tokens.match(/^\.[a-z_]?$/))) return;
    }
    if (!tokens.take("other", "=") || !(tokens.take("(", "|") || tokens.take("["))) return;
    if (/^\$?[a-z]*\d+\.\d*$/.test(tokens.peek())) this.#defined.set(name, { ...this.take(tokens), nulls });
  }

  take(tokens: Tokens): Informat {
    const { line } = tokens;
    const isText = tokens.take("$");
    const parts = tokens.match(INFORMAT);
    if (!parts) throw tokens.unexpected('an informat such as "8.2" or "$10."');
    const [whole, dollar, name = "", digits, decimals] = parts;
    if (BINARY.test(name)) {
      throw new DictionaryError(
        line,
        `expected an informat for text, found ${show(whole)}; use a copybook or a layout`,
      );
    }
    const defined = this.#defined.get(dollar + name);
    const width = digits ? Number(digits) : defined?.width;
    if (width === undefined) throw new DictionaryError(line, `expected a width in the informat ${show(whole)}`);
    if (defined) return { ...defined, width };
    if (isText || dollar) return { kind: "text", width, ...!/^(char|f|)$/.test(name) && { unknown: whole } };
    const patterns = DATES.get(name + width);
    if (patterns) return { kind: "date", width, patterns };
    if (/^(e|d)$/.test(name) && !Number(decimals)) return { kind: "real", width };
    const number = { kind: "number", width, decimals: Number(decimals) } as const;
    if (/^(best|f|z|e|d|)$/.test(name)) return number;
    if (/^(comma|dollar)$/.test(name)) return { ...number, grouped: true, parentheses: true };
    return name === "zd" ? { ...number, overpunch: true } : { kind: "text", width, unknown: whole };
  }
}
