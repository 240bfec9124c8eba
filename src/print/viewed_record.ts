// Takes each record apart for `view` and the editor. It watches the engine, so what it shows is what was read.

import type { RecordError } from "../../mod.ts";
import { runsOf } from "../layout/coverage.ts";
import { itemsOf, membersOf, pathOfItem } from "../layout/members.ts";
import { Row } from "../read/csv/row.ts";
import type { Cursor } from "../read/cursor.ts";
import type { Line } from "../read/fixed/line.ts";
import { SlotReader } from "../read/slot_reader.ts";
import { asFault } from "../spec/fault.ts";
import type { RawRecord } from "../structure/choose.ts";
import type { RecordType, Slot } from "../structure/record_type.ts";
import type { EarlierRecords } from "../structure/references.ts";
import { show, showBytes } from "../text/show.ts";

/** Positions from 0, the end left out. */
export type Span = [start: number, end: number];

export interface ViewedField {
  name: string;
  /** In words: `12-31`, or a CSV cell's number. */
  place: string;
  spans: Span[];
  /** Undefined where the field cannot be read. */
  value: unknown;
  /** What the file has there, fit to print, where the value does not show it. */
  found: string | undefined;
  /** Those of a value that is not stored as text. */
  bytes?: Uint8Array;
}

export interface ViewedRecord {
  line: number;
  type: string | undefined;
  /** What stands at each position. It is empty for the later bytes of a character. */
  chars: string[];
  parts: ViewedField[];
  errors: RecordError[];
  /** It is a row of a workbook. */
  isSheet?: boolean;
}

type Contents = Pick<ViewedRecord, "chars" | "parts">;

/** The record that a decoder's `onRecord` is hearing of. A fixed-width one is cut off after `mostChars`. */
export function viewRecord(
  raw: RawRecord,
  { line, record: { type } }: Cursor,
  errors: RecordError[],
  earlier?: EarlierRecords,
  mostChars = Infinity,
): ViewedRecord {
  const visits = type ? visitFields(raw, type, earlier) : [];
  const contents = raw instanceof Row ? viewRow(raw, type, visits) : viewLine(raw as Line, visits, mostChars);
  return { line, type: type?.name, errors, ...contents };
}

interface FieldVisit {
  name: string;
  slot: Slot;
  position: number;
  value: unknown;
}

/** Every field of the record. Unlike reading, it goes on after a bad one. */
function visitFields(raw: RawRecord, type: RecordType, earlier: EarlierRecords | undefined): FieldVisit[] {
  const visits: FieldVisit[] = [];
  function value(slot: Slot, position: number): unknown {
    const visit: FieldVisit = { name: slot.name, slot, position, value: undefined };
    visits.push(visit);
    try {
      return visit.value = raw.value(slot, position, type);
    } catch (caught) {
      asFault(caught);
      return null;
    }
  }
  const watched = { value, length: raw.length, isTerminated: raw.isTerminated, usedLength: () => raw.usedLength() };
  try {
    const record = new SlotReader(watched as unknown as RawRecord, earlier).read(type, type);
    let named = 0;
    // An item that `when` leaves out has had no visit.
    for (const item of itemsOf(membersOf(type), record)) {
      if (visits[named]?.slot === item.slot) visits[named++]!.name = pathOfItem(item);
    }
  } catch (caught) {
    // An impossible count leaves the places of later fields unknown.
    asFault(caught);
  }
  return visits;
}

function viewLine(line: Line, visits: FieldVisit[], mostChars: number): Contents {
  const { window, length } = line;
  const textOf = ([start, end]: Span) => window.excerpt(line.index(start), line.index(end));
  const chars = Array.from({ length: Math.min(length, mostChars) }, (_, position) => textOf([position, position + 1]));
  if (window.byteView) joinBytes(chars, textOf);

  const parts = visits.map(({ name, slot, position, value }): ViewedField => {
    const spans = runsOf({ slot, position, slides: false })
      .map(({ start, end }): Span => [start, end === Infinity ? Math.max(length, position + 1) : end]);
    const place = spans.map(([start, end]) => end === start + 1 ? `${end}` : `${start + 1}-${end}`).join(",");
    if (slot.field!.storage === "text") {
      return { name, place, spans, value, found: value === undefined ? show(spans.map(textOf).join("")) : undefined };
    }
    const [start, end] = spans[0]!;
    chars.fill("·", start, end);
    const bytes = Uint8Array.from(window.bytes.subarray(line.index(start), line.index(end)));
    return { name, place, spans, value, found: `bytes ${showBytes(bytes)}`, bytes };
  });
  return { chars, parts };
}

/** Where positions count bytes, puts each character of several bytes at its first. */
function joinBytes(chars: string[], textOf: (span: Span) => string): void {
  for (let start = 0; start < chars.length; start++) {
    for (let size = 2; size <= 4 && chars[start] === "\ufffd"; size++) {
      const [char, more] = textOf([start, start + size]);
      if (char === "\ufffd" || more !== undefined) continue;
      chars.fill("", start, start + size)[start] = char!;
    }
  }
}

function viewRow(row: Row, type: RecordType | undefined, visits: FieldVisit[]): Contents {
  const chars: string[] = [];
  const spans: Span[] = [];
  const copy = (from: number, to: number) => {
    for (const char of row.window.excerpt(from, to)) chars.push(char);
    return chars.length;
  };
  let done = row.start;
  for (let cell = 0; cell < row.length; cell++) {
    const from = row.indexOf(cell);
    const closingQuote = row.starts[cell]! - from;
    spans.push([copy(done, from), copy(from, done = Math.min(row.ends[cell]! + closingQuote, row.end))]);
  }
  copy(done, row.end);

  const part = (name: string, cell: number, value: unknown): ViewedField => {
    const found = value === undefined ? show(row.textAt(cell)) : undefined;
    return { name, place: `${cell + 1}`, spans: spans.slice(cell, cell + 1), value, found };
  };
  const parts = type
    ? visits.map(({ name, position, value }) => part(name, row.cellOf(position, type), value))
    : spans.map((_, cell) => part("", cell, row.textAt(cell)));
  return { chars, parts };
}
