// Finds where a table's rows begin and end among titles, remarks and footers.

import { isRowCount } from "../draft.ts";
import { ALIKE, likeness, RowModel } from "./likeness.ts";
import { isNumbering, isProse, type SampleLine } from "./lines.ts";
import { phrases } from "./spans.ts";

export interface Extent {
  model: RowModel;
  /** The lines before the first row. */
  above: SampleLine[];
  rows: SampleLine[];
  /** Lines among the rows that keys can pass over: rulers, remarks, subtotals, and the head of a new page. */
  passed: SampleLine[];
  /** Lines among or after the rows that are none of these. */
  strays: SampleLine[];
  footer: SampleLine[];
}

const SEARCH_LINES = 1500;
const MODEL_ROWS = 24;
const MOST_FOOTER_LINES = 20;
/** What it takes to be a row beyond a break in the table. */
const VERY_ALIKE = 0.8;
const TOTAL = /^(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt|totaal|totale):?(?= |$)/i;

export function findExtent(lines: readonly SampleLine[], complete: boolean): Extent {
  const plain = lines.filter(({ ruler, marker }) => !ruler && !marker);
  const content = plain.length > 0 ? plain : lines;
  const core = findCore(content.slice(0, SEARCH_LINES));
  const sure = modelRows(core);
  const model = new RowModel(sure);
  const middle = content.indexOf(sure[(sure.length - 1) >> 1]!);
  const first = firstRow(content, middle, model, lines);
  const above = lines.filter(({ number }) => number < first.number);
  const heads = new Set(above.map(outline));
  const isRepeat = (line: SampleLine) => heads.has(outline(line)) && (line.ruler || !isSurelyRow(line, model));
  const isRemark = (line: SampleLine) =>
    line.marker !== "" && (line.words[0]!.text === line.marker || !isSurelyRow(line, model));
  const mayBeRow = (line: SampleLine, i: number) => i === 0 || !(line.ruler || isRemark(line) || isRepeat(line));
  const last = complete ? lastRow(lines.slice(lines.indexOf(content[middle]!)).filter(mayBeRow), model) : lines.at(-1)!;

  const extent: Extent = { model, above, rows: [], passed: [], strays: [], footer: [] };
  const body = lines.filter(({ number }) => number >= first.number && number <= last.number);
  const totals = new Set(findTotals(body));
  for (const [i, line] of body.entries()) {
    const opensPage = () => body[i + 1] !== undefined && !body[i + 1]!.ruler && isRepeat(body[i + 1]!);
    if (line !== first && (line.ruler || isRemark(line) || totals.has(line) || isRepeat(line))) {
      extent.passed.push(line);
    } else if (model.isLike(line, ALIKE) || !(isForeign(line, model) || opensPage())) extent.rows.push(line);
    else extent.strays.push(line);
  }
  if (extent.rows.length === 0) extent.rows = extent.strays.splice(0);
  const below = lines.filter(({ number }) => number > last.number);
  const rest = below.filter(({ ruler, marker }) => !ruler && !marker);
  if (rest.length > MOST_FOOTER_LINES || holdsTable(rest)) extent.strays = extent.strays.concat(below);
  else extent.footer = below;
  return extent;
}

/** What stays of a line from page to page. */
export function outline({ written }: SampleLine): string {
  return written.trim().replace(/\s+/g, " ").replace(/\d+/g, "0");
}

export function isTotal({ written }: SampleLine): boolean {
  return TOTAL.test(written.trim()) || /^[\d\s]+ total$/.test(written);
}

/** Three lines in a row that are alike, have figures and are no labels. */
export function holdsTable(lines: readonly SampleLine[]): boolean {
  const isRow = ({ words }: SampleLine) =>
    words.length > 1 && words.some(({ kind }) => kind === "value") && !isProse(words);
  const follows = (i: number) => i > 0 && isRow(lines[i]!) && likeness(lines[i]!, lines[i - 1]!) >= VERY_ALIKE;
  return lines.some((_, i) => follows(i) && follows(i - 1));
}

/** The run of lines that are most like their neighbors; or all lines, where no run stands out. */
function findCore(lines: readonly SampleLine[]): readonly SampleLine[] {
  let best = { gain: 0, start: 0, end: lines.length };
  for (let i = 1, start = 0, gain = 0; i < lines.length; i++) {
    const [line, previous] = [lines[i]!, lines[i - 1]!];
    const alike = Math.max(likeness(line, previous), i > 1 ? likeness(line, lines[i - 2]!) - 0.1 : 0) - ALIKE;
    const weight = alike < 0 ? 1 : isProse(line.words) ? 0.2 : /\d|\S {2,}\S/.test(line.text) ? 1 : 0.4;
    gain += alike * weight - (line.number > previous.number + 1 ? 0.1 : 0);
    if (gain <= 0) [start, gain] = [i, 0];
    else if (gain > best.gain) best = { gain, start, end: i + 1 };
  }
  // A long preamble belongs above the table, and a second table below it.
  const earlier = lines.slice(0, best.start);
  if (holdsTable(earlier.slice(0, 6))) return findCore(earlier);
  return lines.slice(best.start, best.end);
}

