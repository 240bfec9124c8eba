// An upload as the engine is given it, whether it is CSV or a sheet.

import type { Chunk } from "../io/source.ts";
import { Batch } from "../read/batch.ts";
import type { Row } from "../read/csv/row.ts";
import type { Decoder, DecoderSettings } from "../read/decoder.ts";
import { RecordError } from "../spec/errors.ts";
import type { Fault } from "../spec/fault.ts";
import type { CsvSpec } from "../spec/layout.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import type { ReadWarning } from "../spec/warnings.ts";

export type DecoderMaker = (spec: CsvSpec, options: AnyReadOptions, settings: DecoderSettings) => Decoder;

export interface Table {
  readonly isSheet: boolean;
  readonly decoder: DecoderMaker;
  /** The first chunks, and whether they are all. */
  readonly head: readonly Chunk[];
  readonly isWhole: boolean;
  /** Set where the encoding is a guess. */
  readonly guess: { readonly encoding: string; readonly doubt: Fault } | undefined;
  /** All of it. A sheet takes the guards off its text if it `isGuarded`; in CSV a key does that. */
  chunks(spec: CsvSpec, isGuarded: boolean): AsyncIterable<Chunk>;
}

export interface TextRow {
  readonly line: number;
  readonly cells: string[];
  readonly delimiter: string;
}

/** The first rows as text, bad ones too. Throws the error that ends the reading, if no row comes before it. */
export function firstRows(
  { decoder: makeDecoder, head, isWhole }: Pick<Table, "decoder" | "head" | "isWhole">,
  spec: CsvSpec,
  count: number,
  onWarning: (warning: ReadWarning) => void = () => {},
): TextRow[] {
  const rows: TextRow[] = [];
  const decoder = makeDecoder(spec, { onError() {}, onWarning() {} }, {
    fast: undefined,
    onRecord(raw, { line }) {
      if (rows.length === count) return;
      const row = raw as Row;
      const cells = Array.from({ length: row.length }, (_, cell) => row.fault ? row.typedAt(cell) : row.textAt(cell));
      rows.push({ line, cells, delimiter: row.delimiter });
    },
  });
  try {
    for (const chunk of isWhole ? [...head, undefined] : head) {
      if (chunk === undefined) decoder.end();
      else decoder.push(chunk);
      for (let event; (event = decoder.next());) {
        if (!(event instanceof Batch || event instanceof RecordError)) onWarning(event);
      }
      if (rows.length === count) break;
    }
  } catch (caught) {
    if (!(caught instanceof RecordError) || rows.length === 0) throw caught;
  }
  return rows;
}
