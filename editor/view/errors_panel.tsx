// Errors and warnings by field and reason: those of the whole file once it is checked, or else of the lines shown.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Page } from "../model/page.ts";
import { type Group, Groups } from "../model/problems.ts";
import { type CsvStyle, errorListSaver, rejectsSaver } from "../model/savers.ts";
import type { FileCheck } from "../model/whole_file.ts";
import { counted, grouped, visible } from "../model/words.ts";
import { AdviceButtons } from "./advice.tsx";
import { Button } from "./buttons.tsx";
import { useEditing, useViewing } from "./context.ts";
import { useTicks } from "./hooks.ts";
import type { WholeFile } from "./use_whole_file.ts";

const GROUPS_AT_ONCE = 50;

export function errorsTitle({ file, problems }: Page, check: FileCheck | undefined): string {
  const inLines = (isWarning: boolean) =>
    file.name ? new Set(problems.filter((one) => !!one.isWarning === isWarning).map(({ line }) => line)).size : 0;
  const [errors, warnings] = check ? [check.tally.errors, check.warnings] : [inLines(false), inLines(true)];
  return `Errors${errors ? ` (${grouped(errors)})` : ""}${warnings ? ` and warnings (${grouped(warnings)})` : ""}`;
}

export function ErrorsPanel({ whole, csvStyle }: { whole: WholeFile; csvStyle: CsvStyle }): VNode {
  const { data } = useEditing();
  const { page, spec } = useViewing();
  const { check, running, start } = whole;
  useTicks(!!running);
  const inLines = useMemo(() => {
    const groups = new Groups();
    if (data) page.problems.forEach((problem) => groups.add(problem));
    return groups;
  }, [page]);
  const groups = (check?.groups ?? inLines).all;
  const [most, setMost] = useState(GROUPS_AT_ONCE);
  // Whoever follows advice from a check wants to see what is left.
  const [checksAgain, setChecksAgain] = useState(false);
  useLayoutEffect(() => {
    if (checksAgain && !running?.saver) start();
    setChecksAgain(false);
  }, [spec]);
  const listed = groups.reduce((sum, { isWarning, lines }) => sum + (isWarning ? 0 : lines.length), 0);
  const canSave = !!data && !running?.saver;
  return (
    <section class="card errors" aria-label="What is wrong" tabIndex={-1}>
      <header>
        <p>
          {check
            ? `In the file: ${groups.length === 0 ? "none" : counted(groups.length, "kind")}${
              running ? " so far" : ""
            }.`
            : "Only those of the lines above, until the whole file is checked."}
          {check && listed > check.tally.errors && " A record with several errors counts once in the total."}
          {!!check?.tally.followers && " Some checks that depend on a bad record will be made once it is fixed."}
        </p>
        <Button onClick={canSave && (() => start(errorListSaver(csvStyle)))}>Save the list of errors</Button>
        <Button title="As flatrec read --rejects writes them" onClick={canSave && (() => start(rejectsSaver()))}>
          Save the rejects
        </Button>
      </header>
      <div class="scroller">
        {groups.slice(0, most).map((group) => (
          <GroupItem
            key={`${group.isWarning} ${group.field} ${group.reason}`}
            group={group}
            onSet={check && (() => setChecksAgain(true))}
          />
        ))}
        {groups.length > most && (
          <Button class="more" onClick={() => setMost(most + GROUPS_AT_ONCE)}>{groups.length - most} more kinds</Button>
        )}
      </div>
    </section>
  );
}

function GroupItem({ group, onSet }: { group: Group; onSet: (() => void) | undefined }): VNode {
  const { page, goTo } = useViewing();
  const { field, reason, isWarning, lines, examples, advice } = group;
  const [wanted, setAt] = useState(0);
  const at = Math.min(wanted, lines.length);
  const show = (n: number) =>
    n >= 1 && n <= lines.length && (() => {
      setAt(n);
      goTo(lines[n - 1]!, field);
    });
  return (
    <article class={isWarning ? "warning" : ""}>
      <h3>
        <strong>{counted(lines.length, isWarning ? "warning" : "error")}</strong>
        {field === undefined ? " " : (
          <>
            {" in "}
            <b>{visible(field)}</b>
            {" "}
          </>
        )}
        <code>{reason}</code>
      </h3>
      {examples.map(({ line, words }, n) => (
        <p key={n}>
          <Button class="link" onClick={show(n + 1)}>at {page.hasLines ? "line" : "record"} {line}</Button>{" "}
          {visible(words)}
        </p>
      ))}
      <div class="buttons">
        {lines.length > examples.length && (
          <>
            <Button onClick={show(at - 1)}>Show previous</Button>
            <Button onClick={show(at + 1)}>Show next</Button>
            <Button onClick={show(lines.length)}>Show last</Button>
            {at > 0 && <span role="status">{grouped(at)} of {grouped(lines.length)}</span>}
          </>
        )}
        <AdviceButtons advice={advice} onSet={onSet} />
      </div>
    </article>
  );
}
