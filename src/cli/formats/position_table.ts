// `layout --to table` and `--to markdown`: where each field is, as a trading partner wants it told.

import { describeLayout } from "../../io/describe.ts";
import { planOf } from "../../layout/define.ts";
import { everyMember, membersOf } from "../../layout/members.ts";
import type { AnyLayout } from "../../print/any_layout.ts";
import type { Extent, FieldDescription, RecordDescription } from "../../spec/description.ts";
import type { Conditions, Rule } from "../../spec/rule.ts";
import type { RecordType, Test } from "../../structure/record_type.ts";
import { escapeControls } from "../../text/show.ts";
import { Failure } from "../failure.ts";
import { counted } from "../terminal/screen.ts";
import { displayWidth, padEnd, padStart } from "../terminal/width.ts";
import { conditionsInWords, formInWords, rulesInWords, testsInWords } from "./field_words.ts";

/** The keys that the plan keeps only as functions. */
interface SpecNode {
  fields?: Record<string, SpecNode>;
  when?: Conditions;
  repeatFrom?: string;
  match?: unknown;
  rules?: readonly Rule[];
}

interface Row extends Extent {
  name: string;
  type?: string;
  header?: string | undefined;
  description?: string | undefined;
  rules: string[];
  /** A gap or an overlap. */
  isMark?: boolean;
}

interface Section {
  title: string;
  notes: string[];
  rows: Row[];
}

const GAP = "GAP";
const OVERLAP = "OVERLAP";

export function positionTable(layout: AnyLayout, style: "table" | "markdown"): string {
  const { format, records } = describeLayout(layout);
  if (records.length === 0) throw new Failure('Cannot show a layout without fields; "flatrec infer" finds them');
  const { types } = planOf(layout);
  const { spec } = layout;
  const isFixed = format === "fixed";
  const print = style === "markdown" ? markdownOf : plainOf;
  const sections = records.map((record, n) => {
    const node = (record.type === null ? { fields: spec.fields } : spec.records![record.type]) as SpecNode;
    return print(sectionOf(record, types[n]!, node, isFixed), isFixed);
  });
  const notes = [
    ...spec.order ? [`Order: ${spec.order.replace(/\s+/g, " ")}`] : [],
    ...new Set(spec.rules?.map(ruleNote)),
  ];
  if (notes.length > 0) sections.push(print({ title: "The file as a whole", notes, rows: [] }, isFixed));
  return sections.join("\n");
}

function sectionOf(record: RecordDescription, type: RecordType, node: SpecNode, isFixed: boolean): Section {
  const slots = everyMember(membersOf(type)).flatMap(({ slot }) => slot.field ? slot : []);
  const fields = record.fields.map((field, n): Row => ({
    ...field,
    name: field.path,
    rules: [...placeInWords(field, node), ...formInWords(slots[n]!, isFixed), ...rulesInWords(slots[n]!)],
  }));
  const marks = [
    ...record.gaps.map((gap) => ({ ...gap, name: GAP, rules: ["no field takes this"] })),
    ...record.overlaps.map((overlap) => {
      const names = record.fields.filter((field) => touches(field, overlap)).map(({ path }) => path);
      return { ...overlap, name: OVERLAP, rules: [`taken by ${names.join(" and ") || "several fields"}`] };
    }),
  ].map((mark) => ({ ...mark, isMark: true }));
  const stamps = type.tests.flatMap((test) => test.target ? [] : stampRow(test, isFixed));
  const conditions = (Array.isArray(node.match) ? node.match : []).flatMap(({ field, ...tests }) =>
    field === undefined ? [] : `Used where ${conditionsInWords({ [field]: tests })}`
  );
  const facts = [
    record.length === null ? [] : counted(record.length, isFixed ? "position" : "column"),
    record.gaps.length > 0 ? counted(record.gaps.length, "gap") : [],
    record.overlaps.length > 0 ? counted(record.overlaps.length, "overlap") : [],
  ].flat();
  return {
    title: `${record.type ?? "Record"}${facts.length > 0 ? `: ${facts.join(", ")}` : ""}`,
    notes: [...conditions, ...new Set(node.rules?.map(ruleNote))],
    rows: byPosition([...stamps, ...fields, ...marks]),
  };
}

/** A row whose start depends on the data stays behind the one before it. */
function byPosition(rows: readonly Row[]): Row[] {
  let last = 0;
  return rows.map((row) => ({ row, start: last = row.start ?? last })).sort((a, b) => a.start - b.start)
    .map(({ row }) => row);
}

function touches(field: FieldDescription, { start, width }: Extent): boolean {
  return (field.parts ?? [field]).some((part) =>
    part.start !== null && part.start < start! + (width ?? Infinity) && start! < part.start + (part.width ?? Infinity)
  );
}

function stampRow({ position, equals, regex }: Test, isFixed: boolean): Row {
  const width = isFixed ? equals ? Math.max(...equals.map((text) => [...`${text}`].length)) : null : 1;
  const rules = testsInWords({ ...equals && { equals: equals as string[] }, ...regex && { regex } });
  return { start: position + 1, width, name: "(record type)", rules };
}

