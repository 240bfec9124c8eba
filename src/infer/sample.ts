// Takes the start of a source, and settles its encoding.

import { asChunk, letGo, type Source, sourceOpener } from "../io/source.ts";
import { RecordError } from "../spec/errors.ts";
import type { RecordErrorCode } from "../spec/reasons.ts";
import { CR, CTRL_Z, LF, UNMAPPED } from "../text/codes.ts";
import { detect, looksLikeEbcdic } from "../text/detect.ts";
import { encodeText } from "../text/encode.ts";
import { type Encoding, findEncoding, isValid, utf8, withNewLineAsLineFeed } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import { TextChunks } from "../text/text_chunks.ts";
import { doubtEncoding, rankEncodings } from "./encoding.ts";
import { attempt } from "./trial.ts";

export interface Sample {
  /** Whole lines. */
  bytes: Uint8Array;
  text: string;
  lines: string[];
  /** The sample is all of the source. */
  complete: boolean;
  encoding: Encoding;
  /** The layout's `encoding`, where reading would not detect it. */
  keys: { encoding?: string };
  /** A few lines have bytes that the encoding lacks. */
  strayBytes: boolean;
  /** The last lines of a source that is longer than the sample, where they are at hand. */
  tail: string | undefined;
  doubts: string[];
}

export const SAMPLE_SIZE = 1024 * 1024;

const TAIL_SIZE = 16 * 1024;

/** Gives up to so many of a source's last bytes. */
export type TailReader = (size: number) => Promise<Uint8Array | undefined>;

/** For sources that can be read from any byte. */
export function tailReader(source: Source): TailReader {
  return async (size) => {
    if (source instanceof Uint8Array) return source.subarray(-size);
    const piece = source instanceof Blob ? await source.slice(-size).arrayBuffer() : source;
    return piece instanceof ArrayBuffer ? new Uint8Array(piece).subarray(-size) : undefined;
  };
}

export async function takeSample(source: Source, label: string | undefined, readTail: TailReader): Promise<Sample> {
  const declared = label === undefined ? undefined : findEncoding(label);
  const head = await readHead(source, declared ?? utf8());
  const complete = head.length <= SAMPLE_SIZE;
  const detection = detect(head, true, declared)!;
  if (detection.foreign) throw cannotInfer("encoding", `expected text, found ${detection.foreign}`);
  let { encoding } = detection;
  const doubts: string[] = [];
  const mayGuess = label === undefined && detection.markLength === 0 && encoding.kind === "utf-8";
  if (mayGuess && looksLikeEbcdic(head) && !isValid(head.subarray(0, 256), encoding)) {
    encoding = findEncoding("cp037")!;
    doubts.push('The file looks like EBCDIC; "encoding" is set to "cp037", but other pages differ in punctuation');
  }
  const bytes = complete ? head : wholeLines(head.subarray(0, SAMPLE_SIZE), encoding);
  if (mayGuess && encoding.kind === "utf-8" && !isMostlyUtf8(bytes)) {
    const ranked = rankEncodings(bytes);
    encoding = ranked[0]!;
    doubts.push(doubtEncoding(bytes, ranked));
  }
  const stated = label !== undefined || doubts.length > 0 || (encoding.kind === "utf-16" && !detection.markLength);
  const keys = stated ? { encoding: encoding.name } : {};
  const { decode } = encoding.ebcdic ? withNewLineAsLineFeed(encoding) : encoding;
  const text = withoutEndMarks(decode(bytes.subarray(detection.markLength)));
  checkIsText(text);
  const strayBytes = text.includes(UNMAPPED) && await hasStrayBytes(bytes, keys, encoding);
  const last = complete ? undefined : await readTail(TAIL_SIZE);
  const tail = last && withoutEndMarks(decode(last)).replace(/^[^\r\n]*/, "");
  return { bytes, text, lines: text.split(/\r\n?|\n/), complete, encoding, keys, strayBytes, tail, doubts };
}

