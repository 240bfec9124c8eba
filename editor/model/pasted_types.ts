// The words by which specs give the type of a field.

import type { Field } from "./spec.ts";

const TYPES: [RegExp, (match: RegExpExecArray) => Field][] = [
  [/^(string|int|bigint|float|decimal|boolean|date|time|datetime)$/i, ([type]) => ({ type: type.toLowerCase() })],
  [/^(?=.*[yd]{2})(?=.*mm)(cc|yy|mm|dd|[-/.]){3,6}$/i, ([text]) => ({ type: "date", pattern: datePattern(text) })],
  [/^(s?)(?:9\(\d+\)|9+)v(?:9\((\d+)\)|(9+))$/i, ([, sign, count, nines]) => decimal(+(count ?? nines!.length), sign)],
  [/^(s?)9\(\d+\)$/i, ([, sign]) => ({ type: "int", ...sign && { sign: "overpunch" } })],
  [/^(?:decimal|num\w*|n) ?\(\d+[,.] ?(\d+)\)$/i, ([, count]) => decimal(+count!)],
  [/^(integer|i\d*|long)$/i, () => ({ type: "int" })],
  [/^(n|num|numeric|number|amount|money)$/i, () => ({ type: "decimal" })],
  [/^(real|double|[fe]\d+\.\d+)$/i, () => ({ type: "float" })],
  [/^(a|an|a\/n|c|x|[ax]\(?\d+\)?|text|char\w*|alpha.*)$/i, () => ({})],
];

function decimal(count: number, sign?: string): Field {
  return { type: "decimal", ...count > 0 && { impliedDecimals: count }, ...sign && { sign: "overpunch" } };
}

function datePattern(text: string): string {
  return text.toLowerCase().replace("cc", "yy").replace("mm", "MM");
}

/** Undefined if the word is no type. */
export function typeOf(word: string): Field | undefined {
  for (const [pattern, make] of TYPES) {
    const match = pattern.exec(word);
    if (match) return make(match);
  }
}
