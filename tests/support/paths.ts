// The three ways through the engine: generated code, the fast paths without it, and no fast path at all.

import { fastReading } from "../../src/fast/read/mod.ts";
import { fastWriting } from "../../src/fast/write/mod.ts";
import { BatchFeed } from "../../src/io/batch_feed.ts";
import { createDecoder } from "../../src/io/decoder.ts";
import { createEncoder } from "../../src/io/encoder.ts";
import { parseAll } from "../../src/io/read.ts";
import { BatchReader } from "../../src/io/reader.ts";
import { planOf } from "../../src/layout/define.ts";

export const PATHS = ["generated", "interpreted", "table"] as const;
export type Path = typeof PATHS[number];

/** By path, how often a fast path has taken records, and how often code was generated. */
export const ran = Object.fromEntries(PATHS.map((path) => [path, { taken: 0, compiled: 0 }]));

function counting(path, fast) {
  const counted = (make, isTaken) => (...parts) => {
    const run = watchingCompiler(path, () => make(...parts));
    return run && ((...args) => {
      const result = run(...args);
      if (isTaken(result, args)) ran[path].taken++;
      return result;
    });
  };
  const record = (make) => counted(make, (result) => result !== undefined);
  const loop = (make) => counted(make, (at, [from]) => at > from);
  return fast && {
    ...fast,
    fixedRecord: record(fast.fixedRecord),
    csvRecord: record(fast.csvRecord),
    fixedLoop: loop(fast.fixedLoop),
    csvLoop: loop(fast.csvLoop),
    csvArrayLoop: loop(fast.csvArrayLoop),
  };
}

function watchingCompiler(path, work) {
  const real = globalThis.Function;
  globalThis.Function = new Proxy(real, { construct: (_, args) => (ran[path].compiled++, new real(...args)) });
  try {
    return work();
  } finally {
    globalThis.Function = real;
  }
}

function decoderOn(path, layout, options, settings = {}) {
  const fast = path === "table" ? undefined : counting(path, fastReading(planOf(layout)));
  return createDecoder(layout, { ...options, jit: path !== "interpreted" }, { ...settings, fast });
}

/** As `parse`. */
export function parseOn(path: Path, data, layout, options = {}) {
  return watchingCompiler(path, () => parseAll(decoderOn(path, layout, options, { keepsRows: true }), data));
}

/** As `read`. */
export function readOn(path: Path, source, layout, options = {}) {
  return new BatchReader(new BatchFeed(source, decoderOn(path, layout, options)));
}

/** The bytes of the rows that can be written, and the errors of the others. */
export function writeOn(path: Path, rows, layout) {
  const fastFor = (plan, options) => {
    const fast = path === "table" ? {} : fastWriting(plan, options);
    const writer = (encoder) => {
      const made = fast.writer(encoder);
      const row = made?.row.bind(made);
      return made && Object.assign(made, { row: (given) => row(given) && ++ran[path].taken > 0 });
    };
    return fast.writer ? { ...fast, writer } : fast;
  };
  return watchingCompiler(path, () => {
    const encoder = createEncoder(layout, { onError() {}, jit: path !== "interpreted" }, rows, fastFor);
    for (const row of rows) encoder.add(row);
    encoder.end();
    return { bytes: encoder.output.take().slice(), errors: encoder.errors.map((error) => error.toJSON()) };
  });
}

/** Gives a function that tells what has run on each path since. */
export function watchPaths() {
  const before = structuredClone(ran);
  const since = (path, key) => ran[path][key] - before[path][key];
  return (key) => PATHS.map((path) => since(path, key));
}
