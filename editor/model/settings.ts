// Changes to the keys of the file as a whole.

import { withOptions } from "./copybook.ts";
import type { Change, Draft, DraftChange } from "./draft.ts";
import { followingHeader, withHeaderFields } from "./header.ts";
import type { DataFile } from "./sample.ts";
import { isEmpty, type Path, Refusal, type Spec, withKeys, withValue } from "./spec.ts";

/** What else a copybook gives depends on these. */
const COPYBOOK_KEYS = /^(encoding|framing|rdw)$/;
const HEADER_KEYS = /^(encoding|skipLines|delimiter|quote|header|comment|eol|escape|skipPattern|mergeDelimiters)$/;

/** Sets any key of the spec, or removes it, with all that has to follow. */
export function setKey(draft: Draft, data: DataFile | undefined, path: Path, value: unknown): Change {
  const { spec, copybook } = draft;
  const key = `${path[0]}`;
  const next = withValue(spec, path, value);
  if (copybook?.made && COPYBOOK_KEYS.test(key)) {
    const rdw = next.framing === "rdw" ? next.rdw : undefined;
    return withOptions(
      { ...draft, spec: withKeys(next, { rdw }) },
      withKeys(copybook.options, { [key]: next[key], rdw }),
    );
  }
  return HEADER_KEYS.test(key) ? followingHeader(draft, next, data) : next;
}

/** A layout without fields, which reads the file's lines as the spec does. */
export function emptySpec(format: Spec["format"], like?: Spec): Spec {
  const framing = format === like?.format && format === "fixed" && { unit: like.unit, framing: like.framing };
  const length = framing && framing.framing && like.length;
  return withKeys<Spec>({ format }, { encoding: like?.encoding, ...framing, length: length || undefined, fields: {} });
}

/** The layout in the old format is set aside, and comes back with that format. */
export function setFormat(
  { spec, otherFormat, isGuess }: Draft,
  data: DataFile | undefined,
  format: Spec["format"],
): DraftChange {
  if (format === spec.format) return { spec };
  const kept = isGuess || isEmpty(spec) ? undefined : "The layout so far is kept: set Format back to return to it.";
  const aside = { otherFormat: spec, copybook: undefined, notes: [], remark: kept };
  if (otherFormat?.format === format) return { ...aside, spec: otherFormat, remark: undefined };
  const empty = emptySpec(format, spec);
  try {
    const fresh = format === "csv" && data ? withHeaderFields(data, empty) : empty;
    return { ...aside, spec: fresh, guessedFields: fresh.fields };
  } catch (thrown) {
    if (thrown instanceof Refusal) return { ...aside, spec: empty };
    throw thrown;
  }
}
