// A table with a row for each field, as CSV or as pasted from a spreadsheet.

import { parse } from "../io/read.ts";
import { RecordError } from "../spec/errors.ts";
import { reportOf, wordsOf } from "../spec/messages.ts";
import { show } from "../text/show.ts";
import { Draft, KEPT_AS_TEXT, type Kind } from "./draft.ts";
import { DictionaryError } from "./errors.ts";

/** The headings that are known, in lower case and without marks. Earlier roles choose first. */
const HEADINGS = {
  start:
    /^(start|begin|beginning|from|first|offset|starting|int|initial|inicio)(pos|position|col|column|byte|at)?$|^(pos|col|position|column)(start|begin|inicial)$/,
  end: /^(end|ending|to|stop|last|fin|final)(pos|position|col|column|byte|at)?$|^(pos|col|position|column)(end|final)$/,
  length: /^(field|column|col)?(length|len|width|size|tamanho)$/,
  name: /^(field|variable|var|column|col|element|item)name$|^(name|field|variable|var|variavel)$/,
  range: /^(pos|positions?|columns|cols|location|bytes)$/,
  description: /^(field|variable|var)?(description|descr|desc|label|title)$/,
  type: /^(data|field|col|column|var)?type$/,
  decimals: /^(implied)?(decimals?|dec|scale)(places)?$/,
};
const KINDS: [RegExp, Kind][] = [
  [/^(c|a|an|x|s|(var)?char(acter)?|str(ing)?|text|alpha.*|)$/, "text"],
  [/^(i|int(eger)?|long|byte|(big|small)int)$/, "whole"],
  [/^(n|num(ber|eric)?|decimal|9)$/, "number"],
  [/^(f|float|double|real)$/, "real"],
];
const MOST_TITLE_LINES = 20;

type Role = keyof typeof HEADINGS;
type Roles = Partial<Record<Role, number>>;

export interface Header {
  /** From 0. */
  index: number;
  delimiter: string;
  roles: Roles;
  isCsvkit: boolean;
}

interface Entry {
  line: number;
  cell(role: Role): string;
  start: number | undefined;
  end: number | undefined;
  length: number | undefined;
}

