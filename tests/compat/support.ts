import { assertEquals, assertRejects } from "@std/assert";

export async function collect<T>(values: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const value of values) all.push(value);
  return all;
}

/** The error, once it is known to have the code. */
export async function assertCode(action: () => unknown, code: string, text?: string): Promise<Error> {
  const error = await assertRejects(async () => await action(), Error, text);
  assertEquals((error as { code?: string }).code, code, error.message);
  return error;
}

/** A stream that gives one byte at a time, and counts how often it is cancelled. */
export function trickle(text: string): ReadableStream<Uint8Array> & { cancels: number } {
  const bytes = [...new TextEncoder().encode(text)];
  const stream = Object.assign(
    new ReadableStream<Uint8Array>({
      pull: (controller) => bytes.length ? controller.enqueue(Uint8Array.of(bytes.shift()!)) : controller.close(),
      cancel: () => void stream.cancels++,
    }),
    { cancels: 0 },
  );
  return stream;
}

export function byteSink(): { stream: WritableStream<Uint8Array>; bytes: number[]; text(): string; closed: boolean } {
  const sink = {
    bytes: [] as number[],
    closed: false,
    text: () => new TextDecoder().decode(Uint8Array.from(sink.bytes)),
    stream: new WritableStream<Uint8Array>({
      write: (chunk): void => chunk.forEach((byte) => sink.bytes.push(byte)),
      close: (): void => void (sink.closed = true),
    }),
  };
  return sink;
}
