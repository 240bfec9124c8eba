// Holds rows against the `schema` option.

import type { Batch, DecoderEvent } from "../read/batch.ts";
import type { Decoder } from "../read/decoder.ts";
import { Orphans } from "../read/orphans.ts";
import { callbackFault, Fault, MOST_ISSUES } from "../spec/fault.ts";
import { lineWarning } from "../spec/messages.ts";
import type { SchemaResult, StandardSchema } from "../spec/options.ts";
import { faultAt, findSlots, type RecordType, valuesAt } from "../structure/record_type.ts";
import { escapeControls } from "../text/show.ts";

/** What the schema said of a row, or the fault for what it threw. */
export type Verdict = SchemaResult<unknown> | Fault;

interface ZodSchema {
  safeParseAsync(value: unknown): Promise<{ data?: unknown; error?: { issues: Issues } }>;
}

export class SchemaCheck {
  readonly #schema: StandardSchema;
  readonly #decoder: Decoder;
  readonly #orphans: Orphans | undefined;
  #isAsynchronous = false;

  constructor(schema: StandardSchema, decoder: Decoder) {
    const { plan } = this.#decoder = decoder;
    this.#schema = schema;
    this.#orphans = plan.order && new Orphans(plan.order.states[0]!);
  }

  /** A promise that it gives is never rejected. */
  judge(row: unknown): Verdict | Promise<Verdict> {
    const asVerdict = (thrown: unknown) => callbackFault("schema", thrown);
    try {
      const result = this.#validate(row);
      if (!(result instanceof Promise)) return result;
      this.#isAsynchronous = true;
      return result.catch(asVerdict);
    } catch (thrown) {
      return asVerdict(thrown);
    }
  }

  /** Zod's `validate` drops the first promise that it meets, even one that is rejected, and begins again. */
  #validate(row: unknown): SchemaResult<unknown> | Promise<SchemaResult<unknown>> {
    const schema = this.#schema;
    if (!this.#isAsynchronous || !isZod(schema)) return schema["~standard"].validate(row);
    return schema.safeParseAsync(row).then(({ data, error }) => error ?? { value: data });
  }

  /** The batch cut where rows fail, with the schema's output in place of the rows that pass. */
  sort(batch: Batch, verdicts: readonly Verdict[]): DecoderEvent[] {
    const { tagged, types } = this.#decoder.plan;
    const events: DecoderEvent[] = [];
    let from = 0;
    function cutAt(row: number): void {
      if (row > from) events.push(batch.slice(from, row));
      from = row;
    }
    verdicts.forEach((verdict, row) => {
      const recordType = tagged ? (batch.rows[row] as { type: string }).type : undefined;
      const type = tagged ? types.findIndex(({ name }) => name === recordType) : 0;
      if (verdict instanceof Fault || verdict.issues) {
        cutAt(row);
        from++;
        const faultOf = (type?: RecordType) =>
          verdict instanceof Fault ? verdict : issuesFault(verdict.issues, type, batch.rows[row]);
        events.push(this.#decoder.errorAt(batch, row, type, faultOf));
        return this.#orphans?.reject(type, batch.line(row));
      }
      batch.rows[row] = verdict.value;
      for (const [doubt, line] of this.#orphans?.doubtsAbout(type, batch.line(row)) ?? []) {
        cutAt(row);
        events.push(lineWarning(doubt, line));
      }
    });
    cutAt(verdicts.length);
    return events;
  }
}

type Issues = NonNullable<SchemaResult<unknown>["issues"]>;

function isZod(schema: StandardSchema): schema is StandardSchema & ZodSchema {
  return (schema["~standard"] as { vendor?: string }).vendor === "zod" && "safeParseAsync" in schema;
}

/** One fault for each issue, at its field where the type has that. */
export function faultsOfIssues(given: Issues, type: RecordType | undefined, row: unknown): Fault[] {
  const record = type?.name === undefined ? row : (row as { record: unknown }).record;
  return given.slice(0, MOST_ISSUES).map(({ message, path = [] }) => {
    const steps = path.map((step) => typeof step === "object" ? step.key : step);
    if (record !== row && steps[0] === "record") steps.shift();
    const field = steps.map((step) => typeof step === "number" ? `[${step}]` : `.${String(step)}`).join("").replace(
      /^\./,
      "",
    );
    // A row that is an array has its cells in order.
    const fault = new Fault(
      "schema",
      `"schema" refuses it: ${escapeControls(message)}`,
      !type && typeof steps[0] === "number" ? steps[0] : undefined,
    );
    fault.expected = message;
    const names = steps.filter((step) => typeof step === "string");
    const slots = type && findSlots(type.slots, names.join("."));
    if (!slots) return field ? fault.within(field) : fault;
    const position = slots.reduce((sum, slot) => sum + slot.start, 0);
    const item = Math.max(valuesAt(record, names).findIndex(([path]) => path === field), 0);
    return faultAt({ names, slot: slots.at(-1)!, position }, fault, field, item);
  });
}

function issuesFault(given: Issues, type: RecordType | undefined, row: unknown): Fault {
  const [first = new Fault("schema", '"schema" refuses it'), ...others] = faultsOfIssues(given, type, row);
  for (const { field, expected } of others) first.advise(escapeControls(field ? `${field}: ${expected}` : expected!));
  return Object.assign(first, { others, cause: given });
}
