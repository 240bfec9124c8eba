// Every option of every command: what it takes, and what --help says of it.

import { parseArgs } from "node:util";
import { show, showChoices } from "../text/show.ts";
import { Failure } from "./failure.ts";
import { didYouMean, meant } from "./mistyped.ts";
import { wrap } from "./terminal/screen.ts";

interface Option {
  /** What help calls the value, or all the values there are. A switch has none. */
  value?: string | string[];
  short?: string;
  repeats?: boolean;
  /** The value is a text for the file, so it may be empty, or a row of dashes. */
  isText?: boolean;
  help: string;
}

const OPTIONS = {
  "layout": {
    value: "SOURCE",
    short: "l",
    help: "A JSON layout, a ready format, a copybook, a data dictionary or a module; optional for CSV",
  },
  "widths": {
    value: "5,22,10",
    help: "In place of a layout: fixed-width text fields, each WIDTH or NAME:WIDTH; the last width may be rest",
  },
  "delimiter": { value: "TEXT", help: 'What separates CSV cells; "tab" for a tab. By default it is detected' },
  "no-header": { help: "The CSV file's first line is data" },
  "encoding": { value: "NAME", help: "The flat file's, such as windows-1252 or cp037" },
  "framing": { value: ["lines", "fixed", "auto", "rdw"], help: "What separates fixed-width records" },
  "sheet": { value: "NAME", help: "Which sheet of an .xlsx workbook to read; by default the first" },
  "strict": { help: "Make every guess an error" },
  "output": { value: "FILE", short: "o", help: "Write to a file, which appears whole or not at all" },
  "to": { value: "FORMAT", help: "The output's format" },
  "from": { value: ["jsonl", "json", "csv"], help: "The input's format; by default its extension, or jsonl" },
  "input-encoding": { value: "NAME", help: "The input's encoding, if it is not UTF-8 or UTF-16" },
  "select": { value: "A,B", repeats: true, help: "Read only these fields" },
  "key": { value: "A,B", repeats: true, help: "The fields that say which record is which. By default, all of them" },
  "limit": { value: "N", help: "Stop after N records" },
  "lines": { value: "A:B", help: "Only line A, or lines A to B; either may be left out" },
  "rejects": { value: "FILE", help: "Write each error there as a JSON line, and go on" },
  "range": { value: "A:B", help: "Only the records that begin from byte A up to byte B" },
  "jobs": { value: "N", short: "j", help: "Read on N threads; the output is the same" },
  "no-multiline": { help: "No CSV cell holds a line end; --range needs it" },
  "in-memory": { help: "Hold all rows, so that totals in headers can be filled in" },
  "head": { value: "FILE", help: "With --type: the records that come before the rows, as JSON Lines" },
  "recompute": { help: "Work out totals, sequence numbers and padding anew, and say what changed" },
  "prologue": {
    value: "TEXT",
    repeats: true,
    isText: true,
    help: "What to write where the layout skips at the start: once for each line, or the bytes as text or 0x and hex",
  },
  "epilogue": { value: "TEXT", repeats: true, isText: true, help: "The same for the end" },
  "keep-formulas": { help: "In CSV output, put no ' before text that a spreadsheet would run" },
  "max-errors": { value: "N", help: "Show only the first N errors, but count them all" },
  "max-record-size": { value: "BYTES", help: "Accept records longer than 16 MiB" },
  "color": { value: ["auto", "always", "never"], help: "By default on a terminal, unless NO_COLOR is set" },
  "no-progress": { help: "Draw no progress bar" },
  "help": { short: "h", help: "Show this help" },
  "type": {
    value: "NAME",
    help: "The rows are flat, and of only this record type",
  },
  "to-delimiter": { value: "TEXT", help: 'What separates the cells of CSV output; "tab" for a tab' },
  "decimal-comma": { help: "In CSV output, write 1,50 for 1.50" },
  "bom": { help: "Begin CSV output with a byte-order mark, by which Excel knows UTF-8" },
  "dialect": {
    value: ["postgresql", "postgres", "sqlite", "duckdb"],
    help: "The database; by default the SQL runs in all three",
  },
  "name": { value: "NAME", help: "The SQL table's name; by default the layout's" },
  table: { value: "NAME", help: "Which file of a dictionary that describes several" },
  "keep-missing": { help: "Read declared missing values as codes, not as null" },
  fractions: { help: "Let any number of a data dictionary have a fraction" },
  origin: { value: ["0", "1"], help: "What the positions in a table of columns count from" },
  "floats": { value: ["ieee", "hexfloat"], help: "How COMP-1 and COMP-2 are stored; z/OS uses hexfloat" },
  "use": { value: "A,B", repeats: true, help: "The 01 level and REDEFINES branches to read" },
  "record": { value: "ITEM:FIELD=VALUE", repeats: true, help: "A record type and how to tell it; one for each type" },
  "copy-path": { value: "FOLDER", repeats: true, help: "Where COPY finds members, before the copybook's folder" },
  "copybook-options": { value: "JSON", help: "Any options of fromCopybook, as JSON or a JSON file" },
} satisfies Record<string, Option>;

