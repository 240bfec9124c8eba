// Writes a record straight into bytes, from its offset table: common values by those of `value.ts`, and
// any other by the table path, one field at a time. For EBCDIC the record is written as ASCII and then turned.

import type { FixedPlan } from "../../layout/plan.ts";
import { endOf } from "../../layout/slots.ts";
import { asFault } from "../../spec/fault.ts";
import { LIMITS } from "../../spec/limits.ts";
import { type RecordType, type Shape, type Slot, someSlot, type Values } from "../../structure/record_type.ts";
import { skipBlanks, skipBlanksBack } from "../../text/codes.ts";
import type { Encoding } from "../../text/encoding.ts";
import type { Field } from "../../values/field.ts";
import { isEntangled } from "../../write/fixed/encoder.ts";
import { storeValue } from "../../write/fixed/stored.ts";
import { LineBuffer, type Piece } from "../../write/fixed/line_buffer.ts";
import type { Output } from "../../write/output.ts";
import { given, isRow } from "../../write/prepare.ts";
import { canGenerate, Program } from "../program.ts";
import { MOST_INLINE } from "../read/record_code.ts";
import { fastPut } from "./value.ts";
import { writeCode } from "./value_code.ts";

/** What a step gives for a value that it cannot write. The table path then starts over, and says why. */
const FAILED = -1;
/** The most bytes that a position takes here. */
const WIDEST_POSITION = 4;

/** Writes a value into spaces, and gives how many more bytes than positions it took. */
type Step = (output: Output, at: number, value: unknown) => number;

interface Entry {
  /** Undefined for a stamp. */
  readonly slot: Slot | undefined;
  readonly start: number;
  readonly step: Step;
}

export class FastRecordWriter {
  readonly #length: number;
  readonly #buffer: LineBuffer;
  readonly #toPage: Uint8Array | undefined;
  readonly #fromPage: Uint8Array | undefined;
  readonly #entries: Entry[];
  readonly #byTable: Step;
  /** Stamps that a field of the record lies over, and so has to spell out. */
  readonly #underFields: { position: number; bytes: Uint8Array }[];
  #generated: Step | undefined;

  private constructor(plan: FixedPlan, type: RecordType, stamps: Piece[], underFields: Piece[]) {
    this.#length = type.length;
    this.#buffer = new LineBuffer(plan, storeValue);
    if (plan.encoding?.ebcdic) [this.#toPage, this.#fromPage] = permutations(plan.encoding);
    this.#underFields = underFields.map(({ position, units }) => ({ position, bytes: this.#buffer.bytes(units) }));
    const stamped = stamps.map(({ position, units }): Entry => {
      const bytes = this.#buffer.bytes(units);
      const step: Step = (output, at) => this.#copy(bytes, output, at) - units.length;
      return { slot: undefined, start: position, step };
    });
    this.#entries = [...this.#entriesOf(type), ...stamped].sort((a, b) => a.start - b.start);
    this.#byTable = objectStep(this.#entries);
  }

  /** Null for a type whose values overlap each other, or have no set places. */
  static create(plan: FixedPlan, type: RecordType): FastRecordWriter | null {
    const { encoding, unit } = plan;
    if (encoding?.kind === "utf-16" || encoding?.name === "iso-2022-jp" || unit === "grapheme") return null;
    if (encoding?.encode) return null;
    if (type.length > LIMITS.recordSize || isEntangled(type) || someSlot(type, (slot) => slot.count)) return null;
    const spans = type.slots.map((slot) => [slot.start, endOf(slot)] as const);
    const [stamps, underFields]: [Piece[], Piece[]] = [[], []];
    for (const stamp of new LineBuffer(plan).stampsOf(type)) {
      const { position, units } = stamp;
      const isCovered = spans.some(([start, end]) => start < position + units.length && position < end);
      (isCovered ? underFields : stamps).push(stamp);
      spans.push([position, position + units.length]);
    }
    return spans.every(([, end]) => end <= type.length) ? new FastRecordWriter(plan, type, stamps, underFields) : null;
  }

  /** Appends the record, which `encode` has been through, and makes room for `spare` bytes after it. */
  write(record: unknown, output: Output, spare: number, jit: boolean): boolean {
    const room = this.#length * WIDEST_POSITION;
    output.reserve(room + spare);
    const { bytes, length: at } = output;
    const step = jit ? this.#generated ??= this.#generate() ?? this.#byTable : this.#byTable;
    const extra = step(output, at, record);
    if (extra === FAILED) {
      output.cutTo(at, room);
      return false;
    }
    const end = output.length = at + this.#length + extra;
    const toPage = this.#toPage;
    if (toPage) { for (let i = at; i < end; i++) bytes[i] = toPage[bytes[i]!]!; }
    if (this.#underFields.length === 0 || this.#hasStamps(bytes, at, extra)) return true;
    output.cutTo(at);
    return false;
  }

  #hasStamps(line: Uint8Array, start: number, extra: number): boolean {
    for (const { position, bytes } of this.#underFields) {
      // A wide character may have moved it.
      if (extra > 0 && position > 0) return false;
      for (let i = 0; i < bytes.length; i++) if (line[start + position + i] !== bytes[i]) return false;
    }
    return true;
  }

  #entriesOf({ slots }: Shape): Entry[] {
    return slots.map((slot) => {
      const inner = slot.shape && this.#entriesOf(slot.shape).sort((a, b) => a.start - b.start);
      const item = inner ? objectStep(inner) : this.#valueStep(slot, slot.field!);
      return { slot, start: slot.start, step: slot.repeat ? arrayStep(slot, item) : item };
    });
  }

