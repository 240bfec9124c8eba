// GET DATA /TYPE=TXT, which SPSS's import wizard writes. Its columns count from 0.

import { show } from "../../text/show.ts";
import type { Draft } from "../draft.ts";
import { DictionaryError, severalLines } from "../errors.ts";
import type { Tokens } from "../tokens.ts";
import { FORMAT, formatOf, variableOf } from "./formats.ts";

export function readGetData(tokens: Tokens, draft: Draft): void {
  const { line } = tokens;
  const setting = (name: string) => tokens.setting(name)?.toLowerCase();
  if (setting("type") !== "txt") throw new DictionaryError(line, `expected /TYPE=TXT, found ${show(setting("type"))}`);
  if (Number(setting("fixcase") ?? 1) !== 1 || (setting("delcase") ?? "line") !== "line") throw severalLines(line);
  const isFixed = setting("arrangement") === "fixed";
  const skipLines = Number(setting("firstcase") ?? 1) - 1;
  const encoding = setting("encoding");
  draft.keys = {
    ...isFixed ? draft.keys : dialectOf(tokens),
    ...skipLines > 0 && { skipLines },
    ...encoding && encoding !== "locale" && { encoding },
  };
  if (!tokens.skipPast("variables")) throw tokens.unexpected("/VARIABLES");
  tokens.take("=");
  tokens.take("/", "1");
  for (let count = 1; !tokens.isDone && !(tokens.peek() === "/" && /^[a-z]/.test(tokens.peek(1))); count++) {
    if (tokens.peek() === "/") throw severalLines(tokens.line);
    readVariable(tokens, draft, isFixed ? undefined : count);
  }
}

function readVariable(tokens: Tokens, draft: Draft, cell: number | undefined): void {
  const { line } = tokens;
  const name = tokens.name();
  const columns = cell === undefined ? tokens.columns() : undefined;
  // The wizard's mark for columns that are passed over.
  if (columns && tokens.match(/^\d*x$/)) return;
  const parts = tokens.match(FORMAT);
  if (!parts && !tokens.take("auto")) throw tokens.unexpected('a format such as "F8.2" or "A10"');
  const format = parts ? formatOf(parts) : { type: "auto", width: 1, decimals: 0 };
  const variable = columns
    ? variableOf(name, columns.start + 1, { ...format, width: columns.width }, line, draft)
    : variableOf(name, cell!, { ...format, decimals: 0 }, line, draft);
  // A cell is as wide as its text, whatever the format says.
  if (!columns) variable.width = format.decimals > 0 ? 40 : Math.max(format.width, 15);
  if (variable.decimals) {
    draft.note("GET DATA implies no decimals, so a number without a point is whole", show(name));
    Object.assign(variable, { kind: "decimal", decimals: 0 });
  }
  draft.add(variable);
}

function dialectOf(tokens: Tokens): Draft["keys"] {
  const delimiter = tokens.setting("delimiters")?.replace("\\t", "\t");
  if (delimiter?.length !== 1) {
    throw new DictionaryError(tokens.line, `expected one character as /DELIMITERS, found ${show(delimiter)}`);
  }
  const quote = tokens.setting("qualifier") ?? "";
  return { format: "csv", header: false, delimiter, quote, ...delimiter === " " && { mergeDelimiters: true } };
}
