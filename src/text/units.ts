// Position units that are not always one UTF-16 unit long.

let segmenter: Intl.Segmenter | undefined;

/** Segmenting costs more than linear time on long strings, so they go in pieces. */
const PIECE = 256;

/** The text cut into code points or graphemes. */
export function splitUnits(text: string, unit: "char" | "grapheme"): string[] {
  if (unit === "char") return [...text];
  segmenter ??= new Intl.Segmenter("en", { granularity: "grapheme" });
  const graphemes: string[] = [];
  let piece = PIECE;
  for (let start = 0; start < text.length;) {
    let end = start + piece;
    if ((text.charCodeAt(end) & 0xfc00) === 0xdc00) end++;
    const found: string[] = [];
    for (const { segment, index } of segmenter.segment(text.slice(start, end))) {
      // The piece's last grapheme may go on in the next.
      if (end >= text.length || start + index + segment.length < end) found.push(segment);
      // A piece that has grown is only for its long first grapheme.
      if (piece > PIECE) break;
    }
    piece = found.length ? PIECE : piece * 2;
    for (const grapheme of found) {
      graphemes.push(grapheme);
      start += grapheme.length;
    }
  }
  return graphemes;
}

/** Where each of a text's units begins, counted from `base`, and then where the last one ends. */
export function unitStarts(units: Iterable<string>, base: number): number[] {
  const starts = [base];
  for (const piece of units) starts.push(base += piece.length);
  return starts;
}
