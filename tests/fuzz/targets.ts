// One target for each parser. A target makes a case, which can be printed before it is run.

import { defineLayout, parse } from "../../mod.ts";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";
import { FixedWidthParser } from "../../src/compat/mod.ts";
import { fromDictionary } from "../../src/dictionary/mod.ts";
import { infer } from "../../src/infer/mod.ts";
import { SAMPLE_SIZE } from "../../src/infer/sample.ts";
import { DICTIONARY_SEEDS, LINES } from "../dictionary/samples.ts";
import { checkReading, unlessRefused } from "./checks.ts";
import { DATA_PIECES, type KeyPool, mutateBytes, mutateData, mutateText, saveText } from "./mutate.ts";
import { Random } from "./random.ts";
import * as seeds from "./seeds.ts";

export interface Case {
  target: string;
  input: object;
  /** Throws on a finding. Says whether the input was accepted, in part at least. */
  run(): Promise<boolean>;
}

type Target = (random: Random) => Omit<Case, "target">;

const encode = (text: string) => new TextEncoder().encode(text);
const words = (text: string) => text.split(" ");

function reading(random: Random, spec: unknown, bytes: Uint8Array): ReturnType<Target> {
  return { input: { spec, bytes }, run: () => checkReading(random, spec, bytes) };
}

function mutatedData(random: Random, { data, binary }: seeds.Seed, most?: number): Uint8Array {
  const text = mutateText(random, data, DATA_PIECES, most);
  if (!binary) return saveText(random, text);
  const bytes = Uint8Array.from(text, (char) => char.charCodeAt(0));
  return random.oneIn(2) ? mutateBytes(random, bytes) : bytes;
}

function format(list: seeds.Seed[], pool: KeyPool): Target {
  return (random) => {
    const seed = random.pick(list);
    const keys = Array.from({ length: random.below(3) }, () => random.pick(Object.keys(pool)));
    const spec = { ...seed.spec, ...Object.fromEntries(keys.map((key) => [key, random.pick(pool[key]!)])) };
    return reading(random, spec, mutatedData(random, seed));
  };
}

function layouts(random: Random): ReturnType<Target> {
  const seed = random.pick([...seeds.CSV_SEEDS, ...seeds.FIXED_SEEDS]);
  const pool = random.pick([seeds.FIELD_KEYS, seeds.FIELD_KEYS, seeds.CSV_KEYS, seeds.FIXED_KEYS]);
  let spec = mutateData(random, seed.spec, pool);
  while (random.oneIn(3)) spec = mutateData(random, spec, pool);
  return reading(random, spec, mutatedData(random, seed, 1));
}

function patterns(random: Random): ReturnType<Target> {
  const [pattern, type, text] = random.pick(seeds.PATTERN_SEEDS);
  const tokens = words("yyyy yy MM MMM d DDD HH h mm ss SSSSSSSSS a X VV EEE ' '' % %% %s %N %j %u %z %C %9 T 年");
  const field = { type, pattern: mutateText(random, pattern, tokens, 2), width: "rest" };
  const lines = [0, 1, 2].map((most) => mutateText(random, text, [...DATA_PIECES, "99999999999", "Dec", "PM"], most));
  const spec = { format: "fixed", unit: random.pick(["char", "byte"]), fields: { field } };
  return reading(random, spec, encode(lines.join("\n")));
}

function order(random: Random): ReturnType<Target> {
  const tokens = [" ", ...words("a b c d ( ) g:( | * + ? {2} {0} {3,1} {1,999} {99999} {, (a|b)*a(a|b){24}")];
  const names = ["a", "b", "c", "d"];
  const records = Object.fromEntries(
    // "c" and "d" have the same match, so that the order has to choose between them.
    names.map((name) => [name, { match: [{ start: 1, equals: name === "d" ? "c" : name }], length: 1, fields: {} }]),
  );
  const spec = { format: "fixed", records, order: mutateText(random, random.pick(seeds.ORDER_SEEDS), tokens, 2) };
  return reading(random, spec, encode(Array.from({ length: random.below(12) }, () => random.pick(names)).join("\n")));
}

