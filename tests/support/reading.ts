// Ways to read that tests share. Each runs all three paths, and fails if they differ.

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { defineLayout, RecordError, stringify } from "../../mod.ts";
import { parseOn, PATHS, readOn } from "./paths.ts";

export const bytesOf = (text) => new TextEncoder().encode(text);
export const fixed = (fields, keys = {}) => defineLayout({ format: "fixed", fields, ...keys });
export const csv = (fields, keys = {}) => defineLayout({ format: "csv", fields, ...keys });

/** The rows, with the errors that `onError` heard. */
export function outcome(data, layout, options = {}) {
  const [generated, ...others] = PATHS.map((path) => {
    const errors = [];
    return { rows: parseOn(path, data, layout, { ...options, onError: (error) => errors.push(error) }), errors };
  });
  for (const other of others) {
    assertEquals(generated.rows, other.rows);
    assertEquals(generated.errors.map((error) => error.toJSON()), other.errors.map((error) => error.toJSON()));
  }
  return generated;
}

export function rowsOf(data, layout, options = {}) {
  const { rows, errors } = outcome(data, layout, options);
  assertEquals(errors.map((error) => error.message), []);
  return rows;
}

function assertDetails(error, { says = [], ...details }) {
  assertEquals(Object.fromEntries(Object.keys(details).map((key) => [key, error[key]])), details, error.message);
  for (const words of [says].flat()) assertStringIncludes(error.message, words);
  return error;
}

/** `expected` has members of the first error, and in `says` words of its message. */
export function assertUnreadable(data, layout, expected, options = {}) {
  for (const path of PATHS) {
    assertDetails(assertThrows(() => parseOn(path, data, layout, options), RecordError), expected);
  }
}

export function assertUnwritable(rows, layout, expected) {
  assertDetails(assertThrows(() => stringify(rows, layout), RecordError), expected);
}

export function* cut(bytes, sizes) {
  for (let at = 0, n = 0; at < bytes.length; n++) yield bytes.subarray(at, at += sizes[n % sizes.length]);
}

/** Rows with their places, and errors, in the order in which they came. */
export async function transcript(source, layout, options = {}, path = "generated") {
  const events = [];
  const reader = readOn(path, source, layout, { ...options, onError: (error) => events.push(error.toJSON()) });
  try {
    for await (const row of reader) events.push({ row, keys: Object.keys(row), line: reader.line, text: reader.text });
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    events.push({ fatal: error.toJSON() });
  }
  return events;
}

/** An endless stream of one chunk, which counts its pulls and cancellations. */
export function endless(chunk, first = chunk) {
  const counts = { pulls: 0, cancels: 0 };
  const stream = new ReadableStream({
    pull: (controller) => controller.enqueue(counts.pulls++ === 0 ? first : chunk),
    cancel: () => void counts.cancels++,
  }, { highWaterMark: 0 });
  return { stream, counts };
}

/** What a module beside the tests prints as JSON, run in a process of its own. */
export async function runAlone(url, v8Flags, ...args) {
  const command = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-check", `--v8-flags=${v8Flags}`, url.href, ...args],
  });
  const { code, stdout, stderr } = await command.output();
  assertEquals(code, 0, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** The same whichever path reads it, and however it is cut. */
export async function warningsOf(text, spec) {
  const runs = [];
  for (const [path, size] of [...PATHS.map((path) => [path, Infinity]), ["generated", 1]]) {
    const found = [];
    const options = { onError() {}, onWarning: (warning) => found.push(warning) };
    await Array.fromAsync(
      readOn(path, cut(typeof text === "string" ? bytesOf(text) : text, [size]), defineLayout(spec), options),
    );
    runs.push(found);
  }
  assertEquals(runs.slice(1), [runs[0], runs[0], runs[0]]);
  return runs[0];
}
