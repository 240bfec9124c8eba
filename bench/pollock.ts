// Scores reading on the Pollock benchmark: `deno task bench:pollock CHECKOUT [--worst]`, where CHECKOUT is a clone of
// HPI-Information-Systems/Pollock. Cells are compared as they are spelled, which is stricter than Pollock's own script.

import { defineLayout, type LayoutSpec, parse, read, RecordError } from "../mod.ts";
import { infer } from "../src/infer/mod.ts";

type Table = string[][];
/** `standIns` are the names that Pollock gives every system for a file without a header. */
type Loader = (bytes: Uint8Array, standIns: string[]) => Promise<Table>;

const PLACE_KEYS = ["header", "column", "start", "width"];
const LOADERS: Record<string, Loader> = { "infer, then read": inferAndRead, "no layout": readPlainly };

async function inferAndRead(bytes: Uint8Array, standIns: string[]): Promise<Table> {
  const { spec } = await infer(bytes);
  const entries = Object.entries(spec.fields!);
  const placeOf = (field: object) => Object.entries(field).filter(([key]) => PLACE_KEYS.includes(key));
  const fields = Object.fromEntries(entries.map(([name, field]) => [name, Object.fromEntries(placeOf(field))]));
  const layout = defineLayout({ ...spec, fields } as LayoutSpec);
  const rows = parse(bytes, layout, { onError() {} }).map((row) => Object.values(row) as string[]);
  const names = entries.map(([name, field]) => field.header ?? name);
  const header = names.every((name) => /^column\d+$/.test(name)) ? standIns : names;
  return header.length > 0 ? [header, ...rows] : rows;
}

async function readPlainly(bytes: Uint8Array): Promise<Table> {
  const reader = read(bytes, defineLayout({ format: "csv" }), { onError() {} });
  const rows = await Array.fromAsync(reader);
  const names = reader.headers;
  return names ? [[...names], ...rows.map((row) => names.map((name) => row[name]!))] : [];
}

/** Precision, recall and F1 of two bags of texts, added up. */
function agreement(wanted: readonly string[], found: readonly string[]): number {
  if (wanted.length === 0) return 3;
  const left = new Map<string, number>();
  for (const text of wanted) left.set(text, (left.get(text) ?? 0) + 1);
  const shared = found.filter((text) => left.get(text)! > 0 && left.set(text, left.get(text)! - 1)).length;
  return shared && shared / wanted.length + shared / found.length + 2 * shared / (wanted.length + found.length);
}

/** From 0 to 10: one point for loading, and three each for the header, the records and the cells. */
async function scoreFile(folder: string, name: string, load: Loader): Promise<number> {
  const asWritten = defineLayout({ format: "csv", header: false, delimiter: ",", defaults: { trim: "none" } });
  const wanted = parse(Deno.readFileSync(`${folder}/clean/${name}`), asWritten, { onError() {} });
  if (wanted.length === 0) return 10;
  const given = JSON.parse(Deno.readTextFileSync(`${folder}/parameters/${name}_parameters.json`));
  const standIns: string[] = Number(given.header_lines) === 0 ? given.column_names ?? [] : [];
  let found: Table;
  try {
    found = await load(Deno.readFileSync(`${folder}/csv/${name}`), standIns);
  } catch (error) {
    if (error instanceof RecordError) return 0;
    throw error;
  }
  const folded = (cell: string) => cell.trim().toLowerCase();
  const records = (table: Table) => table.slice(1).map((cells) => cells.map(folded).join(""));
  return 1 + agreement(wanted[0]!.map(folded), found[0]?.map(folded) ?? []) +
    agreement(records(wanted), records(found)) + agreement(wanted.flat(), found.flat());
}

const [checkout, flag] = Deno.args;
const weights: Record<string, number> = JSON.parse(Deno.readTextFileSync(`${checkout}/pollock_weights.json`));
for (const set of ["polluted_files", "survey_sample"]) {
  const folder = `${checkout}/${set}`;
  const names = [...Deno.readDirSync(`${folder}/csv`)].map(({ name }) => name).filter((name) => /csv$/i.test(name));
  for (const [way, load] of Object.entries(LOADERS)) {
    const scores: [name: string, score: number][] = [];
    for (const name of names) scores.push([name, await scoreFile(folder, name, load)]);
    const mean = (weightOf: (name: string) => number) =>
      scores.reduce((sum, [name, score]) => sum + score * weightOf(name), 0) /
      names.reduce((sum, name) => sum + weightOf(name), 0);
    const weighted = set === "polluted_files" ? `, ${mean((name) => weights[name] ?? 0).toFixed(3)} weighted` : "";
    console.log(`${set} (${names.length}), ${way}: ${mean(() => 1).toFixed(3)} simple${weighted}`);
    if (flag !== "--worst") continue;
    for (const [name, score] of scores.sort((a, b) => a[1] - b[1]).slice(0, 25)) {
      console.log(`  ${score.toFixed(2)} ${name}`);
    }
  }
}
