// Small pieces of the page's sentences.

import type { Path } from "./spec.ts";

export function grouped(count: number): string {
  return count.toLocaleString("en");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** As errors spell it: `rules[0].field`. */
export function pathText(path: Path): string {
  return path.map((step) => typeof step === "number" ? `[${step}]` : `.${step}`).join("").slice(1);
}

/** A value as JSON, cut short if it is long. */
export function brief(value: unknown, most = 40): string {
  const text = JSON.stringify(value);
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** A control or direction mark would be unseen, or would reorder the text around it. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, (char) => char === "\n" ? "↵" : char === "\t" ? "→" : "·");
}

/** For text that is read as a list: `NA | -99`. Undefined if the value would not come back from it. */
export function listText(value: unknown = []): string | undefined {
  const text = Array.isArray(value) ? value.join(" | ") : "";
  return JSON.stringify(listOf(text)) === JSON.stringify(value) ? text : undefined;
}

export function listOf(text: string): string[] {
  return text.split("|").map((one) => one.trim()).filter(Boolean);
}
