// One reader's way to the records of one type: generated code where it can, the offset table otherwise.

import { asFault, type Fault } from "../spec/errors.ts";
import type { RecordType, Shape, Values } from "../structure/record_type.ts";
import { type Builder, canBuild, isFlat } from "../fast/read/record_code.ts";
import type { ColumnSink } from "./columns.ts";
import type { Decoder } from "./decoder.ts";
import { canGenerate } from "../fast/code.ts";
import { selectFrom, type Selection } from "./selection.ts";
import type { SlotReader } from "./slot_reader.ts";

/** Generated functions are kept with their type, so that a second file starts warm. */
const builders = new WeakMap<RecordType, Map<string, unknown>>();
const MOST_VARIANTS = 32;

/** A format's ways to make a builder. */
export interface BuilderMaker<Raw> {
  /** Tells apart the ways in which generated code may differ for one type. */
  readonly variant: string;
  generate(shape: Shape, intoColumns: boolean): Builder<Raw> | undefined;
  /** For a flat shape. */
  withoutCode(shape: Shape): Builder<Raw>;
}

export class TypeReader<Raw> implements Selection {
  readonly type: RecordType;
  readonly shape: Shape;
  readonly visible: Shape;
  readonly finish: Selection["finish"];
  readonly build: Builder<Raw> | undefined;
  /** Set if `build` puts its values there. */
  readonly sink: ColumnSink | undefined;
  /** What `build` gives is the finished row. */
  readonly direct: boolean;
  readonly #variant: string | false;

  constructor(type: RecordType, decoder: Decoder, maker: BuilderMaker<Raw>) {
    const { plan, options, columns, emitter } = decoder;
    ({ shape: this.shape, visible: this.visible, finish: this.finish } = selectFrom(type, plan, options));
    this.type = type;
    this.direct = !this.finish && !emitter.checker && !plan.tagged;
    columns?.shapeAs(this.visible);
    this.#variant = options.jit !== false && canBuild(this.shape) && canGenerate() &&
      JSON.stringify(options.select ?? "");
    // Rows before a byte range are read and dropped, which a sink could not do.
    this.sink = this.direct && !decoder.steering ? columns : undefined;
    this.build = this.generated(maker.variant, maker.generate);
    if (!this.build) this.sink = undefined;
    if (isFlat(this.shape)) this.build ??= maker.withoutCode(this.shape);
  }

  /** Undefined where code is not to be generated. */
  generated<Made>(
    variant: string,
    generate: (shape: Shape, intoColumns: boolean) => Made | undefined,
  ): Made | undefined {
    if (!this.#variant) return undefined;
    const known = builders.get(this.type) ?? new Map<string, unknown>();
    builders.set(this.type, known);
    const name = `${variant} ${this.#variant} ${!this.sink}`;
    if (known.size === MOST_VARIANTS) known.clear();
    if (!known.has(name)) known.set(name, generate(this.shape, !!this.sink));
    return known.get(name) as Made | undefined;
  }

  /** The record, or what is wrong with it. */
  read(raw: Raw, table: SlotReader, mayBuild: boolean): Values | Fault {
    try {
      const record = mayBuild && this.build?.(raw, this.sink);
      if (record) return record;
    } catch (caught) {
      asFault(caught);
    }
    try {
      const record = table.read(this.type, this.shape);
      this.sink?.add(record);
      return record;
    } catch (caught) {
      return asFault(caught);
    }
  }
}
