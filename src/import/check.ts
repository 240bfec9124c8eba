// Gathers every fault of a row: those of its cells' types, of the schema and of `unique`.

import { faultsOfIssues, SchemaCheck, type Verdict } from "../io/schema.ts";
import type { Batch, DecoderEvent } from "../read/batch.ts";
import type { Decoder } from "../read/decoder.ts";
import { RecordError } from "../spec/errors.ts";
import { Fault, MOST_ISSUES } from "../spec/fault.ts";
import type { StandardSchema } from "../spec/options.ts";
import { type RecordType, valueAt, type Values } from "../structure/record_type.ts";
import { type InputMaker, inputMaker } from "./input.ts";
import type { Target } from "./target.ts";
import { UniqueValues } from "./unique.ts";

const ANY_ROW: StandardSchema = { "~standard": { validate: (value) => ({ value }) } };

/** What is known of a row that has failed. */
interface Rejection {
  readonly record: Values;
  /** By field, the line that had its value first. */
  readonly repeats: ReadonlyMap<string | undefined, number>;
}

/** Takes the rows of a decoder that `queuesFaults`. */
export class ImportCheck extends SchemaCheck {
  readonly #target: Target;
  readonly #type: RecordType;
  readonly #columns: ReadonlyMap<string, number[]>;
  readonly #makeInput: InputMaker | undefined;
  readonly #unique: UniqueValues[];
  readonly #onReject: (error: RecordError, record: Values) => void;

  constructor(
    target: Target,
    columns: ReadonlyMap<string, number[]>,
    decoder: Decoder,
    onReject: (error: RecordError, record: Values) => void,
  ) {
    super(target.schema ?? ANY_ROW, decoder);
    const { leaves, properties, options: { fields, unique } } = this.#target = target;
    this.#type = decoder.plan.types[0]!;
    this.#columns = columns;
    this.#makeInput = properties && inputMaker(properties, leaves, fields);
    this.#unique = [...new Set(unique)].map((path) => new UniqueValues(leaves.get(path)!));
    this.#onReject = onReject;
  }

  override judge(row: unknown): Verdict | Promise<Verdict> {
    const faults = row instanceof Fault ? [row, ...row.others] : [];
    const record = recordOf(row);
    const verdict = super.judge(this.#makeInput ? this.#makeInput(record, faults) : record);
    return verdict instanceof Promise
      ? verdict.then((settled) => this.#withFaults(settled, faults, record))
      : this.#withFaults(verdict, faults, record);
  }

  override sort(batch: Batch, given: readonly Verdict[]): DecoderEvent[] {
    const rejections: Rejection[] = [];
    const verdicts = given.map((verdict, row) => {
      const hasFailed = verdict instanceof Fault;
      if (!hasFailed && this.#unique.length === 0) return verdict;
      const record = recordOf(batch.rows[row]);
      const faults = hasFailed ? [verdict, ...verdict.others] : [];
      let repeats: Map<string | undefined, number> | undefined;
      for (const values of this.#unique) {
        if (faults.some(({ position }) => position === values.leaf.position)) continue;
        const first = values.firstLine(record, "value" in verdict ? verdict.value : undefined, batch.line(row));
        if (first === undefined) continue;
        faults.push(values.fault(record, first));
        (repeats ??= new Map()).set(faults.at(-1)!.field, first);
      }
      if (faults.length === 0) return verdict;
      rejections.push({ record, repeats: repeats ?? new Map() });
      return this.#leftmost(faults);
    });
    const events = super.sort(batch, verdicts);
    events.filter((event) => event instanceof RecordError).forEach((error, n) => {
      const { record, repeats } = rejections[n]!;
      for (const issue of error.issues) if (issue.reason === "unique") issue.firstLine = repeats.get(issue.field);
      this.#onReject(error, record);
    });
    return events;
  }

  /** The verdict if all is well, and otherwise one fault with the others, of which no two are at one cell. */
  #withFaults(verdict: Verdict, faults: Fault[], record: Values): Verdict {
    const isPartial = faults.length > 0;
    // What a schema throws at a row with gaps, or says of it as a whole, may be due to the gaps.
    if (verdict instanceof Fault) return isPartial ? this.#leftmost(faults) : verdict;
    if (!verdict.issues) return isPartial ? this.#leftmost(faults) : verdict;
    const failed = faults.map(({ field }) => field);
    for (const fault of faultsOfIssues(verdict.issues, this.#type, record)) {
      const { field, position } = fault;
      if (isPartial && (field === undefined || failed.some((path) => path?.startsWith(`${field}.`)))) continue;
      // An array's items have one position, and the parts of a decoded cell have several paths.
      const isAtItem = fault.item! > 0;
      if (
        position !== undefined &&
        faults.some((known) => known.field === field || (!isAtItem && known.position === position))
      ) continue;
      const leaf = this.#target.leaves.get(field!);
      const isBlank = leaf && (valueAt(record, leaf.names) ?? "") === "";
      faults.push(isBlank ? Object.assign(fault, { reason: "required" }) : fault);
    }
    const first = this.#leftmost(faults.length > 0 ? faults : [new Fault("schema", '"schema" refuses it')]);
    if (!isPartial) first.cause = verdict.issues;
    return first;
  }

  /** The fault of the first cell, which carries the others. */
  #leftmost(faults: Fault[]): Fault {
    const cellOf = ({ field }: Fault) => this.#columns.get(field!)?.[0] ?? Number.MAX_SAFE_INTEGER;
    const [first, ...others] = faults.toSorted((a, b) => cellOf(a) - cellOf(b)).slice(0, MOST_ISSUES);
    if (this.#target.schema) faults.forEach((fault) => this.#dropUnsafeAdvice(fault));
    return Object.assign(first!, { others });
  }

  /** Whether a value may be null is for the schema to say, so no key would help. */
  #dropUnsafeAdvice(fault: Fault): void {
    if (this.#target.leaves.get(fault.field!)?.slot.field?.optional) return;
    fault.hints = fault.hints.filter(([, keys = {}]) => !("field.optional" in keys || "field.nulls" in keys));
  }
}

function recordOf(row: unknown): Values {
  return (row instanceof Fault ? row.partial : row) as Values;
}
