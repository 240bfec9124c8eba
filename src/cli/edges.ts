// `--prologue` and `--epilogue`: what `write` puts where the layout skips.

import { Buffer } from "node:buffer";
import type { Plan } from "../layout/plan.ts";
import type { WriteOptions } from "../spec/options.ts";
import { encodeText } from "../text/encode.ts";
import { utf8 } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import { Failure } from "./failure.ts";
import type { Arguments } from "./options.ts";
import { counted } from "./terminal/screen.ts";
import { say } from "./terminal/status.ts";

const KEYS = {
  prologue: ["skipLines", "skipBytes"],
  epilogue: ["skipTrailingLines", "skipTrailingBytes"],
} as const;

type Edge = keyof typeof KEYS;
type Edges = Pick<WriteOptions, Edge>;

/** Warns of each place that gets only a placeholder. */
export function edgesOf(args: Arguments, plan: Plan): Edges {
  const edges = { prologue: edgeOf("prologue", args, plan), epilogue: edgeOf("epilogue", args, plan) };
  if (plan.format === "csv" && plan.header === true && plan.skipLinesAfterHeader > 0) {
    warn(counted(plan.skipLinesAfterHeader, "blank line"), "skipLinesAfterHeader");
  }
  return edges;
}

function edgeOf(edge: Edge, args: Arguments, plan: Plan): Edges[Edge] {
  const [linesKey, bytesKey] = KEYS[edge];
  const [lines, bytes] = [plan[linesKey], plan.format === "csv" ? 0 : plan[bytesKey]];
  const texts = args.all(edge);
  const isGiven = texts.length > 0;
  // The writer takes lines or bytes, not both.
  if (bytes > 0 && (lines > 0 || !isGiven)) warn(counted(bytes, "blank byte"), bytesKey, lines > 0 ? undefined : edge);
  if (isGiven && lines > 0) return linesOf(edge, texts, lines, plan);
  if (isGiven && bytes > 0) return bytesOf(edge, texts, bytes, plan);
  if (isGiven) throw new Failure(`Cannot use --${edge}: the layout has no "${linesKey}" or "${bytesKey}"`);
  if (lines > 0) warn(counted(lines, edge === "prologue" ? "blank line" : '"-" line'), linesKey, edge);
  return undefined;
}

function warn(placeholder: string, key: string, edge?: Edge): void {
  const advice = edge ? `; --${edge} says what to write there` : "";
  say(`warning: writing ${placeholder} where the layout has "${key}"${advice}`);
}

function linesOf(edge: Edge, texts: string[], count: number, { eol }: Plan): string[] {
  // The shell's $(head -2 FILE) takes the last line feed off, but leaves its carriage return.
  const lines = texts.flatMap((text) => text.replace(/\r$/, "").split(/\r\n|\r|\n/))
    .flatMap((text) => eol ? text.split(eol) : text);
  if (lines.length !== count) {
    const expected = `${counted(count, "line")} after --${edge}, as "${KEYS[edge][0]}" says`;
    throw new Failure(`Expected ${expected}, found ${lines.length}`);
  }
  if (edge === "prologue" || lines.at(-1)!.trim() !== "") return lines;
  throw new Failure("Expected the last line of --epilogue not to be blank, since reading would not count it");
}

function bytesOf(edge: Edge, texts: string[], count: number, { encoding }: Plan): Uint8Array {
  const text = texts.join("");
  const isHex = text.length === 2 + 2 * count && /^0x[\da-f]+$/i.test(text);
  const bytes = isHex ? Buffer.from(text.slice(2), "hex") : encodeText(text, encoding ?? utf8());
  if (typeof bytes !== "string" && bytes.length === count) return bytes;
  const expected = `${counted(count, "byte")} after --${edge}, as "${KEYS[edge][1]}" says`;
  throw new Failure(`Expected ${expected}: text in the layout's encoding, or 0x and hex digits; found ${show(text)}`);
}
