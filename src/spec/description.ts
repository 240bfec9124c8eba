// What `describeLayout` tells of a layout.

import type { FieldDefaults, NumberKeys, StringField } from "./field.ts";

/** A run of positions. In CSV, a position is a cell. */
export interface Extent {
  /** The first position, from 1 in the whole record. Null where it depends on the data or on a CSV header. */
  readonly start: number | null;
  /** How many positions. Null where it runs to the record's end. */
  readonly width: number | null;
}

/** An array that a field is in. */
export interface RepeatDescription {
  /** The array's path. */
  readonly path: string;
  /** The most items that it has. */
  readonly count: number;
  /** The positions from one item's start to the next one's. Null where that depends on the data or on a CSV header. */
  readonly stride: number | null;
}

/** A field that holds a value. In an array, it is that of the first item. */
export interface FieldDescription extends Extent {
  /** Its name after those of its groups, with dots and no brackets: `cards.limit`. */
  readonly path: string;
  /** The same as a list, since a name may have dots of its own. It leads to the field in the spec too. */
  readonly names: readonly string[];
  /** What it reads as, before any `decode`. */
  readonly type: NonNullable<FieldDefaults["type"]>;
  /** It may be null, or be in a group that is. */
  readonly nullable: boolean;
  /** It is there only if a `when` holds, its own or a group's. */
  readonly conditional?: true;
  /** The arrays that it is in, outermost first. */
  readonly repeats?: readonly RepeatDescription[];
  /** CSV: the column's number, unless a header decides it. */
  readonly column?: number;
  /** CSV with a header: the column's name, as it is written. */
  readonly header?: string;
  /** The pieces that are joined. `start` and `width` then reach over all of them. */
  readonly parts?: readonly Extent[];
  /** How it is stored, if not as text. */
  readonly storage?: Exclude<NumberKeys["storage"] | StringField["storage"], "text" | undefined>;
  /** The field's own `description`. */
  readonly description?: string;
}

/** One record type. */
export interface RecordDescription {
  /** Its name. Null in a layout with `fields`. */
  readonly type: string | null;
  /** In positions. Null where it depends on the data or on a CSV header. */
  readonly length: number | null;
  /** In the layout's order. */
  readonly fields: readonly FieldDescription[];
  /**
   * What neither a field nor `match` takes, when every array is full and every `when` is met. In an array, only the
   * first item's are listed. CSV with a header has none.
   */
  readonly gaps: readonly Extent[];
  /** What several fields take. In an array, only the first item's are listed. */
  readonly overlaps: readonly Extent[];
}

/** Where the fields of a layout are. It is frozen, and survives JSON. */
export interface LayoutDescription {
  /** The file's format. */
  readonly format: "fixed" | "csv";
  /** In the layout's order. Empty for CSV without fields. */
  readonly records: readonly RecordDescription[];
}
