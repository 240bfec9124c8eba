// flatrec diff

import type { BatchFeed } from "../../io/batch_feed.ts";
import { planOf } from "../../layout/define.ts";
import type { AnyLayout } from "../../print/any_layout.ts";
import type { TypedRow } from "../../print/table.ts";
import type { ReadWarning } from "../../spec/warnings.ts";
import type { Values } from "../../structure/record_type.ts";
import { show } from "../../text/show.ts";
import { changeAsJson, changeForPeople, keyInWords } from "../diff/change_text.ts";
import { type Change, Comparison, type Records, RepeatedKey } from "../diff/comparison.ts";
import { kindOfColumns, kindsOf, type RecordKind, refuseUnknownKey } from "../diff/record_kind.ts";
import { asFailure, ClosedPipe, DONE, Failure } from "../failure.ts";
import { contentsOf } from "../files/contents.ts";
import { Input } from "../files/input.ts";
import { openOutputs } from "../files/open.ts";
import { Spool } from "../files/spool.ts";
import { feedFor, loadLayout } from "../layout_file.ts";
import { type Arguments, type Command, LAYOUT_OPTIONS } from "../options.ts";
import { grouped, screenOf } from "../terminal/screen.ts";
import { progressBar } from "../terminal/status.ts";
import { Warnings } from "../terminal/warnings.ts";
import { loadWidths } from "../terminal/width.ts";

const DIFFERENT = 1;
const CHUNK = 64 * 1024;

export const diffCommand: Command = {
  name: "diff",
  summary: "Show the records that were added, removed or changed",
  operand: {
    name: "OLD NEW",
    help:
      'Either may be "-" for standard input, end in .gz or .zip, or be an .xlsx workbook.\nExit codes: 0 the same, 1 not, 2 trouble.',
  },
  takesTwo: true,
  options: [...LAYOUT_OPTIONS, "key", "to", "output", "max-record-size", "color", "no-progress"],
  formats: ["text", "jsonl"],
  examples: [
    "flatrec diff monday.txt tuesday.txt -l accounts.json --key id",
    "flatrec diff old.csv new.csv --key region,sku --to jsonl",
  ],
  run: (args) =>
    run(args).catch((thrown) => {
      // The code for bad data would say that the files differ.
      throw new Failure(asFailure(thrown)?.message ?? `Cannot compare the files: ${thrown?.stack ?? thrown}`);
    }),
};

async function run(args: Arguments): Promise<number> {
  const layout = await loadLayout(args);
  const reader = new RecordSource(layout, args);
  const [old, now] = args.files.map((file) => new Input(file)) as [Input, Input];
  const { output } = openOutputs(args);
  const isJson = args.text("to") === "jsonl";
  if (!isJson) await loadWidths();
  const { paint } = screenOf(args.text("color"), output.isTerminal);
  const chunksOf = (input: Input) => input.chunks(progressBar(input.size, !args.has("no-progress")));
  const [comparison, spool, warnings] = [new Comparison(), new Spool(), new Warnings()];
  const counts = { changed: 0, removed: 0, added: 0 };
  let pending = "";

  function print(change: Change | undefined): void {
    if (!change) return;
    counts[change.change]++;
    pending += isJson ? changeAsJson(change) : changeForPeople(change, paint);
  }
  async function flush(): Promise<void> {
    const text = pending;
    pending = "";
    await output.write(isJson ? new TextEncoder().encode(text) : text);
  }
  // A pipe cannot be read twice.
  const isStream = old.size === undefined;
  async function* firstReading(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunksOf(old)) {
      if (isStream) spool.add(chunk);
      yield chunk;
    }
  }
  async function* secondReading(): AsyncGenerator<Uint8Array> {
    if (!isStream) yield* chunksOf(old);
    for (const chunk of spool.items()) yield chunk.slice();
  }
  try {
    await warnings.during(async () => {
      await reader.each(old, firstReading(), { warnings, take: comparison.addOld.bind(comparison) });
      await reader.each(now, chunksOf(now), { warnings, take: comparison.addNew.bind(comparison) });
    });
    comparison.endMatching();
    if (comparison.oldDiffers) {
      await reader.each(old, secondReading(), {
        take({ kinds, records, lines }) {
          for (let n = 0; n < records.length; n++) print(comparison.revisit(kinds[n]!, records[n]!, lines[n]!));
          return flush();
        },
      });
    }
    for (const change of comparison.additions((index, record) => reader.kindOf(index, record))) {
      print(change);
      if (pending.length > CHUNK) await flush();
    }
    const summary = Object.entries({ ...counts, "the same": comparison.same });
    if (!isJson) pending += `${summary.map(([what, count]) => `${grouped(count)} ${what}`).join(", ")}\n`;
    await flush();
    await output.commit();
  } catch (thrown) {
    // The verdict stands even if nobody reads why.
    if (!(thrown instanceof ClosedPipe)) throw thrown;
  } finally {
    comparison.close();
    spool.close();
  }
  return counts.changed + counts.removed + counts.added > 0 ? DIFFERENT : DONE;
}

