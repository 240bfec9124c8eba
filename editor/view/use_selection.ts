// Which record type and field are selected, and what follows from that.

import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { columnsOf, untypedColumns } from "../model/columns.ts";
import { coverageOf, entriesOf, keyOf } from "../model/entries.ts";
import type { Target } from "../model/references.ts";
import { type Page, typesFound } from "../model/page.ts";
import { type Spec, typesOf } from "../model/spec.ts";
import type { Viewing } from "./context.ts";

export interface LineTarget {
  line: number;
  field: string | undefined;
}

type Selection = Omit<Viewing, "page" | "target" | "goTo" | "reveal"> & { selectField(target: Target): void };

/** `arrived` is the line that was asked for, once the page has it. */
export function useSelection(spec: Spec, page: Page | undefined, arrived: LineTarget | undefined): Selection {
  const types = typesOf(spec);
  // By index, so that they stay selected while their names are typed.
  const [chosen, setChosen] = useState<{ type?: string; typeIndex?: number; index: number }>({ index: 0 });
  const isRenamed = !!page && chosen.typeIndex !== undefined && types.length === typesOf(page.spec).length;
  const found = page ? typesFound(page).filter((type) => types.includes(type)) : [];
  const type = types.find((one) => one === chosen.type) ?? (isRenamed ? types[chosen.typeIndex!] : undefined) ??
    found[0] ?? types[0]!;
  const entries = useMemo(() => entriesOf(spec, type), [spec, type]);
  const coverage = useMemo(() => coverageOf(spec, type), [spec, type]);
  const isUntyped = !spec.fields && !spec.records;
  const columns = useMemo(
    () => isUntyped ? untypedColumns(page?.lines.map(({ row }) => row) ?? []) : columnsOf(entries),
    [entries, isUntyped && page],
  );
  const choose = (type: string, index: number) =>
    setChosen({ type, typeIndex: types.indexOf(type), index: Math.max(index, 0) });

  useLayoutEffect(() => {
    const lines = page?.lines.filter(({ number, lastNumber }) =>
      arrived && number <= arrived.line && arrived.line <= lastNumber
    );
    const line = lines?.find(({ problems }) => problems.length > 0) ?? lines?.[0];
    if (line?.type === undefined || !types.includes(line.type)) return;
    const field = (arrived!.field ?? line.problems[0]?.field)?.replace(/\[\d*\]/g, "");
    const index = entriesOf(spec, line.type).findIndex(({ names }) => names.join(".") === field);
    if (index >= 0 || line.type !== type) choose(line.type, index);
  }, [arrived]);

  return {
    spec,
    type,
    entries,
    columns,
    coverage,
    selected: entries[Math.min(chosen.index, entries.length - 1)],
    select: (index) => choose(type, index),
    selectType: (next) => next === type ? choose(type, chosen.index) : choose(next, 0),
    selectField: ({ type, names }) =>
      choose(type, entriesOf(spec, type).findIndex((one) => keyOf(one.names) === keyOf(names))),
  };
}
