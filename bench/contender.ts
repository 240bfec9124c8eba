import type { Entry } from "./ledger.ts";
import type { WorkloadName } from "./workloads.ts";

/** One pass over the input. It hands each row to `take`, or, if it writes, each chunk of bytes. */
export type Pass = (
  chunks: Uint8Array[],
  take: (item: Entry) => void,
) => void | Promise<void>;

export interface Contender {
  readonly workload: WorkloadName;
  /** Does whatever is not to be timed. */
  prepare(chunks: Uint8Array[]): Pass | Promise<Pass>;
  /** Contenders with the same workload and `gives` must have the same checksum. Default: the ledger's rows. */
  readonly gives?: "bytes" | "text" | "other rows" | "nothing";
  /** Only the first pass of a process is timed, with all that the engine has to compile for it. */
  readonly isCold?: true;
  readonly needsStd?: true;
}

/** A package without usable types, or one that may be out of reach. */
// deno-lint-ignore no-explicit-any
export async function load(name: string): Promise<any> {
  const module = await import(name);
  return module.default ?? module;
}

export async function* arriving(
  chunks: Uint8Array[],
): AsyncGenerator<Uint8Array> {
  yield* chunks;
}

export function streamOf(
  chunks: Uint8Array[],
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const rest = chunks.values();
  return new ReadableStream({
    pull(controller) {
      const { done, value } = rest.next();
      if (done) controller.close();
      else controller.enqueue(value as Uint8Array<ArrayBuffer>);
    },
  });
}

/** The input as pieces of text that each hold whole lines. */
export function* wholeLines(chunks: Uint8Array[]): Generator<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for (const chunk of chunks) {
    const text = rest + decoder.decode(chunk);
    const end = text.lastIndexOf("\n") + 1;
    yield text.slice(0, end);
    rest = text.slice(end);
  }
}

export function isoDay(compact: string): string {
  return `${compact.slice(0, 4)}-${compact.slice(4, 6)}-${compact.slice(6)}`;
}
