// Reads a file a little at a time, so that the page stays alive.

const STEP_BYTES = 32 * 1024;
const MOST_READ_BYTES = 4 * 1024 * 1024;
const LONGEST_TURN_MS = 25;

/** Unlike a timer, a message is not slowed down in a hidden tab. */
function nextTurn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => port1.onmessage = resolve).finally(() => port1.close());
}

/** `beforeEach` hears how many bytes have been given. It may throw, to end the reading. */
export async function* chunksOf(blob: Blob, beforeEach: (given: number) => void): AsyncGenerator<Uint8Array> {
  let turnStart = performance.now();
  for (let given = 0; given < blob.size;) {
    const size = Math.min(given + 4 * STEP_BYTES, MOST_READ_BYTES);
    const bytes = new Uint8Array(await blob.slice(given, given + size).arrayBuffer().catch(unreadable));
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      beforeEach(given + at);
      yield bytes.subarray(at, at + STEP_BYTES);
      if (performance.now() - turnStart < LONGEST_TURN_MS) continue;
      await nextTurn();
      turnStart = performance.now();
    }
    given += size;
  }
}

function unreadable(cause: unknown): never {
  throw new Error("The file has changed or moved since it was opened. Open it again", { cause });
}
