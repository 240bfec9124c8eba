// One reader's way to the records of one type: generated code where it can, the offset table otherwise.

import { asFault, type Fault } from "../spec/errors.ts";
import type { RecordType, Shape, Values } from "../structure/record_type.ts";
import { type Access, type Builder, canBuild, generateBuilder } from "./builder.ts";
import type { ColumnSink } from "./columns.ts";
import type { Decoder } from "./decoder.ts";
import { canGenerate, Source } from "./generate.ts";
import { selectFrom, type Selection } from "./selection.ts";
import type { SlotReader } from "./slot_reader.ts";

/** Generated functions are kept with their type, so that a second file starts warm. */
const builders = new WeakMap<RecordType, Map<string, unknown>>();
const MOST_VARIANTS = 32;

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

  /** `variant` tells apart the ways in which `access` may differ for one type. */
  constructor(type: RecordType, decoder: Decoder, variant: string, access: (source: Source) => Access) {
    const { plan, options, columns, emitter } = decoder;
    ({ shape: this.shape, visible: this.visible, finish: this.finish } = selectFrom(type, plan, options));
    this.type = type;
    this.direct = !this.finish && !emitter.checker && !plan.tagged;
    columns?.shapeAs(this.visible);
    if (options.jit === false || !canBuild(this.shape) || !canGenerate()) return;

    // Rows before a byte range are read and dropped, which a sink could not do.
    this.sink = this.direct && !decoder.steering ? columns : undefined;
    const known = builders.get(type) ?? new Map<string, unknown>();
    builders.set(type, known);
    const name = JSON.stringify([variant, options.select, !this.sink]);
    if (!known.has(name)) {
      if (known.size === MOST_VARIANTS) known.clear();
      const source = new Source();
      known.set(name, generateBuilder(this.shape, source, access(source), !!this.sink));
    }
    this.build = known.get(name) as Builder<Raw> | undefined;
  }

  /** The record, or what is wrong with it. */
  read(raw: Raw, table: SlotReader, mayBuild: boolean): Values | Fault {
    try {
      if (mayBuild && this.build) return this.build(raw, this.sink);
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
