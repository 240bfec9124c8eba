// Guesses a legacy encoding by how much each reading of the bytes looks like words.

import { UNMAPPED } from "../text/codes.ts";
import { type Encoding, findEncoding } from "../text/encoding.ts";
import { show, showChoices } from "../text/show.ts";

const CENTRAL_EUROPEAN = /[áäąćčďéęěíłńóöőřśšťúůüűýźżžăîşţ]/i;

/** Each encoding with the characters that are frequent in its languages. The first wins a tie. */
const CANDIDATES: [label: string, frequent: RegExp][] = [
  ["windows-1252", /[àáâãäåæçèéêëíîïñóôõöøùúûüßœ£€°§©®±²³µ¼½¾«»‘’“”–—…•™\xa0]/i],
  ["iso-8859-15", /[àáâãäåæçèéêëíîïñóôõöøùúûüßœ£€°§©®±²³µ«»\xa0]/i],
  ["cp850", /[àáâãäåæçèéêëíîïñóôõöøùúûüß£°─│┌┐└┘├┤┬┴┼═║]/i],
  ["macintosh", /[àáâãäåæçèéêëíîïñóôõöøùúûüß£°‘’“”–—…]/i],
  ["windows-1250", CENTRAL_EUROPEAN],
  ["iso-8859-2", CENTRAL_EUROPEAN],
  ["windows-1251", /[авдеиклмнопрстуя]/i],
  ["koi8-r", /[авдеиклмнопрстуя]/],
  ["ibm866", /[авдеиклмнопрстуя]/],
  ["windows-1253", /[αάεέηικλμνοόπρσςτυ]/],
  ["shift_jis", /[\u3000-\u30ff\uff66-\uff9f]/],
  ["euc-kr", /[가-힣]/],
  ["gbk", /[\u3000-\u3011\uff01-\uff5e]/],
  ["euc-jp", /[\u3000-\u30ff]/],
  ["big5", /[\u3000-\u3011\uff01-\uff5e]/],
];

/** The lead bytes under which an encoding keeps its everyday ideographs or syllables. */
const EVERYDAY_LEADS: Record<string, [number, number]> = {
  shift_jis: [0x88, 0x98],
  "euc-kr": [0xb0, 0xc8],
  gbk: [0xb0, 0xd7],
  "euc-jp": [0xb0, 0xcf],
  big5: [0xa4, 0xc6],
};

const ENOUGH_BYTES = 16 * 1024;

/** Encodings in which the bytes are valid, the likeliest first. Windows-1252 is always among them. */
export function rankEncodings(bytes: Uint8Array): Encoding[] {
  const excerpt = linesBeyondAscii(bytes);
  return CANDIDATES.flatMap(([label, frequent]) => {
    const encoding = findEncoding(label);
    const text = encoding?.decode(excerpt);
    if (!encoding || text!.includes(UNMAPPED)) return [];
    const score = encoding.kind === "multi-byte"
      ? scoreIdeographs(text!, frequent, everydayCharacters(encoding))
      : scoreLetters(text!, frequent);
    return [{ encoding, score }];
  }).sort((a, b) => b.score - a.score).map(({ encoding }) => encoding);
}

/** Shows a word that the next likeliest encoding reads otherwise, so that a person can tell the two apart. */
export function doubtEncoding(bytes: Uint8Array, [best, ...others]: readonly Encoding[]): string {
  const wordsOf = (text: string) => text.match(/[^\0- ,;|"]{0,20}\P{ASCII}[^\0- ,;|"]{0,20}/gu) ?? [];
  const text = best!.decode(bytes);
  const rivals: Encoding[] = [];
  for (const other of others) {
    const reading = rivals.length < 3 ? other.decode(bytes) : text;
    if (reading !== text && !/[\x80-\x9f]/.test(reading)) rivals.push(other);
  }
  const shared = new Set(wordsOf(rivals[0]?.decode(bytes) ?? ""));
  const word = wordsOf(text).find((word) => !shared.has(word));
  const choices = showChoices(rivals.map(({ name }) => name));
  return `The file is not UTF-8; "encoding" is a guess, ${show(best!.name)}, so if ${
    show(word)
  } is wrong, try ${choices}`;
}

function linesBeyondAscii(bytes: Uint8Array): Uint8Array {
  const kept: number[] = [];
  for (let start = 0, end = 0; start < bytes.length && kept.length < ENOUGH_BYTES; start = ++end) {
    while (end < bytes.length && bytes[end] !== 0x0a && bytes[end] !== 0x0d) end++;
    const line = bytes.subarray(start, end + 1);
    if (line.some((byte) => byte > 0x7f)) { for (const byte of line) kept.push(byte); }
  }
  return Uint8Array.from(kept);
}

/** The mean of a rating of each character beyond ASCII, which also gets its two neighbors. */
function meanRating(text: string, rate: (char: string, before: string, after: string) => number): number {
  let sum = 0;
  let count = 0;
  for (const { 0: char, index } of text.matchAll(/\P{ASCII}/gu)) {
    sum += rate(char, text[index - 1] ?? " ", text[index + 1] ?? " ");
    count++;
  }
  return sum / Math.max(count, 1);
}

function scoreLetters(text: string, frequent: RegExp): number {
  return meanRating(text, (char, before, after) => {
    if (/\p{Cc}/u.test(char)) return -2;
    const usual = frequent.test(char);
    if (!/\p{L}/u.test(char)) {
      const inWord = /\p{L}{2}/u.test(before + after) && !/[’´–—\xa0]/.test(char);
      return inWord ? -1 : usual ? 1 : 0;
    }
    if (/\p{Ll}\p{Lu}/u.test(before + char)) return -1;
    const besideAscii = /[a-z]/i.test(before + after);
    const besideLetter = /\p{L}/u.test(before + after);
    // Accents are sprinkled among plain letters; other alphabets keep to themselves.
    if (/\p{Script=Latin}/u.test(char)) return !usual ? 0 : besideAscii ? 1 : besideLetter ? 0 : 0.5;
    return besideAscii ? -1 : !besideLetter ? 0 : usual ? (/\p{Ll}/u.test(char) ? 1.15 : 1.05) : 0.7;
  });
}

function everydayCharacters(encoding: Encoding): Set<string> {
  const [first, last] = EVERYDAY_LEADS[encoding.name]!;
  const bytes: number[] = [];
  for (let lead = first; lead <= last; lead++) {
    for (let trail = /^(euc|gbk)/.test(encoding.name) ? 0xa1 : 0x40; trail < 0xff; trail++) {
      bytes.push(lead, trail, 0x20);
    }
  }
  return new Set(encoding.decode(Uint8Array.from(bytes)));
}

function scoreIdeographs(text: string, frequent: RegExp, everyday: Set<string>): number {
  return meanRating(text, (char, before, after) => {
    if (/[a-z]/.test(before + after) || !/\P{ASCII}/u.test(before + after)) return 0;
    // Any byte from A6 to DF is a half-width kana, so these prove less than the rest.
    if (/[\uff66-\uff9f]/.test(char)) return /[ｧ-ｫ]/.test(char) ? 0 : 0.85;
    if (/[가-힣]/.test(char)) return everyday.has(char) ? 1.02 : -1;
    return frequent.test(char) ? 1.1 : everyday.has(char) ? 1 : -0.5;
  });
}
