import { Fault } from "../spec/fault.ts";
import { encodeText } from "../text/encode.ts";
import type { Encoding } from "../text/encoding.ts";
import { show } from "../text/show.ts";

/** Throws a Fault for a character that the encoding lacks. */
export function encodeOrRefuse(text: string, encoding: Encoding): Uint8Array {
  const bytes = encodeText(text, encoding);
  if (typeof bytes !== "string") return bytes;
  const point = bytes.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  throw new Fault("encoding", `found ${show(bytes)} (U+${point}), which ${encoding.name} lacks`).see("encoding");
}
