// The codec of text.

import { Fault } from "../spec/fault.ts";
import { SPACE, UNMAPPED } from "../text/codes.ts";
import { show, showBytes, showChoices } from "../text/show.ts";
import type { Window } from "../text/window.ts";
import type { Codec, Field } from "./field.ts";
import { readText } from "./read_value.ts";

/** For windows whose text is decoded whole. */
export const CHARACTER_CODEC: Codec = {
  read(field, window, start, end, quoted) {
    const { codes } = window;
    const isBare = start < end && codes[start]! > SPACE && codes[end - 1]! > SPACE;
    const isPlain = isBare && field.nulls.length === 0 && !field.stripsPad;
    return isPlain ? listed(field, window.text.slice(start, end)) : readText(field, window, start, end, quoted);
  },
  parse: (field, window, start, end) => listed(field, window.text.slice(start, end)),
  format: formatText,
};

/** Also for those whose positions count bytes. */
export const TEXT_CODEC: Codec = {
  read: readText,
  parse(field, window, start, end) {
    const text = window.slice(start, end);
    if (window.byteView && text.includes(UNMAPPED)) checkBytes(window, start, end, text);
    return listed(field, text);
  },
  format: formatText,
};

function formatText(field: Field, value: unknown): string {
  if (typeof value !== "string") throw new Fault("type", ["a string", show(value)]);
  return listed(field, value);
}

function listed({ values }: Field, text: string): string {
  if (!values || values.has(text)) return text;
  throw new Fault("values", [`${showChoices([...values])} as "values" lists`, show(text)]);
}

function checkBytes(window: Window, start: number, end: number, text: string): void {
  const bytes = window.bytes.subarray(start, end);
  const genuine = `,${bytes.join()},`.match(/,239,191,189(?=,)/g)?.length ?? 0;
  if (window.encoding.kind === "utf-8" && genuine === text.split(UNMAPPED).length - 1) return;
  throw new Fault("encoding", [`whole characters of ${window.encoding.name}`, `bytes ${showBytes(bytes)}`]).see(
    "encoding",
    "unit",
  );
}