/** Legacy text is seldom valid UTF-8 by chance, so a file is UTF-8 if half of its words beyond ASCII are. */
export function isMostlyUtf8(bytes: Uint8Array): boolean {
  if (isValid(bytes, utf8(), true)) return true;
  const words = new TextDecoder().decode(bytes).match(/[^\0-@]+/g)?.filter((word) => /\P{ASCII}/u.test(word)) ?? [];
  // Two bytes of an Asian encoding do make rare letters and marks by chance.
  const isSound = (word: string) => !/[\ufffd\u0180-\u036f\u0460-\u05cf\u0700-\u07ff]/.test(word);
  const broken = words.filter((word) => word.includes(UNMAPPED)).length;
  return words.filter(isSound).length >= broken;
}

function withoutEndMarks(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === CTRL_Z) end--;
  return text.slice(0, end);
}

function cannotInfer(code: RecordErrorCode, problem: string): RecordError {
  return new RecordError(`Cannot infer a layout: ${problem}`, { code, line: 1 });
}

/** One byte more than the sample, if the source has it. */
async function readHead(source: Source, encoding: Encoding): Promise<Uint8Array> {
  const puller = sourceOpener(source)();
  const texts = new TextChunks(encoding, encodeText);
  const head = new Uint8Array(SAMPLE_SIZE + 1);
  let length = 0;
  let ended = false;
  try {
    while (!ended && length < head.length) {
      const { done = false, value } = await puller.next();
      ended = done;
      const chunk = done ? "" : asChunk(value);
      const bytes = typeof chunk === "string" ? texts.encode(chunk.slice(0, head.length), done) : chunk;
      if (texts.lacking) throw cannotInfer("encoding", `found ${show(texts.lacking)}, which ${encoding.name} lacks`);
      const piece = bytes.subarray(0, head.length - length);
      head.set(piece, length);
      length += piece.length;
    }
  } finally {
    if (!ended) await letGo(puller, undefined, false);
  }
  return head.subarray(0, length);
}

function wholeLines(bytes: Uint8Array, encoding: Encoding): Uint8Array {
  const step = encoding.kind === "utf-16" ? 2 : 1;
  const { decode } = encoding.ebcdic ? withNewLineAsLineFeed(encoding) : encoding;
  for (let end = bytes.length; end > 0; end -= step) {
    const mayBreak = encoding.ebcdic || step === 2 || bytes[end - 1] === LF || bytes[end - 1] === CR;
    if (mayBreak && /[\r\n]/.test(decode(bytes.subarray(end - step, end)))) return bytes.subarray(0, end);
  }
  throw cannotInfer(
    "limit",
    `expected a line end in the first ${SAMPLE_SIZE} bytes; records without one need "framing": "fixed" and a length`,
  );
}

function checkIsText(text: string): void {
  if (!/[^\s\0]/.test(text)) throw cannotInfer("length", "expected at least one line of text, found none");
  // Some controls pad, separate or start pages.
  // deno-lint-ignore no-control-regex
  const controls = text.match(/[\x02-\x08\x0e-\x19\x80-\x9f]/g)?.length ?? 0;
  if (controls > 2 && controls * 100 > text.length) {
    throw cannotInfer(
      "encoding",
      "expected text, found binary data; packed and binary fields need a copybook or a layout",
    );
  }
}

/** Throws where so many lines are invalid that the encoding must be the wrong one. */
async function hasStrayBytes(bytes: Uint8Array, keys: Sample["keys"], encoding: Encoding): Promise<boolean> {
  const fields = { line: { width: "rest" } } as const;
  const { rows, errors } = await attempt<{ line: string }>(bytes, { format: "fixed", ...keys, fields });
  const sound = rows.filter(({ line }) => /\P{ASCII}/u.test(line)).length;
  if (errors.length > sound && !(encoding.kind === "utf-8" && isMostlyUtf8(bytes))) throw errors[0];
  return errors.length > 0;
}
