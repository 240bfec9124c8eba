// `write --type`: the records that go around rows of one type. Those before come from `--head`, those after from `order`.

import type { Plan } from "../../layout/plan.ts";
import { isObject, suggestion } from "../../layout/keys.ts";
import { chosenTables } from "../../print/table.ts";
import type { State } from "../../structure/order.ts";
import type { RecordType } from "../../structure/record_type.ts";
import { show, showChoices } from "../../text/show.ts";
import { asFailure, BAD_DATA, Failure, showPath } from "../failure.ts";
import { Input } from "../files/input.ts";
import type { Arguments } from "../options.ts";
import { type InputRow, jsonLinesRows } from "./json_rows.ts";
import { placeColumns } from "../../tables/table.ts";

export class Envelope {
  readonly type: string;
  /** The columns that `read --type` adds. */
  readonly places: readonly string[];
  readonly #plan: Plan;
  readonly #type: RecordType;
  readonly #args: Arguments;
  #state: State | undefined;
  /** Items of a JSON array so far. */
  #count = 0;
  /** Rows that were not refused at once. */
  #taken = 0;

  /** Undefined without `--type`. */
  static of(args: Arguments, plan: Plan): Envelope | undefined {
    if (args.has("type")) return new Envelope(args, plan);
    if (args.has("head")) {
      throw new Failure("Cannot use --head without --type, which names the type of the input's rows");
    }
    return undefined;
  }

  private constructor(args: Arguments, plan: Plan) {
    [this.#args, this.#plan, this.type] = [args, plan, args.text("type")!];
    this.places = placeColumns(chosenTables(plan, { type: this.type })[0]!);
    this.#type = plan.types.find(({ name }) => name === this.type)!;
    this.#state = plan.order?.states[0];
    if (args.text("head") === "-" && args.file === "-") throw new Failure('Cannot use "-" as both FILE and --head');
  }

  /** Throws a Failure unless a row may follow them. */
  async head(): Promise<InputRow[]> {
    const path = this.#args.text("head");
    const rows: InputRow[] = [];
    if (path !== undefined) {
      const input = new Input(path);
      const intake = { plan: this.#plan, encoding: undefined, refusesSlips: this.#args.has("strict"), options: {} };
      try {
        for await (const row of jsonLinesRows({ ...intake, chunks: input.chunks(), isAlwaysJson: true })) {
          if (row.refusal) throw row.refusal;
          const type = this.#typeOf(row);
          this.#demand(type, `at line ${row.line}`);
          this.#state = this.#state?.moves[type.index]?.to;
          rows.push({ ...row, origin: { words: `at line ${row.line} of ${showPath(path)}`, isEssential: true } });
        }
      } catch (thrown) {
        const failure = asFailure(thrown);
        throw failure ? new Failure(`--head ${showPath(path)}: ${failure.message}`, failure.exitCode) : thrown;
      } finally {
        input.close();
      }
    }
    this.#demand(this.#type, path === undefined ? "without --head" : `after --head ${showPath(path)}`);
    return rows;
  }

  /** A row of the input, as a record of the type. */
  wrap(input: InputRow): InputRow {
    const of = this.#inputName;
    const origin = input.line === undefined ? { words: `in item ${++this.#count} of ${of}` } : { of };
    if (!input.refusal) this.#step();
    return { ...input, row: { type: this.type, record: input.row }, origin };
  }

  /** The fewest records that end the file, with all their fields left to the writer. */
  tail(): InputRow[] {
    const start = this.#state;
    if (!start || start.accepting) return [];
    // Even without rows, the records that close this type's group are meant.
    const from = this.#taken === 0 ? start.moves[this.#type.index]!.to : start;
    const types = this.#shortestWay(from, ({ accepting }) => accepting) ?? [];
    if (this.#taken === 0 && !start.moves[this.#plan.types.findIndex(({ name }) => name === types[0])]) {
      const problem = `found no good row in ${this.#inputName}, and the layout's order needs one`;
      throw new Failure(`Cannot write a file without ${show(this.type)} records: ${problem}`, BAD_DATA);
    }
    const origin = { words: "that follows the rows", isEssential: true, isFilledIn: true };
    return types.map((type) => ({ row: { type, record: {} }, line: undefined, text: "", origin }));
  }

  get #inputName(): string {
    return this.#args.file === "-" ? "standard input" : showPath(this.#args.file);
  }

  #step(): void {
    this.#taken++;
    this.#state = this.#state?.moves[this.#type.index]?.to ?? this.#state;
  }

  #typeOf({ row, line }: InputRow): RecordType {
    const name = isObject(row) ? row.type : undefined;
    const type = this.#plan.types.find((type) => type.name === name);
    if (type) return type;
    const names = this.#plan.types.map(({ name }) => name!);
    if (typeof name === "string") {
      throw new Failure(`Cannot find the record type ${show(name)} of line ${line}${suggestion(name, names)}`);
    }
    throw new Failure(`Expected {"type": …, "record": {…}} at line ${line}, as "flatrec read" prints it`);
  }

  #demand({ name, index }: RecordType, place: string): void {
    if (!this.#state || this.#state.moves[index]) return;
    const missing = this.#shortestWay(this.#state, ({ moves }) => !!moves[index]);
    const problem = missing
      ? `${showChoices(missing, "and")} must come before it; --head takes a line for each, such as ` +
        `{"type": ${show(missing[0])}, "record": {…}}`
      : "the layout's order has no place for it there; --head takes only the records before the rows";
    throw new Failure(`Cannot write ${show(name)} ${place}: ${problem}`);
  }

  /** The names of the fewest records that lead to such a state. */
  #shortestWay(from: State, isGoal: (state: State) => boolean): string[] | undefined {
    const ways = new Map<State, string[]>([[from, []]]);
    for (const [state, way] of ways) {
      if (isGoal(state)) return way;
      state.moves.forEach((move, index) => {
        if (move && !ways.has(move.to)) ways.set(move.to, [...way, this.#plan.types[index]!.name!]);
      });
    }
  }
}
