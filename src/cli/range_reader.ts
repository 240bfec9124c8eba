// Reads byte ranges of one file into finished output. Every thread of `read --jobs` has one.

import { byteRange, RecordError } from "../../mod.ts";
import { asFailure } from "./failure.ts";
import type { Headers, Reading } from "./formats.ts";
import { Input } from "./input.ts";
import { PieceReader } from "./pieces.ts";
import type { Reject } from "./rejects.ts";

export interface Job {
  path: string;
  reading: Reading;
  collectsRejects: boolean;
}

export interface Task {
  id: number;
  start: number;
  end: number;
  /** An earlier result's buffer, to be filled again. */
  spare: ArrayBuffer | undefined;
}

/** Its line numbers count from the start of the range. */
export interface Result {
  id: number;
  buffer: ArrayBuffer;
  length: number;
  rowCount: number;
  lineCount: number;
  rejects: Reject[];
  headers: Headers;
  /** What stopped the range after its rows: bad data, or something else. */
  error?: Reject;
  failure?: { message: string; exitCode: number };
}

/** Takes one task at a time. */
export function rangeReader({ path, reading, collectsRejects }: Job): (task: Task) => Promise<Result> {
  const reader = new PieceReader(reading);
  let file: ReturnType<Input["seekable"]> | undefined;
  return async ({ id, start, end, spare }) => {
    const buffer = spare ?? new ArrayBuffer((end - start) * 2);
    const result: Result = { id, buffer, length: 0, rowCount: 0, lineCount: 0, rejects: [], headers: undefined };
    const onReject = collectsRejects ? (reject: Reject) => void result.rejects.push(reject) : undefined;
    try {
      file ??= new Input(path).seekable("--jobs");
      for await (const piece of reader.read(byteRange(file, start, end), { onReject })) {
        append(result, piece.bytes);
        result.rowCount += piece.rowCount;
        result.headers = piece.headers;
      }
      result.lineCount = reader.lineCount;
    } catch (thrown) {
      const failure = asFailure(thrown);
      if (!failure) throw thrown;
      if (thrown instanceof RecordError) result.error = thrown.toJSON();
      else result.failure = { message: failure.message, exitCode: failure.exitCode };
    }
    return result;
  };
}

function append(result: Result, bytes: Uint8Array): void {
  const { buffer, length } = result;
  if (length + bytes.length > buffer.byteLength) {
    result.buffer = new ArrayBuffer(Math.ceil((length + bytes.length) * 1.5));
    new Uint8Array(result.buffer).set(new Uint8Array(buffer, 0, length));
  }
  new Uint8Array(result.buffer).set(bytes, length);
  result.length += bytes.length;
}