  #valueStep(slot: Slot, field: Field): Step {
    const put = fastPut(field);
    const { width, nulls } = field;
    const fromPage = field.storage === "text" ? undefined : this.#fromPage;
    let nullBytes: Uint8Array | undefined;
    return (output, at, value) => {
      if (value === undefined) value = field.default;
      const isNull = value === null || value === undefined;
      if (
        !isNull && put?.(output.bytes, at, field, value) && !(nulls.length > 0 && readsAsNull(field, output.bytes, at))
      ) {
        if (fromPage) { for (let i = at; i < at + width; i++) output.bytes[i] = fromPage[output.bytes[i]!]!; }
        return 0;
      }
      try {
        const bytes = isNull ? nullBytes ??= this.#bytesOf(slot, null) : this.#bytesOf(slot, value);
        return this.#copy(bytes, output, at) - width;
      } catch (caught) {
        asFault(caught);
        return FAILED;
      }
    };
  }

  #bytesOf(slot: Slot, value: unknown): Uint8Array {
    return this.#buffer.bytes(this.#buffer.piecesOf(slot, 0, value)[0]!.units);
  }

  /** Gives how many bytes it wrote. */
  #copy(bytes: Uint8Array, output: Output, at: number): number {
    const fromPage = this.#fromPage;
    for (let i = 0; i < bytes.length; i++) output.bytes[at + i] = fromPage ? fromPage[bytes[i]!]! : bytes[i]!;
    return bytes.length;
  }

  #generate(): Step | undefined {
    const entries = this.#entries;
    if (entries.length > MOST_INLINE * 20 || !canGenerate()) return undefined;
    const program = new Program();
    const blocks = entries.map(({ slot, start, step }) => {
      const name = JSON.stringify(slot?.name);
      const value = !slot
        ? "null"
        : slot.name in Object.prototype
        ? `${program.value(given)}(row, ${name})`
        : `row[${name}]`;
      const field = slot && !slot.repeat && entries.length <= MOST_INLINE ? slot.field : undefined;
      return `field: {
        const at = start + extra + ${start} | 0;
        let value = ${value};
        ${field?.default === undefined ? "" : `if (value === undefined) value = ${program.value(field.default)};`}
        ${
        field && field.storage === "text" && field.nulls.length === 0 && fastPut(field) ? writeCode(field, program) : ""
      }
        const more = ${program.value(step)}(output, at, value);
        if (more === ${FAILED}) return more;
        extra += more;
      }`;
    });
    return program.compile(`function write(output, start, row) {
      if (!${program.value(isRow)}(row)) return ${FAILED};
      const { bytes, words } = output;
      let extra = 0;
      ${blocks.join("\n")}
      return extra;
    }`);
  }
}

function objectStep(entries: readonly Entry[]): Step {
  const inherited = entries.map(({ slot }) => !!slot && slot.name in Object.prototype);
  return (output, at, row) => {
    if (!isRow(row)) return FAILED;
    let extra = 0;
    for (let n = 0; n < entries.length; n++) {
      const { slot, start, step } = entries[n]!;
      const more = step(
        output,
        at + extra + start,
        slot && (inherited[n] ? given(row, slot.name) : (row as Values)[slot.name]),
      );
      if (more === FAILED) return more;
      extra += more;
    }
    return extra;
  };
}

function arrayStep({ repeat, width }: Slot, item: Step): Step {
  return (output, at, items) => {
    if (!Array.isArray(items) || items.length !== repeat) return FAILED;
    let extra = 0;
    for (let n = 0; n < repeat; n++) {
      const more = item(output, at + extra + n * width, items[n]);
      if (more === FAILED) return more;
      extra += more;
    }
    return extra;
  };
}

function readsAsNull({ width, nulls }: Field, bytes: Uint8Array, at: number): boolean {
  const start = skipBlanks(bytes, at, at + width);
  const length = skipBlanksBack(bytes, start, at + width) - start;
  for (const text of nulls) {
    let same = text.length === length;
    for (let i = 0; same && i < length; i++) same = text.charCodeAt(i) === bytes[start + i];
    if (same) return true;
  }
  return false;
}

/** Tables to and from an EBCDIC page that keep ASCII's characters, and give every other byte a place of its own. */
function permutations({ page }: Encoding): [toPage: Uint8Array, fromPage: Uint8Array] {
  const toPage = new Uint8Array(256);
  let spare = 0x80;
  const fromPage = new Uint8Array(256).map((_, byte) => page.charCodeAt(byte) < 0x80 ? page.charCodeAt(byte) : spare++);
  fromPage.forEach((code, byte) => toPage[code] = byte);
  return [toPage, fromPage];
}
