// Drafts a fixed-width layout.

import type { FieldSpec } from "../../spec/field.ts";
import type { FixedSpec } from "../../spec/layout.ts";
import {
  alignment,
  findColumns,
  findColumnsUnder,
  nearestSpans,
  occupied,
  type Span,
  textIn,
  tile,
} from "./columns.ts";
import {
  commentNotes,
  commentPrefix,
  countCharacters,
  type Draft,
  fieldNames,
  isRowCount,
  isTooLarge,
  marginKeys,
  marginNotes,
} from "../draft.ts";
import { doubtsAbout } from "./doubts.ts";
import { type Grid, layOut } from "./grid.ts";
import { findHead, HEAD_ROWS, lowerRows, type Row } from "../head.ts";
import { isRuler, largest, share } from "../kinds.ts";
import type { Sample } from "../sample.ts";
import { attempt } from "../trial.ts";

const MOST_FOOTER_LINES = 20;

export async function draftFixed(sample: Sample): Promise<Draft | undefined> {
  const wordCounts = sample.lines.map((line) => line.match(/[^\s\0]+/g)?.length ?? 0).filter((count) => count > 0);
  if (isTooLarge(wordCounts.length, largest(wordCounts))) return undefined;
  const grid = layOut(sample);
  const textOf = (row: Row) => grid.lines[row.line - 1]!;
  const [rows, end] = tableRows(grid, sample.complete);
  const head = findHead(rows.slice(0, end), false);
  const body = rows.slice(head.start, end);
  const header = head.header && textOf(head.header);
  const repeatedHeader = body.find((row) => textOf(row) === header);
  const comment = repeatedHeader
    ? sample.lines[repeatedHeader.line - 1]!.trimEnd()
    : commentPrefix(sample.lines, body, (row) => row.misfit || row.ruler);
  const data = comment ? body.filter(({ line }) => !sample.lines[line - 1]!.startsWith(comment)) : body;
  const strayRuler = data.find((row) => row.ruler);
  const aligned = data.filter((row) => !row.ruler);
  const lines = aligned.map(textOf);
  const ruler = header === undefined ? undefined : rows.slice(0, head.start).findLast((row) => row.ruler);
  const [found, headers] = header === undefined
    ? [findColumns(lines), []]
    : namedColumns(lines, header, sample.lines[head.header!.line - 1]!, ruler && textOf(ruler));
  if (found.length === 0 || isTooLarge(lines.length, found.length)) return undefined;
  const spans = tile(lines, found);
  const places = spans.map((span, i) =>
    placeOf(span, i === spans.length - 1 && (!!strayRuler || isRagged(lines, span, header)))
  );

  const cutter: FixedSpec = { format: "fixed", ...sample.keys, ...grid.keys };
  const fields = Object.fromEntries(spans.map((span, i) => [`_${i}`, placeOf(span, i === spans.length - 1)]));
  const cut = await attempt<Record<string, string>>(sample.bytes, { ...cutter, fields });
  const cellsByLine = new Map(cut.lines.map((line, i) => [line, Object.values(cut.rows[i]!)]));
  const columns = fieldNames(spans.map((_, i) => headers[i] ?? "")).map((name, i) => ({
    name,
    cells: data.map(({ line }) => cellsByLine.get(line)?.[i] ?? ""),
    place: places[i]!,
    ...endsInside(lines, spans[i]!) && places[i]!.width !== "rest" && { typed: { align: "left" as const } },
  }));
  const firstLine = rows[head.start]?.line ?? sample.lines.length + 1;
  return {
    spec: {
      ...cutter,
      ...marginKeys(sample.lines, head.start > 0 ? firstLine : 1, rows[end]),
      ...comment && { comment },
    },
    columns,
    notes: [
      ...marginNotes(sample.lines, rows, head, end),
      ...commentNotes(comment, body.length - data.length),
      ...grid.keys.tabStops ? ['The file is aligned with tabs; "tabStops" is a guess'] : [],
      ...doubtsAbout(columns.map(({ name }, i) => ({ ...found[i]!, name })), aligned, lines),
      ...strayRuler ? [`Line ${strayRuler.line} looks like a ruler, but is read as a row`] : [],
    ],
    doubts: [],
    characters: countCharacters(data.map(({ line }) => sample.lines[line - 1]!)),
    cutAt: Infinity,
  };
}

/** The columns and their names. `written` is the header as the file has it, which its grid line may not be. */
function namedColumns(lines: readonly string[], header: string, written: string, ruler = ""): [Span[], string[]] {
  const places = occupied([header]);
  const texts = written.split(/[ \t\0\xa0]+/).filter((word) => word !== "");
  const words = places.map((span, i) => ({
    ...span,
    text: texts.length === places.length ? texts[i]! : textIn(header, span),
  }));
  const plain = findColumns(lines);
  if (words[0]!.text === "#" && words.length > 1 && words.length !== plain.length) words.shift();
  const dashes = occupied([ruler.replaceAll("+", " ")]);
  const columns = findColumnsUnder(lines, dashes.length > 1 ? dashes : words, dashes.length > 1);
  const names = gather(words, columns);
  // A header that was typed without regard to alignment has one word for each column.
  const unaligned = names.includes("") || (columns.length < plain.length && !/\S {2,}\S/.test(header));
  const oneEach = dashes.length < 2 && words.length === plain.length && words[0]!.start < plain[0]!.end + 2;
  return unaligned && oneEach ? [plain, words.map(({ text }) => text)] : [columns, names];
}

