// What keeps the file from being read, and what the page has to ask.

import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { likelyFormat, readySpec } from "../model/guess.ts";
import { hasPlainColumns, withHeaderFields } from "../model/header.ts";
import { mistakeIn } from "../model/spec.ts";
import { AdviceButtons } from "./advice.tsx";
import { Button } from "./buttons.tsx";
import { useEditing, useViewing } from "./context.ts";
import { CopybookQuestion } from "./copybook_panel.tsx";

export function Alerts({ problem, onCopybook }: { problem: string | undefined; onCopybook(): void }): VNode {
  const { draft, draft: { spec }, data, act } = useEditing();
  const { page } = useViewing();
  const mistake = useMemo(() => mistakeIn(spec), [spec]);
  const [likely, setLikely] = useState<string>();
  // Trying each format takes a moment, so the columns show first.
  const isGuessShown = draft.isGuess && page.spec === spec;
  useEffect(() => setLikely(isGuessShown && data ? likelyFormat(data) : undefined), [isGuessShown, data]);
  const [failure, ...others] = data && !mistake ? page.failure ?? [] : [];
  const lacksColumn = failure?.reason === "missing-column" && hasPlainColumns(spec);
  return (
    <div class="alerts" tabIndex={-1}>
      {problem && <p class="alert" role="alert">{problem}</p>}
      {mistake && (
        <div class="alert">
          <p role="alert">{mistake.message}</p>
          <AdviceButtons advice={[{ path: mistake.path }]} />
        </div>
      )}
      {failure && (
        <div class="alert">
          <p role="alert">
            Reading stops at {page.hasLines ? "line" : "record"} {failure.line}: {failure.words}
            {others.length > 0 && ` (and ${others.length} more)`}
          </p>
          <AdviceButtons advice={failure.advice} />
          {lacksColumn && (
            <Button class="advice" onClick={() => act(() => withHeaderFields(data!, spec))}>
              Take the fields from this header
            </Button>
          )}
        </div>
      )}
      {isGuessShown && likely && (
        <div class="offer">
          <p>This file looks like {likely}, whose fields, rules and totals are built in.</p>
          <Button class="primary" onClick={() => act(() => ({ spec: readySpec(likely), notes: [] }))}>
            Read it as {likely}
          </Button>
        </div>
      )}
      {draft.copybook && <CopybookQuestion onMore={onCopybook} />}
    </div>
  );
}
