// Where no field names vouch for the header: the signs that it is none, or that the file is not CSV.

import type { WarningCode } from "../../spec/warnings.ts";
import { show } from "../../text/show.ts";
import { isFigure, isYear } from "./dialect.ts";

export const USE_INFER = '"flatrec infer" works out a layout';

/** `first` has the cells of the row below the header, if there is one. */
export function headerDoubt(
  names: readonly string[],
  first: readonly string[] | undefined,
  given: readonly string[],
): [code: WarningCode, problem: string] | undefined {
  const taken = `took ${show(names.join())} for the header`;
  const mark = /^(?:#|%|\/\/)/.exec(names[0]!)?.[0];
  if (
    mark && !given.includes("comment") &&
    (first?.[0]?.startsWith(mark) || (names.length === 1 && first?.[1] !== undefined))
  ) {
    return ["header", `${taken}; if it is a remark, "comment": ${show(mark)} passes over such lines`];
  }
  if (names.length === 1 && (first?.length ?? 1) === 1 && !given.includes("delimiter") && !given.includes("fields")) {
    const kind = otherKind(names[0]!, first?.[0]);
    if (kind) return ["dialect", `read each line as one cell, but the file looks ${kind}; ${USE_INFER}`];
  }
  if (given.includes("header") || !looksLikeData(names, first)) return undefined;
  return ["header", `${taken}, though it looks like data; "header" says whether the file has one`];
}

export function looksLikeData(names: readonly string[], first: readonly string[] | undefined): boolean {
  const figures = names.filter((name) => isFigure(name) && /\d/.test(name));
  if (figures.length === 0 || (figures.every(isYear) && figures.length < names.length)) return false;
  // Beside a name, rising whole numbers or dates are those of a table's columns.
  const rises = (figure: string, n: number) =>
    n === 0 ||
    (/^\d+$/.test(figure) ? +figure === +figures[n - 1]! + 1 : /\d[-/]\d/.test(figure) && figure !== figures[n - 1]);
  if (figures.length > 1 && !isFigure(names[0]!) && figures.every(rises)) return false;
  return names.every((name, n) =>
    name === "" || (first?.[n] ? isFigure(first[n]) === isFigure(name) : first || isFigure(name))
  );
}

/** What a file that seems to have one column is more likely to be. */
function otherKind(header: string, first: string | undefined): string | undefined {
  if (/\S {2,}\S/.test(header) || (header.length === first?.length && header.length > 15 && /\d{6}/.test(header))) {
    return "fixed-width";
  }
  for (const mark of first === undefined ? [] : new Set(header.match(/[ :^~!¦\p{Cc}]/gu))) {
    const cells = first!.split(mark).filter((cell) => cell !== "");
    const isSpaced = mark === " " || mark === ":";
    const hasValues = cells.some((cell) => /^[-+]?[\d.]+$/.test(cell));
    if (cells.length === header.split(mark).length && (!isSpaced || hasValues)) return `separated by ${show(mark)}`;
  }
}
