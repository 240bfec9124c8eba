// The options of reading and writing functions.

import type { RecordError } from "./errors.ts";
import type { ReadWarning } from "./warnings.ts";

/**
 * A validator that follows Standard Schema, as those of Zod and Valibot do.
 *
 * @typeParam Output What it makes of a valid row.
 */
export interface StandardSchema<Output = unknown> {
  /** The members that the standard defines. */
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
  };
}

/** What a {@linkcode StandardSchema} says of one value. */
export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | {
    readonly issues: readonly {
      readonly message: string;
      readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
    }[];
  };

/**
 * Options of every reading function.
 *
 * @typeParam Names The list in `select`, if there is one.
 * @typeParam Output What `schema` gives, if there is one.
 */
export interface ReadOptions<Names extends readonly string[] = never, Output = never> {
  /**
   * Is called for each bad record, in file order, and reading goes on. If it returns a promise, an asynchronous reader
   * waits. An error that leaves no way to go on, such as a missing header, is still thrown. Default: the error is
   * thrown.
   */
  readonly onError?: ((error: RecordError) => unknown) | undefined;
  /**
   * Is called for each guess. If it returns a promise, an asynchronous reader waits. Default: the first of each code
   * goes to `console.warn`.
   */
  readonly onWarning?: ((warning: ReadWarning) => unknown) | undefined;
  /**
   * Each string of the source is one line, as from `node:readline`. Otherwise the strings are joined. @default {false}
   */
  readonly lines?: boolean | undefined;
  /**
   * Reads only these top-level fields, in this order. The other columns must be there, but only a total checks their
   * values.
   */
  readonly select?: Names | undefined;
  /**
   * A Standard Schema validator, such as Zod's or Valibot's. Its output is the row, and a failure is a `RecordError`.
   * One that throws refuses its row, with what it threw as the `cause`. It does not run for a record that has already
   * failed.
   *
   * flatrec asks it once for each row. On the first row that reaches an asynchronous check, Zod runs that check twice,
   * and leaves the rejection unhandled if it throws. So catch errors inside such a check.
   */
  readonly schema?: StandardSchema<Output> | undefined;
  /** Stops the reading and cancels the source. */
  readonly signal?: AbortSignal | undefined;
  /** `false` never calls `new Function`. The results are the same, but come more slowly. @default {true} */
  readonly jit?: boolean | undefined;
  /**
   * Set this if you keep a few strings from many rows. Otherwise each keeps about 64 KiB of input in memory.
   * @default {false}
   */
  readonly copyStrings?: boolean | undefined;
  /** The most bytes in one record. @default {16777216} */
  readonly maxRecordSize?: number | undefined;
  /** The number of the first line, or of the first that begins in a byte range. @default {1} */
  readonly firstLine?: number | undefined;
}

/**
 * Any options of a reading function.
 * @internal
 */
export type AnyReadOptions = ReadOptions<readonly string[], unknown>;

/** Options of every writing function. */
export interface WriteOptions {
  /** Is called for each refused row, and writing goes on without it and its children in `order`. */
  readonly onError?: ((error: RecordError) => unknown) | undefined;
  /** Is called for each warning about the layout. Default: it goes to `console.warn`, once for the layout. */
  readonly onWarning?: ((warning: ReadWarning) => unknown) | undefined;
  /** Stops the writing and closes the rows' iterator. */
  readonly signal?: AbortSignal | undefined;
  /** As on reading. The bytes are the same without. @default {true} */
  readonly jit?: boolean | undefined;
  /**
   * Calculates each `total` and `sequence` again, and the `padding`. Nothing else changes. A figure that is right stays
   * as it is written, and a total's `signFrom` field follows the total. A total that comes before what it covers is
   * recomputed only if the rows are an array; from a stream the given figure is written, and is an error if it proves
   * wrong. @default {false}
   */
  readonly recompute?: boolean | undefined;
  /** The lines or bytes to write where reading skips `skipLines` or `skipBytes`. Default: blanks. */
  readonly prologue?: readonly string[] | Uint8Array | undefined;
  /** The same for `skipTrailingLines` or `skipTrailingBytes`. Default: blanks, or `-` for a line. */
  readonly epilogue?: readonly string[] | Uint8Array | undefined;
}
