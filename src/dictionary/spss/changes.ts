// What the commands around DATA LIST do to values. As in SPSS, SET and MISSING VALUES take effect at once, while
// RECODE and COMPUTE wait for the next command that reads the data.

import { addMissing, type Draft, type Missing, VALUE_LABELS, type Variable } from "../draft.ts";
import { assignedBy, scale, takeScaling } from "../recodes.ts";
import { Tokens } from "../tokens.ts";
import { takeCommand } from "./commands.ts";
import { takeValues, takeVariables } from "./lists.ts";
import { Settings } from "./settings.ts";

/** Commands may be shortened to three letters. These read the data, and leave it as it is. */
const PROCEDURE =
  /^(exe\w*|sav\w*|export|lis\w*|fre\w*|des\w*|cro\w*|mea\w*|examine|summarize|reg\w*|cor\w*|oneway|graph|begin)\b/;
/** These change no value and no row. Any command that is not known might. */
const HARMLESS =
  /^(data|get data|file|record|end|else|input|new|dataset|var(i\w*)?|for\w*|print|write|xsave|tit\w*|subt\w*|doc\w*|add doc\w*|dis\w*|show|echo|cache|cd|output|preserve|finish|num\w*|string|weight|split|sysfile|codebook)\b/;

export class Changes {
  readonly #draft: Draft;
  readonly #all: readonly Variable[];
  readonly #settings = new Settings();
  /** By MISSING VALUES. A later declaration replaces an earlier one. */
  readonly #declared = new Map<Variable, readonly Missing[]>();
  readonly #waiting: (() => void)[] = [];
  /** The open DO IF, DO REPEAT, LOOP and DEFINE commands. */
  readonly #blocks: string[] = [];
  #isTemporary = false;
  #isInFileType = false;
  #data: "unknown" | "described" | "read" = "unknown";

  constructor(draft: Draft) {
    this.#draft = draft;
    this.#all = draft.types.flatMap((type) => type.variables);
  }

  take(tokens: Tokens): void {
    tokens.at = 0;
    // Commands in a block may be indented behind a plus.
    tokens.match(/^[-+]$/);
    const { at } = tokens;
    const command = `${tokens.peek()} ${tokens.peek(1)}`;
    const isFollowed = this.#blocks.includes("define") ? false : this.#follow(command, tokens);
    const inside = new Tokens(tokens.all.slice(at));
    if (!isFollowed) this.#draft.leaveOut(inside, this.#targetsOf(inside), this.#isTemporary ? "TEMPORARY" : undefined);
    const opened = /^(do if|do rep|loop\b|define\b)/.exec(command)?.[0];
    if (opened) this.#blocks.push(opened);
    if (/^end (if|rep|loop)/.test(command)) this.#blocks.pop();
    if (new Tokens(tokens.all).skipPast("enddefine")) this.#blocks.length = 0;
  }

