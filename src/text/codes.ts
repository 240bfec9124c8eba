// Char codes. A code buffer has one byte for each UTF-16 unit of its text: ASCII stands for itself,
// a no-break space is SPACE, and every other character is OTHER or IRREGULAR.

export const TAB = 0x09;
export const LF = 0x0a;
export const FORM_FEED = 0x0c;
export const CR = 0x0d;
export const CTRL_Z = 0x1a;
export const SPACE = 0x20;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
/** Not ASCII (or DEL itself): the text has the character. */
export const OTHER = 0x7f;
/** May not be one position wide, or stands for an invalid byte. */
export const IRREGULAR = 0x80;

/** The code for a UTF-16 unit. Where `graphemes` count, whatever can combine is irregular. */
export function codeOf(unit: number, graphemes: boolean): number {
  if (unit < 0x80) return unit;
  if (unit === 0xa0 || unit === 0x202f || unit === 0x2007) return SPACE;
  if (graphemes ? unit >= 0x300 : (unit & 0xf800) === 0xd800) return IRREGULAR;
  return OTHER;
}

export function isBlank(code: number): boolean {
  return code <= SPACE && (code === SPACE || code === TAB || code === 0);
}

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

/** The first index from `start` that is not blank, or `end`. */
export function skipBlanks(codes: Uint8Array, start: number, end: number): number {
  while (start < end && isBlank(codes[start]!)) start++;
  return start;
}

/** The index after the last code before `end` that is not blank, or `start`. */
export function skipBlanksBack(codes: Uint8Array, start: number, end: number): number {
  while (end > start && isBlank(codes[end - 1]!)) end--;
  return end;
}

export function isBlankAt(text: string, index: number): boolean {
  return index < text.length && isBlank(codeOf(text.charCodeAt(index), false));
}

/** The text without the blanks that `trim: "both"` removes. */
export function trimBlanks(text: string): string {
  return trimmedSlice(text, 0, text.length);
}

export function trimmedSlice(text: string, start: number, end: number): string {
  while (start < end && isBlankUnit(text.charCodeAt(start))) start++;
  while (end > start && isBlankUnit(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function isBlankUnit(unit: number): boolean {
  return unit === SPACE || ((unit < SPACE || unit > OTHER) && isBlank(codeOf(unit, false)));
}

/** Stands in a code page for a byte that has no character. */
export const UNMAPPED = "\ufffd";
