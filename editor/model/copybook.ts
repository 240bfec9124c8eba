// A layout from a copybook, and the options for what a copybook does not say.

import { descendants, type Item } from "../../src/cobol/item.ts";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";
import { parseEntries } from "../../src/cobol/source/entries.ts";
import { buildTree } from "../../src/cobol/tree.ts";
import type { Change, Copybook, Draft, LayoutFile } from "./draft.ts";
import { merged } from "./merge.ts";
import { type DataFile, sampleOf } from "./sample.ts";
import { editable, messageOf, Refusal, type Spec } from "./spec.ts";

const EBCDIC: CopybookOptions = { encoding: "cp037", floats: "hexfloat" };
const ASCII: CopybookOptions = { floats: "ieee" };
/** The likelier come first. */
const FRAMINGS: CopybookOptions[] = [
  {},
  { framing: "lines" },
  { framing: "fixed" },
  { framing: "rdw" },
  { framing: "rdw", rdw: { includesHeader: false } },
  { framing: "rdw", rdw: { blocks: true } },
];
const TRIED_RECORDS = 40;

const stemOf = ({ name }: LayoutFile) => name.replace(/\.\w+$/, "").toLowerCase();

export function looksLikeCopybook(text: string): boolean {
  return /^.{0,40}\b\d\d +[\w-]+ +PIC(TURE)? +[SX9A]/im.test(text);
}

/** Whether a COPY statement of the first names the second. */
export function copies({ text }: LayoutFile, member: LayoutFile): boolean {
  return [...text.matchAll(/\bcopy\s+["']?([\w#@$-]+)/gi)].some(([, name]) => name!.toLowerCase() === stemOf(member));
}

function allOptions({ members, options }: Copybook): CopybookOptions {
  return { ...options, copy: (name) => members.find((member) => stemOf(member) === name.toLowerCase())?.text };
}

function made(copybook: Copybook): Copybook {
  try {
    return { ...copybook, made: editable(fromCopybook(copybook.text, allOptions(copybook))), problem: undefined };
  } catch (thrown) {
    return { ...copybook, made: undefined, problem: messageOf(thrown) };
  }
}

/** From 0 for a reading that fits: the share of bad records, and that of characters which text seldom has. */
function misfitOf(data: DataFile, spec: Spec | undefined): number {
  if (!spec) return Infinity;
  const { rows, errors, hasFailed } = sampleOf(data, spec, TRIED_RECORDS);
  const texts: string[] = [];
  JSON.stringify(
    rows,
    (key, value) =>
      key === "$kept" || typeof value === "bigint" ? 0 : (typeof value === "string" && texts.push(value), value),
  );
  const text = texts.join("").replaceAll("\0", "");
  const odd = text.replace(/[ -?A-~]/g, "").length / (text.length || 1);
  return (hasFailed ? 2 : 0) + (rows.length === 0 ? 2 : errors.length / (errors.length + rows.length)) + 2 * odd;
}

/** With the encoding and the framing that read the start of the data best. */
export function openCopybook(file: LayoutFile, members: readonly LayoutFile[], data: DataFile | undefined): Copybook {
  const base = { name: file.name, text: file.text, members };
  if (!data) return made({ ...base, options: EBCDIC });
  let best: [Copybook, misfit: number] | undefined;
  for (const options of FRAMINGS.flatMap((framing) => [EBCDIC, ASCII].map((code) => ({ ...code, ...framing })))) {
    const copybook = made({ ...base, options });
    const misfit = misfitOf(data, copybook.made);
    if (!best || misfit < best[1] - 0.02) best = [copybook, misfit];
  }
  return best![0];
}

/** The layout under other options, with the edits that have been made to it. */
export function withOptions({ spec, copybook }: Draft, options: CopybookOptions): Change {
  const next = made({ ...copybook!, options });
  if (!next.made && copybook!.made) throw new Refusal(next.problem);
  if (!copybook!.made) return { spec: next.made ?? spec, copybook: next };
  let remark: string | undefined;
  const onLoss = () => remark = "Some of your edits do not fit these options. Undo brings them back.";
  return { spec: merged(copybook!.made, spec, next.made, onLoss) as Spec, copybook: next, remark };
}

export interface CopybookChoices {
  /** For each set of items that share their bytes, their names. */
  alternatives: string[][];
  /** The items that hold a value. */
  values: string[];
  hasFloats: boolean;
}

export function choicesOf(copybook: Copybook): CopybookChoices {
  let roots: readonly Item[] = [];
  try {
    roots = buildTree(parseEntries(copybook.text, allOptions(copybook)).items);
  } catch { /* The copybook's own problem says why. */ }
  const items = roots.flatMap((root) => descendants(root));
  const namesOf = (some: readonly Item[]) => [...new Set(some.flatMap(({ name }) => name ?? []))];
  return {
    alternatives: [roots, ...items.flatMap(({ areas }) => areas)].map(namesOf).filter((names) => names.length > 1),
    values: namesOf(items.filter(({ picture }) => picture)),
    hasFloats: items.some(({ usage }) => usage?.kind === "float"),
  };
}
