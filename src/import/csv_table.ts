// An upload that is text: its encoding, and its bytes a window at a time.

import { doubtEncoding, rankEncodings } from "../infer/encoding.ts";
import { isMostlyUtf8, SAMPLE_SIZE } from "../infer/sample.ts";
import { createDecoder } from "../io/decoder.ts";
import { Fault } from "../spec/fault.ts";
import { LF } from "../text/codes.ts";
import { detect } from "../text/detect.ts";
import type { Table } from "./table.ts";
import type { Target } from "./target.ts";

/** Bytes at a time for the first rows. */
const GLANCE = 2048;
/** With the rows of a larger one all alive at once, V8 puts later rows in its old generation, which is slow. */
const WINDOW = 16 * 1024;
/** Bytes at a time from the file. */
const SLICE = 256 * 1024;

/** With `looksFurther`, a head that is all ASCII does not settle the encoding. */
export async function csvTable(
  file: Blob | Uint8Array,
  { spec, options }: Target,
  looksFurther: boolean,
): Promise<Table> {
  const total = sizeOf(file);
  const head = await bytesAt(file, 0, SAMPLE_SIZE);
  const { encoding, markLength, foreign } = detect(head, true)!;
  const mayGuess = !spec.encoding && !spec.strict && !foreign && markLength === 0 && encoding.kind === "utf-8";
  const start = mayGuess && looksFurther && isAscii(head) ? await asciiLength(file, head.length, options.signal) : 0;
  const sample = start > 0 ? await bytesAt(file, start, SAMPLE_SIZE) : head;
  return {
    isSheet: false,
    decoder: createDecoder,
    head: piecesOf(head, GLANCE),
    isWhole: head.length === total,
    guess: mayGuess ? guessFrom(start + SAMPLE_SIZE < total ? wholeLines(sample) : sample) : undefined,
    async *chunks(): AsyncGenerator<Uint8Array> {
      for (let bytes = 0; bytes < total;) {
        for (const window of piecesOf(bytes === 0 ? head : await bytesAt(file, bytes, SLICE), WINDOW)) {
          yield window;
          bytes += window.length;
          options.onProgress?.({ bytes, total });
        }
      }
    },
  };
}

function sizeOf(file: Blob | Uint8Array): number {
  return "size" in file ? file.size : file.length;
}

export async function bytesAt(file: Blob | Uint8Array, start: number, most: number): Promise<Uint8Array> {
  if (!("size" in file)) return file.subarray(start, start + most);
  const bytes = new Uint8Array(await file.slice(start, start + most).arrayBuffer());
  if (bytes.length === Math.min(most, file.size - start)) return bytes;
  throw new TypeError("Cannot import a file that has become shorter since it was chosen");
}

function piecesOf(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => bytes.subarray(n * size, (n + 1) * size));
}

function wholeLines(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.lastIndexOf(LF) + 1 || bytes.length);
}

/** How far the file is ASCII, to the nearest slice. */
async function asciiLength(file: Blob | Uint8Array, start: number, signal: AbortSignal | undefined): Promise<number> {
  while (start < sizeOf(file) && isAscii(await bytesAt(file, start, SLICE))) {
    signal?.throwIfAborted();
    start += SLICE;
  }
  return Math.min(start, sizeOf(file));
}

function isAscii(bytes: Uint8Array): boolean {
  if (bytes.byteOffset % 4 !== 0) bytes = bytes.slice();
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  let seen = 0;
  for (let n = 0; n < words.length; n++) seen |= words[n]!;
  return (seen & 0x80808080) === 0 && bytes.subarray(words.length * 4).every((byte) => byte < 0x80);
}

function guessFrom(sample: Uint8Array): Table["guess"] {
  if (isMostlyUtf8(sample)) return undefined;
  const ranked = rankEncodings(sample);
  const words = doubtEncoding(sample, ranked).replace(/^The/, "the");
  return { encoding: ranked[0]!.name, doubt: new Fault("encoding", words).advise("", { encoding: undefined }) };
}
