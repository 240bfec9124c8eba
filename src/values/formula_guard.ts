// The apostrophe that keeps a spreadsheet from running text.

/** What a spreadsheet would run, in its full-width forms too; and the numbers that begin the same way. */
const FORMULA = /^(?:[\t\r]|\s*[-=+@＝＋－＠])/;
const PLAIN_NUMBER = /^[-+](?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?$|^-Infinity$/i;

/** A guard that `isRemoved` on reading also goes before text that only looks guarded. */
export function needsGuard(text: string, isRemoved: boolean): boolean {
  if (isRemoved) text = text.replace(/^'+/, "");
  return FORMULA.test(text) && !PLAIN_NUMBER.test(text);
}

export function withoutGuard(text: string | null): string | null {
  return text?.startsWith("'") && needsGuard(text, true) ? text.slice(1) : text;
}
