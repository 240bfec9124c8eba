import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";
import { LayoutError } from "../../src/spec/errors.ts";

export function hex(text: string): Uint8Array {
  return Uint8Array.from(text.match(/\w\w/g) ?? [], (pair) => parseInt(pair, 16));
}

export function fieldsOf(copybook: string, options?: CopybookOptions): unknown {
  return fromCopybook(copybook, options).fields;
}

export function assertRefused(copybook: string, line: number, text: string, options?: CopybookOptions): void {
  const { message } = assertThrows(() => fromCopybook(copybook, options), LayoutError);
  assertStringIncludes(message, text);
  assertEquals(Number(/at line (\d+)/.exec(message)?.[1]), line, message);
}

/** A test that runs a program, and is skipped with a message where that is not installed. */
export function testWithProgram(name: string, program: string, fn: () => void | Promise<void>): void {
  let ignore = false;
  try {
    new Deno.Command(program, { args: ["--version"] }).outputSync();
  } catch {
    ignore = true;
  }
  Deno.test({ name: ignore ? `${name} (skipped: ${program} is not installed)` : name, ignore, fn });
}

/** What the program printed. */
export function run(program: string, args: string[], cwd?: string): string {
  const { success, stdout, stderr } = new Deno.Command(program, { args, ...cwd && { cwd } }).outputSync();
  if (!success) throw new Error(`${program} failed: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

export async function inTempDir(action: (directory: string) => void | Promise<void>): Promise<void> {
  const directory = await Deno.makeTempDir();
  try {
    await action(directory);
  } finally {
    await Deno.remove(directory, { recursive: true });
  }
}