export type OptionName = keyof typeof OPTIONS;

export const LAYOUT_OPTIONS: readonly OptionName[] = [
  "layout",
  "widths",
  "delimiter",
  "no-header",
  "encoding",
  "framing",
  "sheet",
  "strict",
];
export const OUTPUT_OPTIONS: readonly OptionName[] = ["output", "rejects", "keep-formulas", "max-record-size"];
export const DICTIONARY_OPTIONS: readonly OptionName[] = ["table", "keep-missing", "fractions", "origin"];
export const COPYBOOK_OPTIONS: readonly OptionName[] = ["floats", "use", "record", "copy-path", "copybook-options"];

export interface Command {
  name: string;
  summary: string;
  /** What follows the name, unless it is a file to read. */
  operand?: { name: string; help: string };
  takesSeveral?: boolean;
  takesTwo?: boolean;
  /** No operand and no layout. */
  takesNothing?: boolean;
  /** Besides `--help` and the options for dictionaries and copybooks, which all commands take. */
  options: OptionName[];
  /** What `--to` takes, the default first. */
  formats?: string[];
  examples: string[];
  /** Gives the exit code. */
  run(args: Arguments): Promise<number>;
}

function optionOf(command: Command, name: OptionName): Option {
  const { formats } = command;
  return name === "to" && formats
    ? { value: formats, help: `${OPTIONS.to.help}; by default ${formats[0]}` }
    : OPTIONS[name];
}

/** A command's checked arguments. */
export class Arguments {
  readonly #command: Command;
  readonly #files: string[] = [];
  readonly #values = new Map<string, string[]>();

