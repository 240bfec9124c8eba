/**
 * Fields by name. A list holds pairs of a start, from 1, and a length; an object is a nested record.
 * `Rule` holds variables and an `Expression` that selects the mapper. `NamePattern` and
 * `NameTimezone` are the date settings of the field `Name`.
 */
export interface StringMapper {
  /** A field, a nested record, the rule or a date setting. */
  readonly [name: string]: readonly number[] | string | StringMapper | undefined;
}

/** The options of Text::FixedWidth::Parser, apart from the mapper. */
export interface StringMapperOptions {
  /** What goes between the pieces of a field. @default {" "} */
  readonly ConcateString?: string;
  /** An empty field reads as null. @default {false} */
  readonly EmptyAsUndef?: boolean | number;
  /** The names of the fields, at any depth, that read as seconds since 1970. */
  readonly TimestampToEpochFields?: readonly string[];
  /** The strptime pattern of such fields, where they have none. @default {"%Y%m%d"} */
  readonly DefaultDatePattern?: string;
  /** Their zone, where they have none. @default {"GMT"} */
  readonly DefaultTimezone?: string;
  /** Stands for an `:encoding(…)` layer on the handle: bytes are decoded, and positions count code points. */
  readonly encoding?: string;
}

/** What the constructor of `FixedWidthParser` takes. */
export interface FixedWidthParserOptions extends StringMapperOptions {
  /** One mapper, or several that are tried in order. */
  readonly StringMapper: StringMapper | readonly StringMapper[];
  /** Each item of a source is one line, as from `node:readline`, and not a chunk. @default {false} */
  readonly lines?: boolean;
}

/** A record of `FixedWidthParser`: text, seconds since 1970, null, or a nested record. */
export interface MappedRecord {
  /** A field or a nested record. */
  [name: string]: string | number | null | MappedRecord;
}