interface Visit {
  take(some: Records): void | Promise<void>;
  warnings?: Warnings;
}

/** Reads a file's records, each with its kind. */
class RecordSource {
  readonly #layout: AnyLayout;
  readonly #args: Arguments;
  readonly #key: string[] | undefined;
  /** Empty for CSV without fields. */
  readonly #kinds: RecordKind[];
  readonly #byName: Map<string | null, RecordKind>;
  /** For such CSV: the kind of the last record, which the next is likely to share. */
  #latest: { names: string[]; kind: RecordKind } | undefined;

  constructor(layout: AnyLayout, args: Arguments) {
    const plan = planOf(layout);
    [this.#layout, this.#args, this.#key] = [layout, args, args.list("key")];
    this.#kinds = plan.types.length > 0 ? kindsOf(plan, this.#key) : [];
    this.#byName = new Map(this.#kinds.map((kind) => [kind.name, kind]));
  }

  kindOf(index: number, record: Values): RecordKind {
    if (this.#kinds.length > 0) return this.#kinds[index]!;
    const names = Object.keys(record);
    const latest = this.#latest;
    if (names.length === latest?.names.length && names.every((name, n) => name === latest.names[n])) return latest.kind;
    refuseUnknownKey(this.#key, names);
    return (this.#latest = { names, kind: kindOfColumns(names, this.#key) }).kind;
  }

  async each(input: Input, chunks: AsyncIterable<Uint8Array>, { take, warnings }: Visit): Promise<void> {
    const name = input.path === "-" ? "standard input" : input.path;
    const { tagged } = planOf(this.#layout);
    const onWarning = (warning: ReadWarning) => warnings?.add({ ...warning, message: `${name}: ${warning.message}` });
    let feed: BatchFeed | undefined;
    try {
      const contents = await contentsOf(input, chunks, this.#args);
      feed = feedFor(contents, this.#layout, this.#args, { onWarning });
      for (let batch; (batch = await feed.next());) {
        const some: Records = { kinds: [], records: [], lines: [] };
        for (let n = 0; n < batch.length; n++) {
          const row = batch.rows[n];
          const record = tagged ? (row as TypedRow).record : Array.isArray(row) ? numbered(row) : row as Values;
          some.kinds.push(tagged ? this.#byName.get((row as TypedRow).type)! : this.kindOf(0, record));
          some.records.push(record);
          some.lines.push(batch.line(n));
        }
        await take(some);
      }
    } catch (thrown) {
      const problem = thrown instanceof RepeatedKey ? repeatInWords(thrown) : asFailure(thrown)?.message;
      throw problem === undefined ? thrown : new Failure(`${name}: ${problem}`);
    } finally {
      await feed?.close();
    }
  }
}

/** The cells of CSV without a header, under the names that they have in a table. */
function numbered(cells: readonly unknown[]): Values {
  return Object.fromEntries(cells.map((cell, n) => [`column${n + 1}`, cell]));
}

function repeatInWords({ kind, key, lines }: RepeatedKey): string {
  const type = kind.name === null ? "" : ` of ${show(kind.name)}`;
  return `Cannot match records by --key: found ${keyInWords(key)}${type} at line ${lines[0]} and again at line ` +
    `${lines[1]}; add a field to --key, or leave it out to compare whole rows`;
}
