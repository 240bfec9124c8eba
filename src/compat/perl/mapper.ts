// Checks the options of Text::FixedWidth::Parser, for the class and for the native layout alike.

import { isObject } from "../../layout/keys.ts";
import { LayoutError } from "../../spec/errors.ts";
import { LIMITS } from "../../spec/limits.ts";
import { findEncoding } from "../../text/encoding.ts";
import { show } from "../../text/show.ts";
import { isAbsent, own } from "../objects.ts";
import type { Positions } from "../positions.ts";
import { compileEpoch, type Epoch } from "./epoch.ts";
import { compileExpression, type Variables } from "./expression.ts";
import type { FixedWidthParserOptions } from "./types.ts";

/** The arguments of Perl's `substr`, but with `start` from 1. Either may count from the line's end. */
export interface Piece {
  readonly start: number;
  readonly length: number;
}

export type MappedField =
  & { readonly name: string; readonly path: string }
  & ({ readonly pieces: readonly Piece[]; readonly epoch: Epoch | undefined } | { readonly fields: MappedField[] });

interface Rule {
  readonly variables: readonly (readonly [name: string, piece: Piece])[];
  holds(variables: Variables): boolean;
}

export interface Mapper {
  readonly rule: Rule | undefined;
  readonly fields: readonly MappedField[];
}

export interface Mapping {
  /** Every option, with its default filled in. */
  readonly options: Required<Omit<FixedWidthParserOptions, "encoding">> & { readonly encoding?: string };
  readonly mappers: readonly Mapper[];
}

export function compileMapping(given: FixedWidthParserOptions): Mapping {
  if (!isObject(given as unknown)) throw new LayoutError("", `expected an object of options, found ${show(given)}`);
  const epochFields = given.TimestampToEpochFields || [];
  if (!Array.isArray(epochFields) || epochFields.some((name) => typeof name !== "string")) {
    throw new LayoutError("TimestampToEpochFields", `expected a list of names, found ${show(epochFields)}`);
  }
  if (given.encoding !== undefined && !findEncoding(textAt("encoding", given.encoding))) {
    throw new LayoutError("encoding", `found the unknown encoding ${show(given.encoding)}`);
  }
  const options = {
    ...given,
    ConcateString: textAt("ConcateString", given.ConcateString ?? " "),
    lines: !!given.lines,
    EmptyAsUndef: !!given.EmptyAsUndef && (given.EmptyAsUndef as unknown) !== "0",
    TimestampToEpochFields: [...new Set<string>(epochFields)],
    DefaultDatePattern: textAt("DefaultDatePattern", given.DefaultDatePattern ?? "%Y%m%d"),
    DefaultTimezone: textAt("DefaultTimezone", given.DefaultTimezone ?? "GMT"),
  };
  const compiler = new MapperCompiler(options);
  const all: unknown = given.StringMapper;
  const mappers = Array.isArray(all)
    ? Array.from(all, (mapper, index) => compiler.mapper(mapper, `StringMapper[${index}]`))
    : [compiler.mapper(all, "StringMapper")];
  return { options, mappers };
}

function textAt(path: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new LayoutError(path, `expected a string, found ${show(value)}`);
}

class MapperCompiler {
  readonly #options: Mapping["options"];
  #fieldCount = 0;

  constructor(options: Mapping["options"]) {
    this.#options = options;
  }

  mapper(mapper: unknown, path: string): Mapper {
    if (!isObject(mapper)) throw new LayoutError(path, `expected an object of fields, found ${show(mapper)}`);
    const rule = own(mapper, "Rule");
    return { rule: rule ? ruleOf(rule, `${path}.Rule`) : undefined, fields: this.#fields(mapper, path, 0) };
  }

  #fields(mapper: Record<string, unknown>, parent: string, depth: number): MappedField[] {
    if (depth >= LIMITS.nesting) throw new LayoutError(parent, `expected at most ${LIMITS.nesting} levels of nesting`);
    return Object.entries(mapper).flatMap(([name, value]): MappedField[] => {
      const path = `${parent}.${name}`;
      if (++this.#fieldCount > LIMITS.fields) throw new LayoutError(path, `expected at most ${LIMITS.fields} fields`);
      if (Array.isArray(value)) {
        return [{ name, path, pieces: piecesOf(value, path), epoch: this.#epoch(mapper, name, path) }];
      }
      return isObject(value) && name !== "Rule" ? [{ name, path, fields: this.#fields(value, path, depth + 1) }] : [];
    });
  }

  #epoch(mapper: Record<string, unknown>, name: string, path: string): Epoch | undefined {
    if (!this.#options.TimestampToEpochFields.includes(name)) return undefined;
    const setting = (suffix: string, fallback: "DefaultDatePattern" | "DefaultTimezone"): [string, string] => {
      const value = own(mapper, name + suffix);
      if (isAbsent(value) || value === "") return [this.#options[fallback], fallback];
      return [textAt(path + suffix, value), path + suffix];
    };
    const [pattern, patternPath] = setting("Pattern", "DefaultDatePattern");
    const [zone, zonePath] = setting("Timezone", "DefaultTimezone");
    return compileEpoch(pattern, zone, patternPath, zonePath);
  }
}

function piecesOf(list: readonly unknown[], path: string): Piece[] {
  const numbers = Array.from(list, (item, index) => {
    const number = typeof item === "string" && item.trim() ? Number(item) : item;
    if (typeof number === "number" && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return Math.trunc(number);
    throw new LayoutError(`${path}[${index}]`, `expected a position or a length, found ${show(item)}`);
  });
  return Array.from({ length: numbers.length >> 1 }, (_, pair) => {
    const start = numbers[pair * 2]!;
    if (start === 0) throw new LayoutError(`${path}[${pair * 2}]`, "found the start 0; positions count from 1");
    return { start, length: numbers[pair * 2 + 1]! };
  });
}

function ruleOf(rule: unknown, path: string): Rule {
  if (!isObject(rule)) throw new LayoutError(path, `expected variables and an "Expression", found ${show(rule)}`);
  const variables = Object.entries(rule).flatMap(([name, value]): [string, Piece][] => {
    if (!Array.isArray(value)) return [];
    const [piece] = piecesOf(value, `${path}.${name}`);
    if (!piece) throw new LayoutError(`${path}.${name}`, "expected a start and a length");
    return [[name, piece]];
  });
  const expression = own(rule, "Expression");
  const at = `${path}.Expression`;
  const source = typeof expression === "number" ? `${expression}` : textAt(at, expression);
  return { variables, holds: compileExpression(source, at) };
}

/** The piece, trimmed; undefined if it lies outside the line. Perl counts the line end as a position. */
export function cutPiece(line: Positions, { start, length }: Piece): string | undefined {
  const size = line.length + 1;
  const from = start > 0 ? start - 1 : size + start - 1;
  const to = length < 0 ? size + length : from + length;
  if (from > size || (from < 0 && to < 0)) return undefined;
  const first = Math.min(Math.max(from, 0), line.length);
  return line.cut(first, Math.min(Math.max(first, to), line.length)).trim();
}

/** The index of the first mapper that takes the line, or -1. `variables` keeps what the rules set. */
export function chooseMapper(
  mappers: readonly Mapper[],
  line: Positions,
  variables: Map<string, string | undefined>,
): number {
  return mappers.findIndex(({ rule }) => {
    for (const [name, piece] of rule?.variables ?? []) variables.set(name, cutPiece(line, piece));
    return rule?.holds(variables) ?? true;
  });
}