/** Rows from all over the core but its top, which may be names, and less those that are unlike the others. */
function modelRows(core: readonly SampleLine[]): SampleLine[] {
  const below = core.slice(Math.min(core.length >> 1, 4));
  // A report repeats its names, which have fewer figures than its rows.
  const counts = below.map(({ words }) => words.filter(({ kind }) => kind === "value").length);
  const usual = counts.toSorted((a, b) => b - a)[counts.length >> 2]!;
  const top = new Set(core.slice(0, 4).map(outline));
  const lower = below.filter((line, i) => counts[i]! * 2 >= usual || (counts[i]! > 0 && !top.has(outline(line))));
  const step = Math.max(1, lower.length / MODEL_ROWS);
  const picked = Array.from({ length: Math.min(lower.length, MODEL_ROWS) }, (_, i) => lower[Math.floor(i * step)]!);
  if (picked.length < 4) return picked;
  const model = new RowModel(picked);
  const kept = picked.filter(({ words }) => model.nameScore(words) < 2);
  return kept.length > 0 ? kept : picked;
}

function isSurelyRow(line: SampleLine, model: RowModel): boolean {
  return model.isLike(line, VERY_ALIKE) && model.nameScore(line.words) < 0;
}

/** Of a line that is unlike the rows: it is not just a row with empty or shifted cells. */
function isForeign(line: SampleLine, model: RowModel): boolean {
  const score = model.nameScore(line.words);
  if (model.fitsFirstColumn(line)) return false;
  if (isProse(line.words) && score > -2) return true;
  return score > (model.keepsEdges(line) ? 1.5 : line.words.length >= 0.7 * model.width ? 0 : -2);
}

function firstRow(
  content: readonly SampleLine[],
  middle: number,
  model: RowModel,
  lines: readonly SampleLine[],
): SampleLine {
  const rulers = new Set(lines.filter(({ ruler }) => ruler).map(({ number }) => number));
  const firstUse = new Map(content.slice(0, middle + 1).reverse().map((line) => [outline(line), line]));
  // A row of text can look a little like names, but less so than the real names some lines above it.
  const isBelowNames = (at: number) => {
    const own = model.nameScore(content[at]!.words);
    for (let i = at - 1; i >= 0 && i >= at - 5; i--) {
      const { number, words } = content[i]!;
      if (rulers.has(number + 1)) return phrases(words).length > 1 && model.keepsEdges(content[i]!);
      if (number + 1 !== content[i + 1]!.number || !model.keepsEdges(content[i]!)) return false;
      if (model.nameScore(words) > own + 0.5 && own < 1.5) return true;
    }
    return false;
  };
  let first: SampleLine | undefined;
  for (let i = middle, misses = 0; i >= 0 && misses < 4; i--) {
    const line = content[i]!;
    const underlined = rulers.has(line.number + 1) && i < content.length - 1;
    const score = model.nameScore(line.words) + (underlined ? 1.5 : 0) - (rulers.has(line.number - 1) && i > 0 ? 1 : 0);
    const numbers = isNumbering(line.words) && (misses > 0 || underlined || /[([]/.test(line.text));
    const parted = misses > 0 || content[i + 1]?.number !== line.number + 1;
    const fits = first === undefined ||
      (parted ? model.isLike(line, VERY_ALIKE) && (misses === 0 || score < -1) : model.isLike(line, ALIKE) ||
        (!isForeign(line, model) && (model.keepsEdges(line) || line.words.length === model.width) &&
          line.words.length * 2 > model.width));
    if (fits && (score <= 0.5 || (score <= 2 && !underlined && isBelowNames(i))) && !numbers) {
      [first, misses] = [line, 0];
    } else if (firstUse.get(outline(line)) === line) misses++;
  }
  return first ?? content[middle]!;
}

/** `lines` begins with a row. */
function lastRow(lines: readonly SampleLine[], model: RowModel): SampleLine {
  let last = 0;
  for (let i = 1; i < lines.length; i++) {
    const line = lines[i]!;
    if (isRowCount(line.written)) continue;
    const adjoins = last === i - 1 && line.number === lines[last]!.number + 1;
    const fits = adjoins
      ? model.isLike(line, VERY_ALIKE) || (model.isLike(line, ALIKE) && !isProse(line.words)) || !isForeign(line, model)
      : isSurelyRow(line, model) ||
        (!isProse(line.words) && model.keepsEdges(line) && model.nameScore(line.words) < -3);
    if (fits) last = i;
  }
  return lines[last]!;
}

/** Rows that are labeled as totals, unless such labels are the table's data. */
function findTotals(body: readonly SampleLine[]): SampleLine[] {
  const totals = body.filter((line, i) => {
    if (!isTotal(line)) return false;
    const rest = line.text.trim().replace(TOTAL, "");
    // "Total Recall" is a film.
    return !/^ \p{L}/u.test(rest) || body[i - 1]?.ruler === true || /^ (?:for|of) /.test(rest);
  });
  return totals.length * 2 < body.length ? totals : [];
}
