// A SAS program: finds the DATA step that reads the file.

import { type Draft, VALUE_LABELS } from "../draft.ts";
import { DictionaryError, NoSuchTable } from "../errors.ts";
import { Tokens } from "../tokens.ts";
import { readDataStep } from "./data_step.ts";
import { Informats } from "./informats.ts";
import { sasStatements } from "./statements.ts";

interface Step {
  name: string;
  statements: Tokens[];
  /** Those that stand for a missing number. */
  letters: string;
  heading?: Tokens;
}

export function readSas(text: string, table: string | undefined): Draft {
  const informats = new Informats();
  // A program may be a bare INPUT statement.
  const steps: Step[] = [{ name: "", statements: [], letters: "" }];
  let isInProcedure = false;
  let hasValueLabels = false;
  /** Of MISSING statements, which hold for all later steps. */
  let letters = "";
  for (const tokens of sasStatements(text)) {
    if (tokens.peek(1) !== "=" && tokens.take("missing")) {
      letters = tokens.all.slice(1).map(({ text }) => text).join("").replace(/[^a-z_]/gi, "");
      steps.at(-1)!.letters = letters;
    } else if (tokens.peek(1) !== "=" && tokens.match(/^(proc|data|run|quit)$/)) {
      isInProcedure = tokens.peek(-1) === "proc";
      steps.push({ name: tokens.all[1]?.text ?? "", statements: [], letters, heading: tokens });
    } else if (!isInProcedure) steps.at(-1)!.statements.push(tokens);
    else if (tokens.take("invalue")) informats.define(tokens);
    else hasValueLabels ||= tokens.take("value");
  }
  const reading = steps.filter((step) => step.statements.some(readsInput));
  if (reading.length === 0) throw new DictionaryError(undefined, "found no INPUT statement");
  const wanted = table?.toLowerCase();
  const chosen = reading.filter(({ name }) => wanted === undefined || `.${name.toLowerCase()}`.endsWith(`.${wanted}`));
  if (chosen.length !== 1) throw new NoSuchTable(reading.map(({ name }) => name), table);
  const step = chosen[0]!;
  const draft = readDataStep(step.statements, informats);
  addSpecialMissing(draft, step.letters);
  if (step.heading?.all.some(({ text }) => /^(where|keep|drop|rename)$/i.test(text))) draft.leaveOut(step.heading);
  if (hasValueLabels) draft.note(VALUE_LABELS);
  for (const { statements } of steps) {
    const source = statements.find((tokens) => /^(set|merge)$/i.test(tokens.all[0]!.text));
    if (source) draft.leaveOut(source);
  }
  return draft;
}

/** `.A` to `.Z` and `._` are missing in any number, and so are the letters that MISSING lists, in either case. */
function addSpecialMissing({ types }: Draft, letters: string): void {
  const listed = [...new Set(letters.toUpperCase() + letters.toLowerCase())].join("");
  for (const variable of types.flatMap((type) => type.variables)) {
    const { kind, width, invalid = [] } = variable;
    if (kind !== "text") {
      variable.invalid = [...invalid, ...width > 1 ? ["^\\.[A-Za-z_]$"] : [], ...listed && [`^[${listed}]$`]];
    }
  }
}

/** INPUT is also a function's name. */
function readsInput({ all }: Tokens): boolean {
  const tokens = new Tokens(all);
  return tokens.skipPast("input") && /^(then|else|\)|)$/.test(tokens.peek(-2));
}