function placeInWords({ names, repeats = [], parts }: FieldDescription, record: SpecNode): string[] {
  let node: SpecNode | undefined = record;
  const nesting = names.flatMap((name, depth) => {
    node = node?.fields?.[name];
    const { when, repeatFrom } = node ?? {};
    const array = repeats.find(({ path }) => path === names.slice(0, depth + 1).join("."));
    const count = repeatFrom ? `up to ${array?.count} items, as ${repeatFrom} says` : `${array?.count} items`;
    return [
      when ? `only if ${conditionsInWords(when)}` : [],
      array ? `${array.path} has ${count}${array.stride ? `, ${array.stride} apart` : ""}` : [],
    ].flat();
  });
  return [
    ...parts ? [`in parts ${parts.map((part) => `${part.start ?? "?"}-${endOf(part)}`).join(", ")}`] : [],
    ...nesting,
  ];
}

function ruleNote({ description, when, field, next, sameAs, checkDigit, warning, ...tests }: Rule): string {
  const musts = [...testsInWords(tests), ...sameAs ? [`the same as ${sameAs}`] : [], ...checkDigit ? ["checked"] : []];
  const what = next ? `${[next].flat().join(" or ")} comes next` : `${field} is ${musts.join(" and ")}`;
  return `${warning ? "Advice" : "Rule"}: ${description ?? `${what}${when ? ` if ${conditionsInWords(when)}` : ""}`}`;
}

function endOf({ start, width }: Extent): string {
  return start === null || width === null ? "" : `${start + width - 1}`;
}

/** The header and the rows, without the columns that would be empty. The first `numbers` hold numbers. */
function cellsOf(rows: readonly Row[], isFixed: boolean): { lines: string[][]; numbers: number } {
  const place: Record<string, (row: Row) => unknown> = isFixed
    ? {
      Start: ({ start }) => start ?? "varies",
      End: endOf,
      Width: ({ width, type, isMark }) => width ?? (type || isMark ? "rest" : ""),
    }
    : { Column: (row) => row.width === 1 || row.start === null ? row.start : `${row.start}-${endOf(row)}` };
  const rest: typeof place = {
    Field: ({ name }) => name,
    Header: ({ header, name }) => header === name ? "" : header,
    Type: ({ type }) => type,
    Description: ({ description }) => description,
    Rules: ({ rules }) => rules.join("; "),
  };
  const columns = Object.entries({ ...place, ...rest })
    .map(([title, cellOf]) => [title, ...rows.map((row) => `${cellOf(row) ?? ""}`)])
    .filter((cells) => cells.slice(1).some((cell) => cell !== ""));
  return {
    lines: rows.length === 0 ? [] : columns[0]!.map((_, n) => columns.map((cells) => cells[n]!)),
    numbers: columns.filter(([title]) => title! in place).length,
  };
}

/** The last column is not padded, since rules may be long. */
function lineUp(
  [header, ...body]: string[][],
  numbers: number,
  rule: (width: number, n: number) => string,
): string[][] {
  if (!header) return [];
  const widths = header.map((title, n) =>
    (n === header.length - 1 ? [] : body).reduce((most, cells) => Math.max(most, displayWidth(cells[n]!)), title.length)
  );
  return [header, widths.map(rule), ...body]
    .map((cells) => cells.map((cell, n) => (n < numbers ? padStart : padEnd)(cell, widths[n]!)));
}

function plainOf({ title, notes, rows }: Section, isFixed: boolean): string {
  const { lines, numbers } = cellsOf(
    rows.map((row) => row.isMark ? { ...row, name: `** ${row.name} **` } : row),
    isFixed,
  );
  const table = lineUp(lines.map((cells) => cells.map(escapeControls)), numbers, (width) => "-".repeat(width));
  const all = [
    escapeControls(title),
    ...table.map((cells) => cells.join("  ").trimEnd()),
    ...notes.map(escapeControls),
  ];
  return `${all.join("\n")}\n`;
}

function markdownOf({ title, notes, rows }: Section, isFixed: boolean): string {
  const text = (cell: string) => escapeControls(cell).replace(/[\\`*_[\]<>|&~$#]/g, "\\$&");
  const { lines, numbers } = cellsOf(rows, isFixed);
  const marked = lines.map((cells, line) =>
    cells.map((cell, n) => n === numbers && rows[line - 1]?.isMark ? `**${cell}**` : text(cell))
  );
  const table = lineUp(marked, numbers, (width, n) => "-".repeat(width - 1) + (n < numbers ? ":" : "-"));
  const blocks = [
    [`## ${text(title)}`],
    table.map((cells) => `| ${cells.join(" | ")} |`),
    notes.map((note) => `- ${text(note)}`),
  ];
  return blocks.filter((lines) => lines.length > 0).map((lines) => `${lines.join("\n")}\n`).join("\n");
}
