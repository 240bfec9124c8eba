// Shows users' data inside messages without letting it act on a terminal.

const LONGEST_SHOWN = 80;

/** Escapes control characters, line separators and the marks that reorder text. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A value as a message shows it: strings in quotes, cut short when long. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    const cut = value.length > LONGEST_SHOWN;
    return escapeControls(JSON.stringify(value.slice(0, LONGEST_SHOWN))) + (cut ? "…" : "");
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return escapeControls(String(value));
  if (value instanceof Date) return `a Date (${value.toJSON() ?? "invalid"})`;
  if (value instanceof Map) return "a Map";
  if (value instanceof Set) return "a Set";
  if (ArrayBuffer.isView(value)) return "a typed array";
  if (typeof (value as Promise<unknown>).then === "function") return "a Promise";
  return Array.isArray(value) ? `an array of ${value.length}` : "an object";
}

/** Alternatives in words: `"a", "b" or "c"`. */
export function showChoices(values: readonly unknown[], conjunction = "or"): string {
  const shown = values.slice(0, 20).map(show);
  const last = values.length > 20 ? `${values.length - 20} more` : shown.pop() ?? "nothing";
  return shown.length ? `${shown.join(", ")} ${conjunction} ${last}` : last;
}

export function hexOf(bytes: Uint8Array, start: number, end: number): string {
  let hex = "";
  for (let at = start; at < end; at++) {
    hex += "0123456789ABCDEF"[bytes[at]! >> 4]! + "0123456789ABCDEF"[bytes[at]! & 0xf];
  }
  return hex;
}

export function showBytes(bytes: Uint8Array): string {
  return hexOf(bytes, 0, Math.min(bytes.length, 24)).replace(/..\B/g, "$& ") + (bytes.length > 24 ? " …" : "");
}

/** A copy that does not keep alive the larger string that it was sliced from. */
export function detach(text: string): string {
  // V8 shares memory between slices of 13 or more characters; joining forces a fresh buffer.
  return text.length < 13 ? text : (" " + text).slice(1);
}
