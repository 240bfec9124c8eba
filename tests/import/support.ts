import { importRows } from "../../src/import/mod.ts";

export const fileOf = (...lines) => new Blob([lines.map((line) => `${line}\r\n`).join("")]);

export const bytesOf = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());

/** All that an import gives. `marks` has each issue's line, cell, field and reason. */
export async function imported(file, target, options = {}) {
  const [errors, warnings] = [[], []];
  const listeners = { onError: (error) => errors.push(error), onWarning: (warning) => warnings.push(warning) };
  const rows = await importRows(file, target, { ...listeners, ...options }).toArray();
  const issues = errors.flatMap(({ issues }) => issues);
  const marks = issues.map(({ line, cell, field, reason }) => `${line}:${cell} ${field} ${reason}`);
  return { rows, errors, issues, marks, warnings };
}
