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
   * Hears of each bad record, and reading goes on. Asynchronous readers wait for a promise that it returns.
   * An error that leaves no way to go on, such as a missing header, is thrown all the same.
   */
  readonly onError?: ((error: RecordError) => unknown) | undefined;
  /** Hears of each guess between two valid readings. Asynchronous readers wait for a promise that it returns. */
  readonly onWarning?: ((warning: ReadWarning) => unknown) | undefined;
  /** Each chunk of the source is one line, as from `node:readline`, with or without its line end. @default {false} */
  readonly lines?: boolean | undefined;
  /** Decodes only these top-level fields, in this order. The other fields are not checked. */
  readonly select?: Names | undefined;
  /** Validates each row, and gives what the schema makes of it. */
  readonly schema?: StandardSchema<Output> | undefined;
  /** Stops the reading and cancels the source. */
  readonly signal?: AbortSignal | undefined;
  /** Use generated code where the runtime allows it. Results are the same without. @default {true} */
  readonly jit?: boolean | undefined;
  /** Copy strings, so that one that is kept does not keep the input around it in memory. @default {false} */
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
  /** Hears of each refused row, and writing goes on without it. */
  readonly onError?: ((error: RecordError) => unknown) | undefined;
  /** Stops the writing and closes the rows' iterator. */
  readonly signal?: AbortSignal | undefined;
  /** As on reading. The bytes are the same without. @default {true} */
  readonly jit?: boolean | undefined;
  /** What stands where reading skips: the lines of `skipLines`, or the bytes of `skipBytes`. Default: blanks. */
  readonly prologue?: readonly string[] | Uint8Array | undefined;
  /** The same for `skipTrailingLines` or `skipTrailingBytes`. */
  readonly epilogue?: readonly string[] | Uint8Array | undefined;
}
