// The keys that describe the file as a whole.

import type { VNode } from "preact";
import { LAYOUT_LABELS } from "../model/keys.ts";
import { setFormat, setKey } from "../model/settings.ts";
import { hasHeader, type Spec, valueAt } from "../model/spec.ts";
import { useEditing } from "./context.ts";
import { Choice, Count, type Options, Text, Tick } from "./controls.tsx";
import { namesOf, OtherKeys } from "./other_keys.tsx";

const FORMATS: Options = [["fixed", "Fixed-width"], ["csv", "CSV"]];
const ENCODINGS = ["utf-8", "windows-1252", "windows-1250", "windows-1251", "shift_jis", "cp037", "cp500", "cp1047"];
const DELIMITERS: Options = [["", "Detect"], [",", "Comma"], [";", "Semicolon"], ["\t", "Tab"], ["|", "Bar"], [
  " ",
  "Space",
]];
const QUOTES: Options = [['"', "Double"], ["'", "Single"], ["", "None"]];
const FRAMINGS: Options = [["lines", "Lines"], ["fixed", "No line ends"], ["auto", "Either"], [
  "rdw",
  "With descriptors",
]];

export function Settings(): VNode {
  const { draft, draft: { spec }, data } = useEditing();
  const control = (name: keyof typeof LAYOUT_LABELS) => ({
    name,
    label: LAYOUT_LABELS[name],
    edit: (value: unknown) => setKey(draft, data, [name], value === "" && name !== "quote" ? undefined : value),
  });
  const count = (name: "skipLines" | "skipTrailingLines" | "length") => ({
    ...control(name),
    value: spec[name] as number,
  });
  const isCsv = spec.format === "csv";
  const hasLines = spec.framing !== "fixed" && spec.framing !== "rdw";
  const controls = [
    <Choice
      key="format"
      {...control("format")}
      value={spec.format}
      options={FORMATS}
      mayBreak
      edit={(format) => setFormat(draft, data, format as Spec["format"])}
    />,
    <Text
      key="encoding"
      {...control("encoding")}
      value={spec.encoding ?? ""}
      placeholder="utf-8"
      suggestions={ENCODINGS}
    />,
    (hasLines || "skipLines" in spec) && <Count key="skip" {...count("skipLines")} placeholder="0" />,
    (hasLines || "skipTrailingLines" in spec) && <Count key="footer" {...count("skipTrailingLines")} placeholder="0" />,
    isCsv && (
      <Choice
        key="delimiter"
        {...control("delimiter")}
        value={`${spec.delimiter ?? ""}`}
        options={DELIMITERS}
        mayBreak
      />
    ),
    isCsv && <Choice key="quote" {...control("quote")} value={`${spec.quote ?? '"'}`} options={QUOTES} mayBreak />,
    isCsv && !Array.isArray(spec.header) && (
      <Tick key="header" {...control("header")} value={hasHeader(spec)} mayBreak />
    ),
    !isCsv && (
      <Choice key="framing" {...control("framing")} value={`${spec.framing ?? "lines"}`} options={FRAMINGS} mayBreak />
    ),
    !isCsv && <Count key="length" {...count("length")} least={1} placeholder="to fit" />,
    spec.framing === "rdw" && (
      <Tick
        key="rdw"
        label="A length counts its descriptor"
        value={valueAt(spec.rdw, ["includesHeader"]) !== false}
        edit={(includes) => setKey(draft, data, ["rdw", "includesHeader"], includes)}
      />
    ),
  ];
  return (
    <div class="settings" tabIndex={-1}>
      <div class="controls">{controls}</div>
      <OtherKeys label="Also set" path={[]} except={[...namesOf(controls), "fields", "records", "$schema"]} />
    </div>
  );
}
