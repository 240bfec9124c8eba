import { assertEquals } from "@std/assert";
import { type Layout, read, RecordError, write } from "../../mod.ts";

// deno-lint-ignore no-explicit-any
type AnyLayout = Layout<any, any>;

export async function written(rows: readonly unknown[], layout: AnyLayout): Promise<Uint8Array> {
  return new Uint8Array(await new Response(write(rows, layout)).arrayBuffer());
}

/** The rows and the errors, which must be the same whole or in small chunks, with generated code or without. */
export async function readAll(bytes: Uint8Array, layout: AnyLayout): Promise<[unknown[], RecordError[]]> {
  const attempt = async (chunks: Uint8Array[], jit: boolean): Promise<[unknown[], RecordError[]]> => {
    const rows: unknown[] = [];
    const errors: RecordError[] = [];
    try {
      for await (const row of read(chunks, layout, { jit, onError: (error) => void errors.push(error) })) {
        rows.push(row);
      }
    } catch (error) {
      // Some faults leave no way to find the next record.
      if (!(error instanceof RecordError)) throw error;
      errors.push(error);
    }
    return [rows, errors];
  };
  const [rows, errors] = await attempt([bytes], true);
  const size = Math.ceil(bytes.length / 500);
  const pieces = Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_, i) => bytes.slice(i * size, (i + 1) * size),
  );
  const [rowsAgain, errorsAgain] = await attempt(pieces, false);
  assertEquals(rowsAgain, rows);
  assertEquals(errorsAgain.map((error) => error.toJSON()), errors.map((error) => error.toJSON()));
  return [rows, errors];
}

export async function assertReads(bytes: Uint8Array, layout: AnyLayout, rows: unknown[]): Promise<void> {
  assertEquals(await readAll(bytes, layout), [rows, []]);
}

export async function assertBothWays(bytes: Uint8Array, layout: AnyLayout, rows: unknown[]): Promise<void> {
  await assertReads(bytes, layout, rows);
  assertEquals(await written(rows, layout), bytes);
}
