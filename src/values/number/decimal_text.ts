// Small exact numbers as text. Joining remembered pieces of four digits is much quicker than printing.

const DIGITS = 4;
const SIZE = 10_000;
/** By scale up to DIGITS: the last digits of a longer number, and whole numbers that have no more. */
const tails: (string | undefined)[][] = [[], [], [], [], []];
const shorts: (string | undefined)[][] = [[], [], [], [], []];

/** As `decimalText`, for at most EXACT_DIGITS digits and a scale that is not negative. */
export function smallDecimalText(negative: boolean, size: number, scale: number): string {
  const text = scale > DIGITS ? withPoint(unsignedText(size, 0), scale, 1) : unsignedText(size, scale);
  return negative && size !== 0 ? "-" + text : text;
}

function unsignedText(size: number, scale: number): string {
  if (size < SIZE) return shorts[scale]![size | 0] ?? remember(shorts, size, scale);
  const high = size < 2 ** 31 ? (size | 0) / SIZE | 0 : Math.floor(size / SIZE);
  const low = size - high * SIZE | 0;
  const head = high < SIZE ? shorts[0]![high | 0] ?? remember(shorts, high, 0) : unsignedText(high, 0);
  return head + (tails[scale]![low] ?? remember(tails, low, scale));
}

function remember(pieces: (string | undefined)[][], size: number, scale: number): string {
  if (pieces[scale]!.length === 0) pieces[scale] = new Array(SIZE).fill(undefined);
  return pieces[scale]![size] = withPoint(`${size}`, scale, pieces === tails ? DIGITS - scale : 1);
}

function withPoint(digits: string, scale: number, leastWhole: number): string {
  const padded = digits.padStart(scale + leastWhole, "0");
  return scale === 0 ? padded : `${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}
