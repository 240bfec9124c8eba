// Compares two files in three passes: the old one is indexed, the new one is looked up in that index, and the old one
// is read again for what differs. Memory holds hashes. Those new records that differ wait in a spool.

import { JsonBytes } from "../../print/json_bytes.ts";
import type { Values } from "../../structure/record_type.ts";
import { Failure } from "../failure.ts";
import { Spool } from "../files/spool.ts";
import { Hash } from "./hash.ts";
import { HashIndex, Numbers } from "./hash_index.ts";
import type { Key, Pair, RecordKind } from "./record_kind.ts";

export interface Change {
  change: "added" | "removed" | "changed";
  kind: RecordKind;
  key: Key | undefined;
  lines: [old: number | null, now: number | null];
  fields: [name: string, Pair][];
}

/** Records that follow each other in a file. */
export interface Records {
  kinds: RecordKind[];
  records: Values[];
  lines: number[];
}

export class RepeatedKey extends Error {
  readonly kind: RecordKind;
  readonly key: Key;
  readonly lines: [first: number, second: number];

  constructor(kind: RecordKind, record: Values, lines: [number, number]) {
    super();
    [this.kind, this.key, this.lines] = [kind, kind.keyOf(record)!, lines];
  }
}

export class Comparison {
  /** Records that both files have alike. */
  same = 0;
  readonly #hash = new Hash();
  /** Numbers each key, or for a type without one each whole row. The next five go by that number. */
  #index = new HashIndex();
  #oldLines = new Numbers();
  readonly #newLines = new Numbers();
  #rowHashes = new Numbers();
  /** One more than the new record's place in `#changed`. */
  readonly #places = new Numbers();
  /** Without a key: how many more such rows the old file has. */
  readonly #surplus = new Numbers();
  /** The number of each old record's key, in the file's order. */
  readonly #oldNumbers = new Numbers();
  #oldCount = 0;
  #revisited = 0;
  readonly #changed = new Spool();
  readonly #added = new Spool();
  readonly #json = new JsonBytes();
  readonly #text = new TextDecoder();

  /** Whether the third pass would find anything. */
  get oldDiffers(): boolean {
    return this.same < this.#oldCount;
  }

  /** Throws a RepeatedKey. */
  addOld(some: Records): void {
    const numbers = this.#numbersOf(some);
    for (let n = 0; n < numbers.length; n++) {
      this.#addOld(numbers[n]!, some.kinds[n]!, some.records[n]!, some.lines[n]!);
    }
  }

  #addOld(number: number, kind: RecordKind, record: Values, line: number): void {
    this.#oldNumbers.set(this.#oldCount++, number);
    if (!kind.hasKey) return this.#surplus.set(number, this.#surplus.get(number) + 1);
    claim(this.#oldLines, number, kind, record, line);
    kind.hashRow(record, this.#hash);
    this.#rowHashes.set(number, this.#hash.endShort());
  }

  /** Throws a RepeatedKey. */
  addNew(some: Records): void {
    const numbers = this.#numbersOf(some);
    for (let n = 0; n < numbers.length; n++) {
      this.#addNew(numbers[n]!, some.kinds[n]!, some.records[n]!, some.lines[n]!);
    }
  }

  #addNew(number: number, kind: RecordKind, record: Values, line: number): void {
    if (kind.hasKey) claim(this.#newLines, number, kind, record, line);
    const isKnown = (kind.hasKey ? this.#oldLines : this.#surplus).get(number) > 0;
    if (!isKnown) return void this.#added.add(this.#bytesOf([kind.index, line, record]));
    if (kind.hasKey) {
      kind.hashRow(record, this.#hash);
      if (this.#hash.endShort() !== this.#rowHashes.get(number)) {
        return this.#places.set(number, this.#changed.add(this.#bytesOf(record)) + 1);
      }
    } else this.#surplus.set(number, this.#surplus.get(number) - 1);
    this.same++;
  }

  /** Lets go of what only the first two passes need, to make room for the output. */
  endMatching(): void {
    [this.#index, this.#oldLines, this.#rowHashes] = [new HashIndex(), new Numbers(), new Numbers()];
  }

  /** Takes the old records again, in the same order. */
  revisit(kind: RecordKind, record: Values, line: number): Change | undefined {
    if (this.#revisited === this.#oldCount) throw new Failure("Cannot compare a file that grows during the reading");
    const number = this.#oldNumbers.get(this.#revisited++);
    const isRemoved = kind.hasKey ? this.#newLines.get(number) === 0 : this.#surplus.get(number) > 0;
    if (isRemoved) {
      if (!kind.hasKey) this.#surplus.set(number, this.#surplus.get(number) - 1);
      const fields = kind.changedFields(record, undefined);
      return { change: "removed", kind, key: kind.keyOf(record), lines: [line, null], fields };
    }
    const place = this.#places.get(number);
    if (place === 0) return undefined;
    const fields = kind.changedFields(record, JSON.parse(this.#text.decode(this.#changed.at(place - 1))));
    // Values that `decode` gives may differ in a way that does not print.
    if (fields.length === 0) return void this.same++;
    return { change: "changed", kind, key: kind.keyOf(record), lines: [line, this.#newLines.get(number)], fields };
  }

  *additions(kindOf: (index: number, record: Values) => RecordKind): Generator<Change> {
    for (const bytes of this.#added.items()) {
      const [index, line, record] = JSON.parse(this.#text.decode(bytes));
      const kind = kindOf(index, record);
      const fields = kind.changedFields(undefined, record);
      yield { change: "added", kind, key: kind.keyOf(record), lines: [null, line], fields };
    }
  }

  close(): void {
    this.#changed.close();
    this.#added.close();
  }

  #numbersOf({ kinds, records }: Records): Int32Array {
    const hashes = new Int32Array(records.length * 4);
    for (let n = 0; n < records.length; n++) {
      const kind = kinds[n]!;
      if (kind.hasKey) kind.hashKey(records[n]!, this.#hash);
      else kind.hashRow(records[n]!, this.#hash);
      const words = this.#hash.end();
      for (let word = 0; word < 4; word++) hashes[n * 4 + word] = words[word]!;
    }
    return this.#index.numbersOf(hashes);
  }

  #bytesOf(value: unknown): Uint8Array {
    this.#json.value(value);
    return this.#json.take();
  }
}

function claim(lines: Numbers, number: number, kind: RecordKind, record: Values, line: number): void {
  if (lines.get(number) > 0) throw new RepeatedKey(kind, record, [lines.get(number), line]);
  lines.set(number, line);
}
