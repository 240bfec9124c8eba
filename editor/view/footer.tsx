// Checks the whole file, saves the layout or the rows, and says what has happened.

import type { VNode } from "preact";
import type { LayoutSpec } from "../../mod.ts";
import { specAsJson, specAsTypeScript } from "../../src/spec/spec_text.ts";
import { download, stemOf } from "../model/download.ts";
import { csvSaver, type CsvStyle, jsonLinesSaver, type Saver } from "../model/savers.ts";
import { faultOf, isSame, layoutOf, messageOf } from "../model/spec.ts";
import { Button } from "./buttons.tsx";
import { useEditing } from "./context.ts";
import { Select } from "./controls.tsx";
import { useTicks } from "./hooks.ts";
import type { WholeFile } from "./use_whole_file.ts";

const CSV_STYLES: Record<string, CsvStyle> = {
  "for programs": {},
  "for Excel": { bom: true },
  "for Excel, as 1,50;": { bom: true, delimiter: ";", decimalComma: true },
};

interface Props {
  whole: WholeFile;
  notice: string;
  isBusy: boolean;
  csvStyle: CsvStyle;
  onCsvStyle(style: CsvStyle): void;
}

export function Footer(
  { whole: { running, outcome, start, stop }, notice, isBusy, csvStyle, onCsvStyle }: Props,
): VNode {
  const { draft: { spec }, data, say } = useEditing();
  useTicks(!!running);
  const canRead = !!data && !running?.saver;

  function save(write: (spec: LayoutSpec) => void): void {
    try {
      const layout = layoutOf(spec);
      if (!layout) throw faultOf(spec);
      say("");
      write(layout.spec);
    } catch (thrown) {
      say(`Not saved. ${messageOf(thrown)}`);
    }
  }
  const saveLayout = (extension: string, print: (spec: LayoutSpec) => string) => () =>
    save((spec) => download(`${stemOf(data?.file)}.layout.${extension}`, print(spec)));
  const saveRows = (saver: (spec: LayoutSpec) => Saver) => canRead && (() => save((spec) => start(saver(spec))));
  return (
    <footer inert={isBusy}>
      <p class="notice" role="status">{notice}</p>
      <div class="buttons">
        <Button class="check" onClick={running ? stop : canRead && (() => start())}>
          {running ? "Stop" : "Check the whole file"}
        </Button>
        <div class="outcome">
          {running && <progress aria-label="Progress" max={running.file.size} value={running.check.bytesRead} />}
          {running && !outcome && <p aria-hidden="true">{running.check.figures}</p>}
          <p role="status">{outcome}</p>
        </div>
        <Button class="primary" onClick={saveLayout("json", specAsJson)}>Save layout as JSON</Button>
        <Button onClick={saveLayout("ts", (spec) => specAsTypeScript(spec, [], "flatrec"))}>Save as TypeScript</Button>
        <Button onClick={saveRows(jsonLinesSaver)}>Save as JSON Lines</Button>
        <Button onClick={saveRows((spec) => csvSaver(spec, csvStyle))}>Save rows as CSV</Button>
        <Select
          isCell
          label="Kind of CSV"
          value={Object.keys(CSV_STYLES).find((name) => isSame(CSV_STYLES[name], csvStyle))!}
          options={Object.keys(CSV_STYLES).map((name) => [name, name])}
          onChange={(name) => onCsvStyle(CSV_STYLES[name]!)}
        />
      </div>
    </footer>
  );
}
