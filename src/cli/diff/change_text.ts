// What `diff` prints of one change. Unlike a message, it cuts no value short: the difference may be at the end.

import { escapeControls } from "../../text/show.ts";
import { BOLD, GREEN, type Paint, RED } from "../terminal/screen.ts";
import { displayWidth, padEnd } from "../terminal/width.ts";
import type { Change } from "./comparison.ts";
import type { Key } from "./record_kind.ts";

const STYLES = { added: GREEN, removed: RED, changed: BOLD };
/** Text that JSON and a terminal both take as it is. */
const PLAIN = /^[ !#-[\]-~]*$/;

export function changeAsJson({ change, kind, key, lines: [old, now], fields }: Change): string {
  const keyText = key ? `{${key.map(([name, value]) => `${json(name)}:${json(value)}`).join()}}` : "null";
  let pairs = "";
  for (const [name, pair] of fields) pairs += `${pairs && ","}${json(name)}:[${json(pair[0])},${json(pair[1])}]`;
  return `{"change":"${change}","type":${
    json(kind.name)
  },"key":${keyText},"lines":[${old},${now}],"fields":{${pairs}}}\n`;
}

export function changeForPeople({ change, kind, key, lines: [old, now], fields }: Change, paint: Paint): string {
  const subject = `${escaped(kind.name ?? "record")}${key ? ` ${keyInWords(key)}` : ""}`;
  let text = `${paint(STYLES[change], change)} ${subject}: line ${old && now ? `${old} -> line ${now}` : old ?? now}\n`;
  if (change !== "changed") {
    const filled: Key = [];
    for (const [name, pair] of fields) if ((pair[0] ?? pair[1] ?? "") !== "") filled.push([name, pair[0] ?? pair[1]]);
    return filled.length > 0 ? `${text}  ${keyInWords(filled)}\n` : text;
  }
  const differences = fields.flatMap(([name, pair]) => kind.differences(name, pair));
  const width = differences.reduce((most, [path]) => Math.max(most, displayWidth(escaped(path))), 0);
  for (const [path, before, after] of differences) {
    text += `  ${padEnd(escaped(path), width)}  ${paint(RED, shown(before))} -> ${paint(GREEN, shown(after))}\n`;
  }
  return text;
}

/** `id 7, name "Ann"` */
export function keyInWords(key: Key): string {
  let text = "";
  for (const [name, value] of key) text += `${text && ", "}${escaped(name)} ${shown(value)}`;
  return text;
}

function json(value: unknown): string {
  return plainly(value) ?? JSON.stringify(value);
}

function shown(value: unknown): string {
  return plainly(value) ?? escapeControls(JSON.stringify(value));
}

/** Most values need no escaping, and finding that out takes far less time than escaping. */
function plainly(value: unknown): string | undefined {
  if (typeof value === "string") return PLAIN.test(value) ? `"${value}"` : undefined;
  return typeof value === "object" && value !== null ? undefined : `${value}`;
}

function escaped(name: string): string {
  return PLAIN.test(name) ? name : escapeControls(name);
}
