// Writes text with two bytes for each character.

import { Fault } from "../../spec/fault.ts";
import { type Encoding, findEncoding } from "../../text/encoding.ts";
import { show } from "../../text/show.ts";
import type { Field } from "../../values/field.ts";
import { IDEOGRAPHIC_SPACE, narrowField } from "../../values/wide_text.ts";
import { formatValue } from "../../values/write_value.ts";
import { encodeOrRefuse } from "../encode_text.ts";

/** Throws a Fault. */
export function storeWide(field: Field, value: unknown, layoutEncoding: Encoding): number[] {
  const { storage, width, alignRight } = field;
  const encoding = storage === "dbcs" ? layoutEncoding : findEncoding(storage)!;
  function bytesOf(text: string): number[] {
    const bytes = [...encodeOrRefuse(text, encoding)];
    if (storage !== "dbcs" || text === "") return bytes;
    const isWide = (char: string) => encodeOrRefuse(char, encoding).length === (encoding.ebcdic ? 4 : 2);
    const narrow = [...text].find((char) => !/\p{M}/u.test(char) && !isWide(char));
    if (narrow) throw new Fault("encoding", ["only two-byte characters", show(narrow)]);
    return encoding.ebcdic ? bytes.slice(1, -1) : bytes;
  }
  const text = formatValue(narrowField(field), value);
  const bytes = bytesOf(text);
  if (bytes.length > width) {
    throw new Fault("overflow", [`at most ${width / 2} two-byte characters`, show(text)]);
  }
  const padding = bytesOf((storage === "dbcs" ? IDEOGRAPHIC_SPACE : " ").repeat((width - bytes.length) / 2));
  return alignRight ? [...padding, ...bytes] : [...bytes, ...padding];
}
