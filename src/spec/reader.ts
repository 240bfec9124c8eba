/**
 * What the reading functions give: an async generator that also knows where it is. For a batch, the
 * place is that of its first row.
 *
 * @typeParam Item A row, a batch of rows, or the like.
 */
export interface Reader<Item> extends AsyncGenerator<Item, void, undefined> {
  /** The line that the current row begins on, from 1. Without lines, its record's number. 0 before the first. */
  readonly line: number;
  /** How many rows were given before the current one; -1 before the first. */
  readonly index: number;
  /** The current row as it stands in the input, without its line end. */
  readonly text: string;
  /** CSV: the names in the header, once it has been read. */
  readonly headers: readonly string[] | undefined;
  /** How many lines, or records where there are none, have been gone through. Final once reading has ended. */
  readonly lineCount: number;
  /** Reads all that is left into memory. */
  toArray(): Promise<Item[]>;
}
