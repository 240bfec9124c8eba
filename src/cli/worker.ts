// A thread of `read --jobs`: takes byte ranges, and hands back each one's finished output.

import { isMainThread, parentPort, workerData } from "node:worker_threads";
import { byteRange, RecordError } from "../../mod.ts";
import { asFailure } from "./failure.ts";
import type { Headers, Reading } from "./formats.ts";
import { Input } from "./input.ts";
import { PieceReader } from "./pieces.ts";
import type { Reject } from "./rejects.ts";

/** This module, under whatever name a build gave it. */
export const WORKER_URL: string = import.meta.url;

export interface WorkerSetup {
  flatrec: { path: string; reading: Reading; collectsRejects: boolean };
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

function serve({ flatrec: { path, reading, collectsRejects } }: WorkerSetup): void {
  const reader = new PieceReader(reading);
  let file: ReturnType<Input["seekable"]> | undefined;

  async function work({ id, start, end, spare }: Task): Promise<Result> {
    const buffer = spare ?? new ArrayBuffer((end - start) * 2);
    const result: Result = { id, buffer, length: 0, rowCount: 0, lineCount: 0, rejects: [], headers: undefined };
    try {
      file ??= new Input(path).seekable("--jobs");
      const onReject = collectsRejects ? (reject: Reject) => void result.rejects.push(reject) : undefined;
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
  }

  let queue = Promise.resolve();
  parentPort!.on("message", (task: Task) => {
    queue = queue.then(() => work(task)).then((result) => parentPort!.postMessage(result, [result.buffer]));
  });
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

if (!isMainThread && workerData?.flatrec) serve(workerData);
