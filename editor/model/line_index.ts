// Where reading can begin in a large file, so that a late line is shown without reading all that is before it.
//
// From such a checkpoint the decoder gets the file's head, which settles the header and the conventions; then the latest
// record of each type, which later records may depend on; and then the rest of the file.

import { planOf } from "../../src/layout/define.ts";
import type { Plan } from "../../src/layout/plan.ts";
import type { TypedRow } from "../../src/print/table.ts";
import type { Batch } from "../../src/read/batch.ts";
import { DESCRIPTOR_SIZE } from "../../src/read/fixed/descriptor_framing.ts";
import { layoutOf, type Spec } from "./spec.ts";

/** Where a record begins. */
export interface RecordStart {
  type: string | undefined;
  line: number;
  offset: number;
}

interface Stretch {
  start: number;
  end: number;
}

interface Checkpoint {
  line: number;
  offset: number;
  earlier: Stretch[];
}

/** What to read in order to reach a line. */
export interface Approach {
  bytes: Blob;
  /** The first record from this offset of `bytes` on is at this line of the file. Undefined if nothing is left out. */
  resumes?: { offset: number; line: number };
}

const SPACING = 256 * 1024;
/** Up to so many checkpoints from the start, all is read, so that order and totals are checked too. */
const NEAR = 4;

/** Two specs for which this is the same find their records at the same lines and bytes. */
export function framingOf(spec: Spec): string {
  const layout = layoutOf(spec);
  if (!layout) return "";
  const plan = planOf(layout);
  const { fields: _fields, records: _records, rules: _rules, defaults: _defaults, ...keys } = spec;
  const goesByLines = plan.format === "csv" ? !plan.hasParts : plan.framing === "lines" && !plan.binary;
  if (!goesByLines && plan.types.some(({ shrinks }) => shrinks)) return JSON.stringify(spec);
  const types = plan.types.map(({ name, length }) => [name, goesByLines || length, spec.records?.[name!]?.match]);
  return JSON.stringify([keys, types]);
}

export class LineIndex {
  readonly #spacing: number;
  readonly #checkpoints: Checkpoint[] = [];
  /** The last line that has been read, or Infinity once the reading has ended. */
  #reach = 0;

  constructor(spacing = SPACING) {
    this.#spacing = spacing;
  }

  covers(line: number): boolean {
    return line <= this.#reach;
  }

  approach(file: Blob, line: number): Approach {
    const at = this.#checkpoints.findLastIndex((checkpoint) => checkpoint.line < line);
    if (at < NEAR) return { bytes: file };
    const [head, { earlier, offset, line: first }] = [this.#checkpoints[0]!.offset, this.#checkpoints[at]!];
    const lead = [{ start: 0, end: head }, ...earlier.filter(({ start }) => start >= head)]
      .map(({ start, end }) => file.slice(start, end));
    const size = lead.reduce((sum, { size }) => sum + size, 0);
    return { bytes: new Blob([...lead, file.slice(offset)]), resumes: { offset: size, line: first } };
  }

  /** For one reading of the file from its start. */
  recorder(plan: Plan): { batch(batch: Batch): void; record(start: RecordStart): void; end(): void } {
    const rdw = plan.format === "fixed" && plan.framing === "rdw" ? plan.rdw : undefined;
    const latest = new Map<string | undefined, Stretch>();
    let open: Stretch | undefined;
    // In a block, or among segments, a record cannot be found by itself.
    const isDue = (offset: number) =>
      offset >= (this.#checkpoints.at(-1)?.offset ?? 0) + this.#spacing && !rdw?.blocks && !rdw?.spanned;
    const record = ({ type, line, offset: first }: RecordStart) => {
      const offset = first - (rdw ? DESCRIPTOR_SIZE : 0);
      if (open) open.end = offset;
      if (isDue(offset)) this.#checkpoints.push({ line, offset, earlier: [...latest.values()] });
      this.#reach = Math.max(this.#reach, line);
      latest.delete(type);
      if (plan.tagged) latest.set(type, open = { start: offset, end: offset });
    };
    function batch(rows: Batch): void {
      const typeOf = (n: number) => plan.tagged ? (rows.rows[n] as TypedRow).type : undefined;
      function startOf(n: number): RecordStart {
        const [window, start] = rows.locate(n);
        return { type: typeOf(n), line: rows.line(n), offset: window.base + window.byteAt(start) };
      }
      const last = rows.length - 1;
      const wantsAll = isDue(startOf(last).offset);
      const lasts = new Map<string | undefined, number>([[typeOf(last), last]]);
      for (let n = 0; plan.tagged && n <= last; n++) lasts.set(typeOf(n), n);
      // The row after one says where that ends.
      const wanted = wantsAll
        ? rows.rows.keys()
        : [...new Set([0, ...[...lasts.values()].flatMap((n) => [n, Math.min(n + 1, last)])])].sort((a, b) => a - b);
      for (const n of wanted) record(startOf(n));
    }
    return { batch, record, end: () => void (this.#reach = Infinity) };
  }
}