function rules(random: Random): ReturnType<Target> {
  const tokens = [" ", ...words("( ) { } , ; ? : ! ~ - ** . % / && || == eq ' \" \\u{110000} if abs( $T N 0 1e999 :=")];
  const Expression = mutateText(random, random.pick(seeds.RULE_SEEDS), tokens, 2);
  const line = mutateText(random, "A 12 text", DATA_PIECES, 1);
  const run = async () => {
    const StringMapper = { Rule: { T: [1, 1], N: [2, 3], Expression }, Text: [6, 4] };
    return await unlessRefused(() => new FixedWidthParser({ StringMapper }).readAll(line)) !== undefined;
  };
  return { input: { Expression, line }, run };
}

function copybooks(random: Random): ReturnType<Target> {
  const tokens = [
    ...words(". ( ) ' \" \n 9 X V S P (0) (99999999) - * COMP-3 COMP-2 FILLER __proto__"),
    ...[
      "01 R.",
      "05 G.",
      "49 Z PIC 9.",
      "88 Q VALUE 1.",
      "OCCURS 9999",
      "REDEFINES B",
      "DEPENDING ON N",
      "SYNC",
      "COPY K.",
    ]
      .map((phrase) => ` ${phrase} `),
  ];
  const source = mutateText(random, random.pick(seeds.COPYBOOK_SEEDS), tokens, 2);
  const pool = { use: [["C"], ["A"]], slide: [false], sourceFormat: ["fixed", "free"], framing: ["rdw", "lines"] };
  const usual: CopybookOptions = { encoding: "cp037", floats: "ieee" };
  const options = random.oneIn(3) ? mutateData(random, usual, pool) : usual;
  const bytes = Uint8Array.from({ length: 120 }, () => random.pick([0, 1, 0x1c, 0x40, 0x4e, 0xc1, 0xf0, 0xf1]));
  const run = async () => {
    const spec = await unlessRefused(() => fromCopybook(source, options));
    if (spec) await checkReading(random, spec, bytes);
    return spec !== undefined;
  };
  return { input: { source, options, bytes }, run };
}

function dictionaries(random: Random): ReturnType<Target> {
  const tokens = [
    "\n",
    "\t",
    ...words(`. ; ( ) ' " / /* */ /// @ + - $ * { } < > & , = 0 99999999 1e999 %5.99f __proto__ \\`),
    ...words("TO THRU HI input do end if then 9X 3F1.9 _column(0) _skip(-9) ?=-1").map((word) => ` ${word} `),
  ];
  const text = mutateText(random, random.pick(DICTIONARY_SEEDS), tokens, 3);
  const bytes = encode(mutateText(random, LINES, DATA_PIECES, 1));
  const run = async () => {
    const found = await unlessRefused(() => fromDictionary(text));
    if (found) await checkReading(random, found.spec, bytes);
    return found !== undefined;
  };
  return { input: { text, bytes }, run };
}

function inference(random: Random): ReturnType<Target> {
  const tables = seeds.TABLE_SEEDS.map((data) => ({ spec: {}, data }));
  const bytes = mutatedData(random, random.pick(random.pick([tables, tables, seeds.CSV_SEEDS, seeds.FIXED_SEEDS])));
  const run = async () => {
    const found = await unlessRefused(() => infer([bytes]));
    // Here even our own errors are findings: the layout must read its sample, or a doubt must say that it does not.
    if (found && bytes.length <= SAMPLE_SIZE) {
      const foretold = found.doubts.some((doubt) => doubt.includes("on reading: line"));
      parse(bytes, defineLayout(found.spec), foretold ? { onError() {} } : {});
    }
    return found !== undefined;
  };
  return { input: { bytes }, run };
}

export const TARGETS: Record<string, Target> = {
  csv: format(seeds.CSV_SEEDS, seeds.CSV_KEYS),
  fixed: format(seeds.FIXED_SEEDS, seeds.FIXED_KEYS),
  layouts,
  patterns,
  order,
  rules,
  copybooks,
  dictionaries,
  infer: inference,
};

export function caseAt(seed: number, index: number): Case {
  const names = Object.keys(TARGETS);
  const target = names[index % names.length]!;
  return { target, ...TARGETS[target]!(new Random(seed, index)) };
}
