// Drafts a fixed-width layout.

import type { FieldSpec } from "../spec/field.ts";
import type { FixedSpec } from "../spec/layout.ts";
import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { alignment, findColumns, occupied, type Span, textIn, tile } from "./columns.ts";
import {
  commentPrefix,
  countCharacters,
  type Draft,
  fieldNames,
  isRowCount,
  marginKeys,
  marginNotes,
} from "./draft.ts";
import { type Grid, layOut } from "./grid.ts";
import { findHead, HEAD_ROWS, lowerRows, type Row } from "./head.ts";
import { commonest, isRuler, kindOf, largest, share } from "./kinds.ts";
import type { Sample } from "./sample.ts";
import { attempt } from "./trial.ts";

const MOST_FOOTER_LINES = 20;

export async function draftFixed(sample: Sample): Promise<Draft | undefined> {
  const grid = layOut(sample);
  const textOf = (row: Row) => grid.lines[row.line - 1]!;
  const [rows, end] = tableRows(grid, sample.complete);
  const head = findHead(rows.slice(0, end), false);
  const body = rows.slice(head.start, end);
  const header = head.header && textOf(head.header).replace(/^#(?= )/, " ");
  const repeatedHeader = body.find((row) => textOf(row) === header);
  const comment = repeatedHeader
    ? sample.lines[repeatedHeader.line - 1]!.trimEnd()
    : commentPrefix(sample.lines, body, (row) => row.misfit || row.ruler);
  const data = comment ? body.filter(({ line }) => !sample.lines[line - 1]!.startsWith(comment)) : body;
  const lines = data.map(textOf);
  const ruler = header === undefined ? undefined : rows.slice(0, head.start).findLast((row) => row.ruler);
  const found = findColumns(lines, header, ruler && textOf(ruler).replaceAll("+", " "));
  if (found.length === 0 || found.length > LIMITS.fields) return undefined;
  const spans = tile(lines, found);
  const places = spans.map((span, i) => placeOf(span, i === spans.length - 1 && isRagged(lines, span, header)));

  const cutter: FixedSpec = { format: "fixed", ...sample.keys, ...grid.keys };
  const fields = Object.fromEntries(spans.map((span, i) => [`_${i}`, placeOf(span, i === spans.length - 1)]));
  const cut = await attempt<Record<string, string>>(sample.bytes, { ...cutter, fields });
  const cellsByLine = new Map(cut.lines.map((line, i) => [line, Object.values(cut.rows[i]!)]));
  const headers = spans.map((span, i) => {
    const written = head.header && (cellsByLine.get(head.header.line)?.[i] ?? textIn(header!, span));
    return (i === 0 ? written?.replace(/^# +/, "") : written) ?? "";
  });
  const columns = fieldNames(headers).map((name, i) => ({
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
      ...grid.keys.tabStops ? ['The file is aligned with tabs; "tabStops" is a guess'] : [],
      ...columns.flatMap(({ name }, i) => doubtsAbout(name, found[i]!, data, lines)),
    ],
    characters: countCharacters(data.map(({ line }) => sample.lines[line - 1]!)),
    cutAt: Infinity,
  };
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
  const rows = filled.map(({ text, line, ruler }) => {
    const cells = wordsUnder(text, spans);
    const crossings = countCrossings(text, spans);
    const count = cells.filter((cell) => cell !== "").length;
    const remark = text.startsWith("#") && lower.length > 0 && (crossings > 0 || count < spans.length);
    const misfit = remark || (spans.length > 1 && (count * 2 <= spans.length || crossings * 2 >= spans.length));
    return { line, cells, ruler, crossings, misfit };
  });
  return [rows, end];
}

function countCrossings(text: string, spans: readonly Span[]): number {
  return spans.filter((span, i) => i > 0 && /^\S+$/.test(text.slice(spans[i - 1]!.end, span.start))).length;
}

/** Gives each word to the span that it overlaps most, or else is nearest to. */
function wordsUnder(text: string, spans: readonly Span[]): string[] {
  const cells = spans.map(() => "");
  let at = 0;
  for (const { 0: word, index } of spans.length > 0 ? text.matchAll(/\S+/g) : []) {
    const overlap = ({ start, end }: Span) => Math.min(end, index + word.length) - Math.max(start, index);
    while (at + 1 < spans.length && overlap(spans[at + 1]!) > overlap(spans[at]!)) at++;
    cells[at] += cells[at] === "" ? word : ` ${word}`;
  }
  return cells;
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

/** Says where one column may be several. */
function doubtsAbout(name: string, span: Span, data: readonly Row[], lines: readonly string[]): string[] {
  const texts = lines.map((line) => line.slice(span.start, span.end));
  const subject = `Field ${show(name)} may be several`;
  const blanks = new Uint32Array(span.end - span.start);
  for (const text of texts) {
    for (const { 0: gap, index } of text.matchAll(/(?<=\S) +(?=\S)/g)) {
      for (let i = index; i < index + gap.length; i++) blanks[i]!++;
    }
  }
  const most = largest([...blanks]);
  const at = blanks.indexOf(most);
  const crossing = texts.findIndex((text) => (text[at] ?? " ") !== " ");
  if (crossing >= 0 && most >= 0.6 * texts.length && share(texts, (text) => /\S {2,}\S/.test(text)) >= 0.5) {
    return [
      `${subject}: most lines have a gap at position ${span.start + at + 1}, but line ${data[crossing]!.line} has none`,
    ];
  }
  const dense = commonest(texts.map((text) => text.trim().length)) >= 20 && occupied(texts).length === 1 &&
    share(texts, (text) => /\d{12}/.test(text) || (kindOf(text.trim()) !== "word" && /\S {3,}\S/.test(text))) >= 0.5;
  return dense ? [`${subject}, with no blank between them; only the file's specification can tell`] : [];
}
