// SPSS syntax: the command that reads the file, and those that describe its variables.

import { Draft } from "../draft.ts";
import { DictionaryError } from "../errors.ts";
import type { Tokens } from "../tokens.ts";
import { Changes } from "./changes.ts";
import { spssCommands, takeCommand } from "./commands.ts";
import { readDataList } from "./data_list.ts";
import { readGetData } from "./get_data.ts";

const MOVES = /^(reread|repeating|loop|define)$/;

export function readSpss(lines: readonly string[]): Draft {
  const draft = new Draft();
  draft.pointIsNull = draft.readsCutNumbers = true;
  draft.keys = { unit: "byte" };
  const commands = [...spssCommands(lines)];
  readPositions(commands, draft);
  const changes = new Changes(draft);
  for (const tokens of commands) changes.take(tokens);
  changes.finish();
  return draft;
}

function readPositions(commands: readonly Tokens[], draft: Draft): void {
  let key: { start: number; width: number } | undefined;
  let awaitsFields = true;
  let justRead = false;
  for (const tokens of commands) {
    const { line } = tokens;
    // A stray period has cut the list of fields in two.
    if (justRead && tokens.isAtName && /^\d+ -$/.test(`${tokens.peek(1)} ${tokens.peek(2)}`)) {
      throw new DictionaryError(line, "found fields after the period that ends DATA LIST");
    }
    if (MOVES.test(tokens.peek()) && (awaitsFields || /^re/.test(tokens.peek()))) throw tokens.unexpected("DATA LIST");
    justRead = takeCommand(tokens, /^(data list|get data)$/);
    if (justRead) {
      if (!awaitsFields) throw new DictionaryError(line, "found a second list of fields; keep only one file's");
      (tokens.peek(-1) === "list" ? readDataList : readGetData)(tokens, draft);
      awaitsFields = false;
    } else if (takeCommand(tokens, /^file handle$/)) {
      draft.recordLength = Math.floor(Number(tokens.setting("lrecl"))) || undefined;
    } else if (takeCommand(tokens, /^file type$/)) {
      if (!tokens.skipPast("record")) throw tokens.unexpected("RECORD");
      while (!tokens.isDone && !tokens.isAtInteger) tokens.at++;
      key = tokens.columns();
    } else if (key && takeCommand(tokens, /^record type$/)) {
      draft.newType({ ...key, values: recordCodes(tokens) });
      awaitsFields = true;
    }
  }
}

function recordCodes(tokens: Tokens): string[] {
  const values: string[] = [];
  do {
    values.push(tokens.quoted() ?? `${tokens.integer("the code of a record type")}`);
    tokens.take(",");
  } while (tokens.isAtInteger || tokens.peek() === '"');
  return values;
}