  finish(): void {
    this.#run();
    for (const [variable, values] of this.#declared) addMissing(variable, values);
  }

  #follow(command: string, tokens: Tokens): boolean {
    if (/^(data list|get data)$/.test(command) && this.#data === "unknown") this.#data = "described";
    if (/^(file type|end file)$/.test(command)) this.#isInFileType = command === "file type";
    if (takeCommand(tokens, /^var\w* lab/)) this.#takeLabels(tokens);
    else if (takeCommand(tokens, /^(val\w* lab|add val)/)) this.#draft.note(VALUE_LABELS);
    else if (takeCommand(tokens, /^mis\w* val/)) return this.#takeMissing(tokens);
    else if (tokens.take("set")) return this.#data === "read" || this.#settings.take(tokens);
    else if (tokens.match(/^temp(o|or|orary)?$/)) this.#isTemporary = true;
    else if (PROCEDURE.test(command)) this.#run();
    else if (this.#isTemporary || this.#blocks.length > 0) return HARMLESS.test(command);
    else if (tokens.match(/^rec(o|od|ode)?$/)) return this.#takeRecode(tokens);
    else if (tokens.match(/^comp(u|ut|ute)?$/)) return this.#takeCompute(tokens);
    else return HARMLESS.test(command);
    return true;
  }

  #run(): void {
    if (this.#data === "described") {
      this.#settings.applyTo(this.#all, this.#draft);
      this.#data = "read";
    }
    for (const change of this.#waiting.splice(0)) change();
    this.#isTemporary = false;
  }

  #takeLabels(tokens: Tokens): void {
    while (!tokens.isDone) {
      const name = tokens.next();
      let label = tokens.quoted();
      while (label !== undefined && tokens.take("+")) label += tokens.quoted() ?? "";
      if (label !== undefined) this.#draft.label(name, label);
    }
  }

  #takeMissing(tokens: Tokens): boolean {
    if (this.#isTemporary || this.#blocks.includes("do rep")) return false;
    while (!tokens.isDone) {
      if (tokens.take("/") && tokens.isDone) break;
      const { variables, isKnown } = takeVariables(tokens, this.#draft, this.#all);
      const values = tokens.take("(") ? takeValues(tokens) : [];
      if (!isKnown || !tokens.take(")")) return false;
      for (const variable of variables) this.#declared.set(variable, values);
    }
    return true;
  }

  /** Takes `RECODE x (8, 9 = SYSMIS) (MISSING = SYSMIS) (ELSE = COPY)`. */
  #takeRecode(tokens: Tokens): boolean {
    const changes: (() => void)[] = [];
    do {
      const { variables, isKnown } = takeVariables(tokens, this.#draft, this.#all);
      if (!isKnown || this.#areAmbiguous(variables)) return false;
      while (tokens.peek() === "(" && !tokens.take("(", "else", "=", "copy", ")")) {
        tokens.at++;
        const takesDeclared = tokens.take("missing");
        const values = takeValues(tokens);
        if (!tokens.take("=", "sysmis", ")")) return false;
        changes.push(() => variables.forEach((one) => addMissing(one, values)));
        if (takesDeclared) changes.push(() => this.#blankDeclared(variables));
      }
    } while (tokens.take("/") && !tokens.isDone);
    if (tokens.isDone) changes.forEach((change) => this.#waiting.push(change));
    return tokens.isDone;
  }

  /** Takes `COMPUTE x = x / 100`. Arithmetic on a declared missing value gives no value. */
  #takeCompute(tokens: Tokens): boolean {
    const scaling = takeScaling(tokens, this.#draft);
    if (!scaling || this.#areAmbiguous(scaling.variables)) return false;
    this.#waiting.push(() => this.#blankDeclared(scaling.variables), () => scale(scaling));
    return true;
  }

  #blankDeclared(variables: readonly Variable[]): void {
    for (const variable of variables) addMissing(variable, this.#declared.get(variable) ?? []);
  }

  /** Inside FILE TYPE a change holds for one record type, and a name may be in several. */
  #areAmbiguous(variables: readonly Variable[]): boolean {
    return this.#isInFileType && variables.some(({ name }) => this.#draft.named(name).length > 1);
  }

  /** The variables of the file that a command which is not followed would change. */
  #targetsOf(tokens: Tokens): Variable[] {
    if (!/^(rec|mis)/.test(tokens.peek())) {
      return /^(comp|if$|cou)/.test(tokens.peek()) ? assignedBy(tokens, this.#draft) : [];
    }
    const targets = new Set<Variable>();
    for (tokens.at = tokens.peek().startsWith("mis") ? 2 : 1; !tokens.isDone;) {
      const { at } = tokens;
      let { variables } = takeVariables(tokens, this.#draft, this.#all);
      while (tokens.take("(")) tokens.skipPast(")");
      if (tokens.take("into")) variables = takeVariables(tokens, this.#draft, this.#all).variables;
      variables.forEach((variable) => targets.add(variable));
      if (tokens.at === at) tokens.at++;
    }
    return [...targets];
  }
}
