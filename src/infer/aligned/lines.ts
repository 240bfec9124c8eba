// The lines of aligned text, cut into words, and what a line shows of itself alone.

import { type CellKind, isRuler, kindOf, share } from "../kinds.ts";
import { occupied, type Span } from "./spans.ts";

export interface Word extends Span {
  text: string;
  kind: CellKind;
}

/** A line that is not blank. */
export interface SampleLine {
  /** From 1. */
  number: number;
  /** As the file has it. */
  written: string;
  /** With one unit for each position. */
  text: string;
  words: Word[];
  ruler: boolean;
  /** What makes it a remark, such as `#`; or the empty string. */
  marker: string;
}

const WORD = /"[^" ][^"]{0,200}"(?![^ ])|[^ ]+/g;
const MARKER = /^ *(#|%|\/\/|\\|!|;)/;
const FILLER_WORD = /^(?:the|an|of|for|from|with|and|is|are|was|were|this|these|by|in|to|at|on)$/;
const UNIT = new RegExp(
  "^(?:[([].*[)\\]]|[%°\"'-]+|°.|(?:[kcmnuµhd]|da)?(?:m|g|s|l|pa|hz|w|v|j|jy|pc|bar?|b)|[kcf]|deg(?:rees?|[cft])?|" +
    "rad|mas|arc(?:sec|min)|mag|au|[kmg]?(?:ev|yr)|sec|min|mn|hrs?|h|hours|d|dy|days|mo|years|ft|in|mi|nmi|knots?|kts?|" +
    "mph|lbs?|pp[mb]|psu|mol|usd|eur|pcs|units?|real|int|char|double|float|long|null)(?:\\^?-?\\d)?$",
  "i",
);

export function toLines(grid: readonly string[], written: readonly string[]): SampleLine[] {
  const lines = grid.flatMap((text, i) =>
    !/[^\s\0]/.test(written[i]!) ? [] : [{
      number: i + 1,
      written: written[i]!,
      text,
      words: wordsOf(text),
      ruler: isRuler(text) || /^ *(?:[#%] *[-=][-=+| ]{3,}|\*{4,} *|#{4,} *)$/.test(text),
      marker: MARKER.exec(text)?.[1] ?? "",
    }]
  );
  const marked = lines.filter(({ marker }) => marker);
  // A marker that opens nearly every line is data, and so is that of a lone name such as "%CPU".
  const isData = share(lines, ({ marker, ruler }) => marker !== "" || ruler) === 1;
  for (const line of marked) {
    const lone = marked.length === 1 && line.marker !== "#";
    if (isData || (lone && /^ *[%!;]\w/.test(line.text)) || /^ *(?:\\N\b|\\\\|\/\/\w[^ /]*\/)/.test(line.text)) {
      line.marker = "";
    }
  }
  return lines;
}

export function wordsOf(text: string): Word[] {
  return Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
    start: index,
    end: index + word.length,
    text: word,
    kind: kindOf(word),
  }));
}

/** The words of a line of names, spelled as in the file, without the bars between them. */
export function nameWords(line: SampleLine, keepMarker = false): Word[] {
  const clean = (text: string) => {
    const bare = keepMarker
      ? text
      : text.replace(/^\s*(?:#+|%+|\/\/|[!;])/, (marker) => line.marker ? blank(marker) : marker);
    return bare.replace(/-{0,80}(?<!\|)[|│](?!\|)-*/g, blank);
  };
  const words = wordsOf(clean(line.text));
  const spelled = clean(line.written).replace(/[\t\0\xa0\u2007\u202f]/g, " ").match(WORD) ?? [];
  return spelled.length === words.length ? words.map((word, i) => ({ ...word, text: spelled[i]!.trim() })) : words;
}

export function blank(text: string): string {
  return " ".repeat(text.length);
}

/** The dashes of a ruler, one span for each column that it marks. */
export function dashesOf({ text }: SampleLine): Span[] {
  const parted = /=-=/.test(text) ? text.replaceAll("-", " ") : text.replace(/[+|#%┼]/g, " ");
  return occupied([parted]);
}

/** A sentence or a label, as titles and closing remarks are. */
export function isProse(words: readonly Word[]): boolean {
  const tight = share(words.slice(1).map((word, i) => word.start - words[i]!.end), (gap) => gap === 1);
  const labels = words.some(({ text }, i) => /^[:=]$/.test(text) || (i < 4 && /\p{L}{2}[:=]$/u.test(text)));
  const ends = /\p{L}{3}[.:]$/u.test(words.at(-1)?.text ?? "");
  return labels || (tight === 1 && (ends || share(words, ({ text }) => FILLER_WORD.test(text)) > 0.15));
}

/** Units of measure, or the names of types. */
export function isUnits(words: readonly Word[]): boolean {
  const isUnit = (text: string) => UNIT.test(text) || text.split(/[/*.]/).every((part) => UNIT.test(part));
  return share(words, ({ text }) => text.length < 30 && isUnit(text)) > 0.6;
}

/** The columns' own numbers: `1 2 3` or `(1) (2) (3)`. */
export function isNumbering(words: readonly Word[]): boolean {
  const numbers = words.map(({ text }) => Number(/^[([]?(\d+)[)\]]?$/.exec(text)?.[1]));
  return words.length > 1 && numbers[0]! <= 1 && numbers.every((number, i) => number === numbers[0]! + i);
}
