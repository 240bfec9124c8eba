// Streams an upload out as JSON Lines, holding one batch of rows at a time. Only web standards.

import { read, RecordError } from "@flatrec/flatrec/mini";
import { inBatches } from "./batches.ts";

export type Outcome = "done" | "bad data" | "too large" | "hung up";

export interface UploadOptions {
  /** The most bytes in one upload. */
  maxBytes: number;
  /** Hears once how each upload that was read has ended. */
  onEnd?: (summary: { outcome: Outcome; rows: number }) => void;
}

/** An error quotes its record, so a file without line ends must not become one huge record. */
const MAX_RECORD_SIZE = 64 * 1024;

/** Why an upload is not read, or not to its end. */
class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }

  toJSON(): { message: string } {
    return { message: this.message };
  }
}

/**
 * A fault before the first row gets a 4xx status and `{"error":{…}}`. After that the status has been sent, so the
 * same object is the last line.
 *
 * An upload over the limit gets 413, or an error as the last line if it declared no length. An empty one gets 400,
 * another method than POST 405, and a form or compressed data 415. Reading stops when the client hangs up.
 */
export function uploadHandler<Row>(
  layout: Parameters<typeof read<Row>>[1],
  { maxBytes, onEnd }: UploadOptions,
): (request: Request) => Promise<Response> {
  return async (request) => {
    const refusal = checkHeaders(request, maxBytes);
    if (refusal) return errorResponse(refusal);

    const source = limited(request.body ?? new Blob().stream(), maxBytes);
    const reading = new AbortController();
    const batches = inBatches(read(source, layout, { maxRecordSize: MAX_RECORD_SIZE, signal: reading.signal }));
    const encoder = new TextEncoder();
    let rows = 0;
    let outcome: Outcome | undefined;

    function end(how: Outcome): void {
      if (!outcome) onEnd?.({ outcome: outcome = how, rows });
    }

    /** The next rows as lines, or the fault that ends them; undefined at the end of the file. */
    async function next(): Promise<Uint8Array | RecordError | Refusal | undefined> {
      try {
        const batch = await batches.next();
        if (batch.done) return void end("done");
        rows += batch.value.length;
        return encoder.encode(batch.value.map(jsonLine).join(""));
      } catch (error) {
        if (error instanceof RecordError) end("bad data");
        else if (error instanceof Refusal) end(error.status === 413 ? "too large" : "hung up");
        else throw error;
        return error;
      }
    }

    const first = await next() ?? new Refusal(400, "Cannot find a record in the upload");
    if (first instanceof Error) return errorResponse(first);

    let cancelled = false;
    const body = new ReadableStream<Uint8Array>({
      start: (controller) => controller.enqueue(first),
      async pull(controller) {
        const lines = await next();
        if (cancelled) return;
        if (lines) controller.enqueue(lines instanceof Error ? encoder.encode(jsonLine({ error: lines })) : lines);
        if (outcome) controller.close();
      },
      async cancel() {
        cancelled = true;
        end("hung up");
        reading.abort(new Refusal(400, "Cannot send the response"));
        await batches.return();
      },
    });
    return new Response(body, { headers: { "content-type": "application/jsonl; charset=utf-8" } });
  };
}

function checkHeaders({ method, headers }: Request, maxBytes: number): Refusal | undefined {
  if (method !== "POST") return new Refusal(405, "Send the file as the body of a POST request");
  if (/^multipart\//i.test(headers.get("content-type") ?? "") || headers.has("content-encoding")) {
    return new Refusal(415, "Send the file itself as the body, uncompressed and outside a form");
  }
  if (Number(headers.get("content-length")) > maxBytes) return tooLarge(maxBytes);
}

function tooLarge(maxBytes: number): Refusal {
  return new Refusal(413, `Cannot take an upload of more than ${maxBytes} bytes`);
}

/** Counts the bytes as they come, since a chunked upload declares no length. */
function limited(body: ReadableStream<Uint8Array>, maxBytes: number): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  let size = 0;
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await reader.read().catch(() => {
        throw new Refusal(400, "Cannot read the upload to its end");
      });
      if (done) return controller.close();
      if ((size += value.length) <= maxBytes) return controller.enqueue(value);
      await reader.cancel();
      throw tooLarge(maxBytes);
    },
    cancel: (reason) => reader.cancel(reason),
  }, { highWaterMark: 0 });
}

function errorResponse(error: RecordError | Refusal): Response {
  const status = error instanceof Refusal ? error.status : 422;
  return Response.json({ error }, { status, headers: status === 405 ? { allow: "POST" } : {} });
}

function jsonLine(value: unknown): string {
  return `${JSON.stringify(value)}\n`;
}
