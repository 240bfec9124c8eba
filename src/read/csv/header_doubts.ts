// Where no field names vouch for the header: the signs that it is none, or that the file is not CSV.

import { Fault, type Hint } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";
import { isFigure, isYear } from "./dialect.ts";

export const USE_INFER: Hint = ['"flatrec infer" works out a layout'];

export const WRAPPED_LINES = "each line seems to be wrapped in quotes, and so is one cell, as when a spreadsheet " +
  "opens a file as one column and saves it; get the original";

/** `first` has the cells of the row below the header, if there is one. */
export function headerDoubt(
  names: readonly string[],
  first: readonly string[] | undefined,
  given: readonly string[],
  isQuoted: boolean,
): Fault | undefined {
  const taken = `took ${show(names.join())} for the header`;
  const remark = remarkHint(names[0]!);
  if (
    remark && !given.includes("comment") &&
    (remarkHint(first?.[0])?.[0] === remark[0] || (names.length === 1 && first?.[1] !== undefined))
  ) {
    return new Fault("header", taken).with(remark);
  }
  const isOneCell = (cells: readonly string[] = []) => cells.slice(1).every((cell) => cell === "");
  const inner = isQuoted && isOneCell(names) && isOneCell(first) && !given.includes("fields") &&
    innerDelimiter(names[0]!);
  if (inner && (first?.[0]?.includes(inner) ?? true)) return new Fault("dialect", WRAPPED_LINES);
  if (names.length === 1 && (first?.length ?? 1) === 1 && !given.includes("delimiter") && !given.includes("fields")) {
    const kind = otherKind(names[0]!, first?.[0]);
    if (kind) {
      return new Fault("dialect", `read each line as one cell, but the file looks ${kind[0]}`).advise(
        USE_INFER[0],
        kind[1],
      );
    }
  }
  if (given.includes("header") || !looksLikeData(names, first)) return undefined;
  return new Fault("header", `${taken}, though it looks like data`).advise('"header" says whether the file has one', {
    header: undefined,
  });
}

/** For a line that begins as remarks do. */
export function remarkHint(line = ""): Hint | undefined {
  const comment = /^(?:#|%|\/\/)/.exec(line)?.[0];
  return comment ? [`if it is a comment, "comment": ${show(comment)} skips such lines`, { comment }] : undefined;
}

/** The delimiter, if a cell looks like a whole row. A comma and a blank are prose. */
export function innerDelimiter(cell: string): string | undefined {
  return /[,;|\t](?! )/.exec(cell)?.[0];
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
function otherKind(header: string, first: string | undefined): Hint | undefined {
  if (/\S {2,}\S/.test(header) || (header.length === first?.length && header.length > 15 && /\d{6}/.test(header))) {
    return ["fixed-width", { format: undefined }];
  }
  for (const mark of first === undefined ? [] : new Set(header.match(/[ :^~!¦\p{Cc}]/gu))) {
    const cells = first!.split(mark).filter((cell) => cell !== "");
    const isSpaced = mark === " " || mark === ":";
    const hasValues = cells.some((cell) => /^[-+]?[\d.]+$/.test(cell));
    if (cells.length === header.split(mark).length && (!isSpaced || hasValues)) {
      return [`separated by ${show(mark)}`, { delimiter: mark }];
    }
  }
}