export function findHeader(lines: readonly string[]): Header | undefined {
  for (const [index, line] of lines.slice(0, MOST_TITLE_LINES + 1).entries()) {
    for (const delimiter of "\t,;|") {
      const cells = line.slice(0, 5000).split(delimiter).map((cell) =>
        cell.normalize("NFD").toLowerCase().replace(/\(.*|[^a-z]/g, "")
      );
      const roles: Roles = {};
      for (const [role, heading] of Object.entries(HEADINGS)) {
        const at = cells.findIndex((cell) => heading.test(cell));
        if (at >= 0) roles[role as Role] = at;
      }
      const isCsvkit = ["column", "start", "length"].every((cell) => cells.includes(cell));
      if (isCsvkit || (roles.name === undefined && cells.includes("column"))) roles.name = cells.indexOf("column");
      if (roles.name === undefined && roles.description !== undefined) roles.name = roles.description;
      const hasPlace = roles.length ?? roles.range ?? (roles.start === undefined ? undefined : roles.end);
      if (roles.name !== undefined && hasPlace !== undefined) return { index, delimiter, roles, isCsvkit };
    }
  }
}

export function readColumnTable(lines: readonly string[], header: Header, stated: 0 | 1 | undefined): Draft {
  const draft = new Draft();
  const entries = entriesOf(lines, header, draft);
  const origin = stated ?? originOf(entries, header, draft);
  const past = endIsPast(entries, origin);
  // Beside "i", a "d" is a double, as in R. Beside "n" it may be a date, as in dBase.
  const hasIntegerCode = entries.some(({ cell }) => cell("type") === "i");
  let next = 1;
  for (const entry of entries) {
    const { line, cell, end, length } = entry;
    const start = entry.start === undefined ? next : entry.start + 1 - origin;
    const span = end === undefined ? undefined : end + 1 - origin - start + (past ? 0 : 1);
    const width = length ?? span;
    const name = cell("name");
    if (width === undefined) throw new DictionaryError(line, `expected a length or an end for ${show(name)}`);
    if (span !== undefined && span !== width) {
      throw new DictionaryError(
        line,
        `expected ${show(name)} to be ${span} long, as its start and end say, found ${width}`,
      );
    }
    const decimals = /^\d+$/.test(cell("decimals")) ? Number(cell("decimals")) : 0;
    const given = cell("type").toLowerCase().replace(/[ (].*/, "");
    const type = given === "d" && hasIntegerCode ? "number" : given;
    const kind = decimals > 0 && !(type && KINDS[0]![0].test(type))
      ? "number"
      : KINDS.find(([words]) => words.test(type))?.[1];
    if (!kind) draft.note(KEPT_AS_TEXT, `${show(name)} (${show(type)})`);
    const label = header.roles.description === header.roles.name ? undefined : cell("description");
    draft.add({ name, start, width, kind: kind ?? "text", decimals, line, label });
    next = start + width;
  }
  return draft;
}

function entriesOf(lines: readonly string[], { index, delimiter, roles }: Header, draft: Draft): Entry[] {
  let line = index + 1;
  let rows: string[][];
  try {
    const spec = { format: "csv", header: false, delimiter, skipBlankLines: false } as const;
    rows = parse(`${lines.slice(index + 1).join("\n")}\n`, spec, { firstLine: line + 1 });
  } catch (thrown) {
    if (!(thrown instanceof RecordError)) throw thrown;
    throw new DictionaryError(thrown.line, wordsOf(reportOf(thrown).faults[0]![0]));
  }
  const placeRole = roles.start === undefined ? "range" : "start";
  return rows.flatMap((cells) => {
    const first = line + 1;
    line += cells.join("").split("\n").length;
    const cell = (role: Role) => cells[roles[role] ?? -1]?.trim() ?? "";
    const whole = (text: string | undefined, what: string) => {
      if (text && !/^\d{1,9}(\.0+)?$/.test(text)) {
        throw new DictionaryError(first, `expected a whole number as the ${what}, found ${show(text)}`);
      }
      return text ? Number(text) : undefined;
    };
    const [, from = cell(placeRole), to = cell("end")] = /^(\d+) ?[-–:] ?(\d+)$/.exec(cell(placeRole)) ?? [];
    const [start, end, length] = [whole(from, "start"), whole(to, "end"), whole(cell("length"), "length")];
    if ((start ?? end ?? length) === undefined) {
      if (cells.join("").trim()) draft.note("Rows without a position are skipped", `line ${first}`);
      return [];
    }
    if (start === undefined && roles[placeRole] !== undefined) throw new DictionaryError(first, "expected a start");
    // In a column of ranges, a lone number is one position.
    const isLone = placeRole === "range" && (roles.length ?? roles.end) === undefined;
    return { line: first, cell, start, end: end ?? (isLone ? start : undefined), length };
  });
}

/** csvkit counts from 0 unless the first start is 1. */
function originOf(entries: readonly Entry[], { isCsvkit }: Header, draft: Draft): 0 | 1 {
  const starts = entries.map(({ start }) => start ?? 1);
  if (starts.includes(0)) return 0;
  if (starts[0] === 1 || (!isCsvkit && starts.includes(1))) return 1;
  const origin = isCsvkit ? 0 : 1;
  draft.note(
    `No field comes first at 0 or 1, so positions are taken to count from ${origin}; "origin" (--origin) says otherwise`,
  );
  return origin;
}

/** Whether an end is the position after the field. Lengths show it, or else fields that touch. */
function endIsPast(entries: readonly Entry[], origin: 0 | 1): boolean {
  let votes = 0;
  for (const [n, { start = NaN, end, length }] of entries.entries()) {
    const after = length === undefined ? entries[n + 1]?.start : start + length;
    if (end !== undefined) votes += after === end ? 1 : after === end + 1 || end === start ? -1 : 0;
  }
  const unsure = entries.find(({ end, length }) => end !== undefined && length === undefined);
  if (votes === 0 && origin === 0 && unsure) {
    throw new DictionaryError(
      unsure.line,
      "cannot tell whether an end is a field's last position; add a length column",
    );
  }
  return votes > 0;
}
