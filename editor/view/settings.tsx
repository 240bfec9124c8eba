// The keys that describe the file as a whole.

import type { VNode } from "preact";
import { WHOLE_LINES } from "../model/open.ts";
import { type Spec, withKeys } from "../model/spec.ts";
import { Choice, Count, Text, Tick } from "./controls.tsx";

const ENCODINGS = ["utf-8", "windows-1252", "windows-1250", "windows-1251", "shift_jis", "cp037", "cp500", "cp1047"];
const DELIMITERS: [string, string][] = [
  ["", "Detect"],
  [",", "Comma"],
  [";", "Semicolon"],
  ["\t", "Tab"],
  ["|", "Bar"],
  [" ", "Space"],
];
const QUOTES: [string, string][] = [['"', "Double"], ["'", "Single"], ["", "None"]];
const FRAMINGS: [string, string][] = [["lines", "Lines"], ["fixed", "No line ends"], ["auto", "Either"], [
  "rdw",
  "With descriptors",
]];

interface Props {
  spec: Spec;
  onChange(spec: Spec, gesture?: string): void;
  /** For a change after which the file has other columns. */
  onDialect(spec: Spec): void;
}

export function Settings({ spec, onChange, onDialect }: Props): VNode {
  const set = (key: string) => (value: unknown) => onChange(withKeys(spec, { [key]: value || undefined }), key);
  const setDialect = (keys: object) => (spec.records ? onChange : onDialect)(withKeys(spec, keys));
  function setFormat(format: string): void {
    const { encoding, skipLines } = spec;
    if (format === "csv") onDialect(withKeys<Spec>({ format }, { encoding, skipLines }));
    else onChange(withKeys(WHOLE_LINES, { encoding, skipLines }));
  }
  return (
    <div class="controls">
      <Choice
        label="Format"
        value={spec.format}
        onChange={setFormat}
        options={[["fixed", "Fixed-width"], ["csv", "CSV"]]}
      />
      <Text
        label="Encoding"
        value={spec.encoding ?? ""}
        placeholder="utf-8"
        list="encodings"
        onChange={set("encoding")}
      />
      <datalist id="encodings">{ENCODINGS.map((name) => <option key={name} value={name} />)}</datalist>
      <Count label="Lines to skip" value={spec.skipLines as number} placeholder="0" onChange={set("skipLines")} />
      {spec.format === "csv"
        ? (
          <>
            <Choice
              label="Delimiter"
              value={`${spec.delimiter ?? ""}`}
              options={DELIMITERS}
              onChange={(text) => setDialect({ delimiter: text || undefined })}
            />
            <Choice
              label="Quotes"
              value={`${spec.quote ?? '"'}`}
              options={QUOTES}
              onChange={(quote) => onChange({ ...spec, quote })}
            />
            <Tick
              label="Has a header"
              value={(spec.header ?? !spec.records) === true}
              onChange={(header) => setDialect({ header })}
            />
          </>
        )
        : (
          <>
            <Choice label="Records" value={`${spec.framing ?? "lines"}`} options={FRAMINGS} onChange={set("framing")} />
            <Count
              label="Record length"
              least={1}
              value={spec.length as number}
              placeholder="to fit"
              onChange={set("length")}
            />
          </>
        )}
    </div>
  );
}