/** The words at each span. */
function gather(words: readonly (Span & { text: string })[], spans: readonly Span[]): string[] {
  const cells = spans.map((): string[] => []);
  nearestSpans(words, spans).forEach((at, i) => cells[at]?.push(words[i]!.text));
  return cells.map((texts) => texts.join(" "));
}

function placeOf({ start, end }: Span, ragged: boolean): FieldSpec {
  return { start: start + 1, width: ragged ? "rest" : end - start };
}

/** The last column has no set end, unless it is right-aligned or every line ends with it. */
function isRagged(lines: readonly string[], span: Span, header: string | undefined): boolean {
  if (lines.length > 0 && alignment(lines, span) === "right") return false;
  return header !== undefined || lines.some((line) => line.length !== span.end);
}

function endsInside(lines: readonly string[], span: Span): boolean {
  return lines.some((line) => line.length < span.end && textIn(line, span) !== "");
}

/** The lines that are not blank, cut where the rows further down have gaps; and where the footer begins. */
function tableRows({ lines }: Grid, complete: boolean): [Row[], number] {
  const filled = lines.flatMap((text, i) => text.trim() === "" ? [] : [{ text, line: i + 1, ruler: isRuler(text) }]);
  const end = complete ? footerStart(filled) : filled.length;
  const plain = filled.slice(0, end).filter(({ text, ruler }) => !ruler && !text.startsWith("#"));
  const lower = lowerRows(plain).slice(0, HEAD_ROWS).map(({ text }) => text);
  const spans = findColumns(lower).filter((span) => share(lower, (text) => textIn(text, span) !== "") >= 0.5);
  const uniform = filled.every(({ text }) => text.length === filled[0]!.text.length);
  const rows = filled.map(({ text, line, ruler }, i) => {
    const words = occupied([text]).map((span) => ({ ...span, text: textIn(text, span) }));
    const crossings = countCrossings(text, spans);
    const marked = text.startsWith("#") && lower.length > 0;
    const unmarked = marked && words[0]!.text === "#" ? words.slice(1) : words;
    const oneEach = unmarked.length === spans.length;
    const cells = oneEach ? unmarked.map(({ text }) => text) : gather(unmarked, spans);
    const count = cells.filter((cell) => cell !== "").length;
    const astray = marked
      ? crossings > 0 || count < spans.length
      : spans.length > 1 && (count * 2 <= spans.length || crossings * 2 >= spans.length);
    // In a file of equal records, no line is a title.
    const misfit = (astray && !oneEach && !uniform) || (i === 0 && isCaption(text, filled[1]?.text ?? "", lower));
    return { line, cells, ruler, crossings: astray && oneEach ? spans.length : crossings, misfit };
  });
  return [rows, end];
}

/** A short phrase above a wide line of names, which is above figures. */
function isCaption(text: string, next: string, lower: readonly string[]): boolean {
  const hasGap = (line: string) => /\S {2,}\S/.test(line);
  return !hasGap(text) && hasGap(next) && text.length * 2 < next.length && !/\d/.test(next) &&
    share(lower, (line) => /\d/.test(line)) > 0.9;
}

function countCrossings(text: string, spans: readonly Span[]): number {
  return spans.filter((span, i) => i > 0 && /^\S+$/.test(text.slice(spans[i - 1]!.end, span.start))).length;
}

/** A footer is set off by a blank line or a ruler, or counts the rows; and it does not keep to the columns. */
function footerStart(filled: readonly { text: string; line: number; ruler: boolean }[]): number {
  let end = filled.findLastIndex(({ text, ruler }) => !ruler && !isRowCount(text)) + 1 || filled.length;
  for (let at = end - 1; at >= Math.max(2, filled.length - MOST_FOOTER_LINES, filled.length / 2); at--) {
    const previous = filled[at - 1]!;
    if (!previous.ruler && previous.line === filled[at]!.line - 1) continue;
    const above = lowerRows(filled.slice(0, at).filter(({ ruler }) => !ruler)).map(({ text }) => text);
    const spans = findColumns(above.slice(-HEAD_ROWS));
    const block = filled.slice(at, end).filter(({ ruler }) => !ruler);
    if (share(block, ({ text }) => countCrossings(text, spans) > 0 && !/\S {2,}\S/.test(text)) < 0.5) break;
    end = previous.ruler ? at - 1 : at;
  }
  return end;
}