  constructor(command: Command, args: string[]) {
    this.#command = command;
    const options = Object.fromEntries(
      Object.entries<Option>(OPTIONS).map(([name, { value, short }]) => {
        return [name, { type: value ? "string" as const : "boolean" as const, ...short && { short } }];
      }),
    );
    // Not strict, so that the messages are ours and alike on every runtime.
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.#files.push(token.value);
      if (token.kind === "option") this.#add(token.name as OptionName, token.rawName, token.value);
    }
    if (command.takesNothing && this.#files.length > 0) {
      throw this.#misuse(`Expected no file. ${command.operand!.help}`);
    }
  }

  get file(): string {
    if (this.#files.length === 1) return this.#files[0]!;
    const found = this.#files.length ? showChoices(this.#files, "and") : "none";
    const expected = this.#command.operand?.name ?? 'FILE, or "-" for standard input';
    throw this.#misuse(`Expected one ${expected}, found ${found}`);
  }

  get files(): readonly string[] {
    if (this.#files.filter((file) => file === "-").length > 1) throw this.#misuse('Expected "-" only once');
    if (this.#command.takesTwo) {
      if (this.#files.length === 2) return this.#files;
      throw this.#misuse(
        `Expected two files, ${this.#command.operand!.name}, found ${showChoices(this.#files, "and")}`,
      );
    }
    return this.#command.takesSeveral && this.#files.length > 1 ? this.#files : [this.file];
  }

  has(name: OptionName): boolean {
    return this.#values.has(name);
  }

  text(name: OptionName): string | undefined {
    return this.all(name)[0];
  }

  all(name: OptionName): string[] {
    return this.#values.get(name) ?? [];
  }

  /** The names in a list with commas. */
  list(name: OptionName): string[] | undefined {
    return this.has(name) ? this.all(name).flatMap((text) => text.split(",")).map((item) => item.trim()) : undefined;
  }

  count(name: OptionName, least = 0, most = Infinity): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d{1,15}$/.test(text) && +text >= least && +text <= most) return +text;
    const bounds = `from ${least}${most < Infinity ? ` to ${most}` : ""}`;
    throw this.#misuse(`Expected a whole number ${bounds} after --${name}, found ${show(text)}`);
  }

  /** `A:B`, `A:` or `:B`; with `single`, also `A` for `A:A`. */
  span(name: OptionName, single = false): [from: number, to: number] | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const match = /^(\d{0,15}):(\d{0,15})$/.exec(single && !text.includes(":") ? `${text}:${text}` : text);
    const span: [number, number] = [Number(match?.[1] || 0), Number(match?.[2] || Infinity)];
    if (match && span[0] <= span[1]) return span;
    throw this.#misuse(`Expected A:B after --${name}, whole numbers with A not above B, found ${show(text)}`);
  }

  #add(name: OptionName, typed: string, value: string | undefined): void {
    const { options, takesNothing } = this.#command;
    const known = [...options, ...takesNothing ? [] : [...DICTIONARY_OPTIONS, ...COPYBOOK_OPTIONS], "help"];
    if (!known.includes(name)) {
      const right = meant(name, known);
      throw this.#misuse(`Unknown option ${show(typed)} for ${this.#command.name}${didYouMean(right && `--${right}`)}`);
    }
    const option = optionOf(this.#command, name);
    if (!option.value && value !== undefined) throw this.#misuse(`Expected no value after ${typed}`);
    const isMissing = value === undefined || (option.isText ? /^--[a-z]/ : /^$|^--/).test(value);
    if (option.value && isMissing) throw this.#misuse(`Expected a value after ${typed}`);
    if (Array.isArray(option.value) && !option.value.includes(value!)) {
      const hint = didYouMean(meant(value!, option.value));
      throw this.#misuse(`Expected ${showChoices(option.value)} after ${typed}, found ${show(value)}${hint}`);
    }
    if (option.value && !option.repeats && this.has(name)) throw this.#misuse(`Expected ${typed} only once`);
    this.#values.set(name, [...this.all(name), value ?? ""]);
  }

  #misuse(problem: string): Failure {
    return new Failure(`${problem}; see "flatrec ${this.#command.name} --help"`);
  }
}

const FILE_HELP = 'FILE may be "-" for standard input, end in .gz or .zip, or be an .xlsx workbook.';

export function commandHelp(command: Command): string {
  const describe = (name: OptionName) => {
    const { value = "", short, help } = optionOf(command, name);
    const lines = wrap(help, 50).join(`\n${" ".repeat(30)}`);
    const usage = `  ${short ? `-${short},` : "   "} --${name} ${[value].flat().join("|")}`;
    return `${usage.length < 29 ? usage.padEnd(30) : `${usage}\n${" ".repeat(30)}`}${lines}`;
  };
  const { operand = { name: command.takesSeveral ? "FILE..." : "FILE", help: FILE_HELP } } = command;
  return [
    `${command.summary}.`,
    `\nUsage: flatrec ${`${command.name} ${operand.name}`.trim()} [options]`,
    `\n${operand.help}`,
    "\nOptions:",
    ...[...command.options, "help" as const].map(describe),
    ...command.takesNothing ? [] : [
      "\nFor data dictionaries:",
      ...DICTIONARY_OPTIONS.map(describe),
      "\nFor copybooks (.cpy, .cob, .cbl):",
      ...COPYBOOK_OPTIONS.map(describe),
    ],
    "\nExamples:",
    ...command.examples.map((example) => `  ${example}`),
    "",
  ].join("\n");
}
