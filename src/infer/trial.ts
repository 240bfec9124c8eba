// Everything that inference learns by parsing, it learns from the engine, here.

import { parse, read } from "../io/read.ts";
import { defineLayout } from "../layout/define.ts";
import { LayoutError, RecordError } from "../spec/errors.ts";
import type { FieldSpec } from "../spec/field.ts";
import type { Layout, LayoutSpec } from "../spec/layout.ts";

export interface Trial<Row> {
  rows: Row[];
  /** The line on which each row begins. */
  lines: number[];
  errors: RecordError[];
}

/** What a trial has to guess is no news for the caller. */
const QUIET = { jit: false, onWarning(): void {} };

/** Reads past bad records, and keeps their errors. */
export async function attempt<Row>(data: Uint8Array | string, spec: LayoutSpec): Promise<Trial<Row>> {
  const trial: Trial<Row> = { rows: [], lines: [], errors: [] };
  const reader = read([data], defineLayout(spec), { ...QUIET, onError: (error) => void trial.errors.push(error) });
  try {
    for await (const row of reader) {
      trial.rows.push(row as Row);
      trial.lines.push(reader.line);
    }
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    trial.errors.push(error);
  }
  return trial;
}

/** Whether the field reads every one of the values. */
export type Accepts = (field: FieldSpec, values: readonly string[]) => boolean;

/** The test keeps its layouts, since a wide table tries the same few fields many thousand times. */
export function fieldTester(format: LayoutSpec["format"]): Accepts {
  const layouts = new Map<string, Layout<unknown, never>>();
  return (field, values) => {
    const spec: LayoutSpec = format === "csv"
      ? { format, header: false, delimiter: "\t", quote: "", fields: { value: field } }
      : { format, fields: { value: { ...field, width: "rest" } } };
    const key = JSON.stringify(field);
    if (values.some((value) => /[\r\n\t]/.test(value))) return false;
    try {
      if (!layouts.has(key)) layouts.set(key, defineLayout(spec));
      parse(values.join("\n"), layouts.get(key)!, QUIET);
      return true;
    } catch (error) {
      if (error instanceof RecordError || error instanceof LayoutError) return false;
      throw error;
    }
  };
}
