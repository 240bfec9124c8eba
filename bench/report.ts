// Tables in Markdown, and a chart in SVG.

import { TABLE_NAMES } from "./tables.ts";

/** Times in milliseconds, by runtime and then by contender. */
export type Results = Map<string, Map<string, number>>;

type Headline = [work: string, ours: string, theirs: string];

function forEachTable(work: string, ours: string, theirs: string): Headline[] {
  return Object.values(TABLE_NAMES).map((name) => [`${work}, ${name}`, `${ours}, ${name}`, `${theirs}, ${name}`]);
}

export const HEADLINES: Headline[] = [
  [
    "Fixed-width `readBatches`",
    "flatrec readBatches",
    "@evologi/fixed-width Parser.write",
  ],
  [
    "Fixed-width `for await`",
    "flatrec for await",
    "@evologi/fixed-width for await",
  ],
  [
    "Fixed-width with `jit: false`",
    "flatrec jit: false",
    "@evologi/fixed-width Parser.write",
  ],
  ["CSV `readBatches`", "flatrec CSV readBatches", "uDSV typedObjs"],
  ["Quoted CSV", "flatrec quoted CSV", "uDSV quoted CSV"],
  ["`./mini`, fixed-width", "flatrec/mini", "@evologi/fixed-width Parser.write"],
  ["`./mini`, CSV", "flatrec/mini CSV", "PapaParse"],
  ["`importRows` with a Zod schema", "flatrec importRows with Zod", "PapaParse with Zod"],
  ["Fixed-width `write`", "flatrec write", "@evologi/fixed-width write"],
  ...forEachTable("Untyped `parse`", "flatrec parse", "uDSV stringObjs"),
  ["Untyped `parse` of the survey, first call", "flatrec parse, first call", "uDSV stringObjs, first call"],
  ...forEachTable("Untyped `readBatches`", "flatrec readBatches", "uDSV chunk"),
  ...forEachTable("CSV `stringify`", "flatrec stringify", "d3-dsv csvFormat"),
  ["CSV `stringify`, typed", "flatrec stringify, typed", "d3-dsv csvFormat, typed"],
  ["`write` with record types and totals", "flatrec write with types and totals", "flatrec write"],
  ["`write` of NACHA", "flatrec write NACHA", "flatrec write"],
  ["`FixedLengthIterator`", "FixedLengthIterator", "flatrec read of its fixed-length spec"],
  ["`CsvIterator`", "CsvIterator", "flatrec read of its CSV spec"],
  ["`FixedWidthParser`", "FixedWidthParser", "flatrec read of its mapper"],
];

export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

/** By speed for each byte, since a few rows compare two files. */
export function ratioTable(results: Results, bytesOf: (name: string) => number): string {
  const ratio = (times: Map<string, number>, ours: string, theirs: string) =>
    times.has(ours) && times.has(theirs)
      ? times.get(theirs)! / bytesOf(theirs) / (times.get(ours)! / bytesOf(ours))
      : NaN;
  const rows = HEADLINES.map(([work, ours, theirs]) => [
    work,
    theirs,
    ...[...results.values()].map((times) => `${ratio(times, ours, theirs).toFixed(2)}×`),
  ]);
  return table(
    ["Work", "Against", ...results.keys()],
    rows.filter((cells) => !cells.includes("NaN×")),
  );
}

export function timeTable(
  results: Results,
  names: string[],
  bytesOf: (name: string) => number,
): string {
  const cellsOf = (name: string, milliseconds?: number) =>
    milliseconds
      ? [
        milliseconds.toFixed(0),
        (bytesOf(name) / milliseconds / 1000).toFixed(0),
      ]
      : ["", ""];
  return table(
    [
      "Contender",
      ...[...results.keys()].flatMap((runtime) => [`${runtime}, ms`, "MB/s"]),
    ],
    names.map((
      name,
    ) => [
      name,
      ...[...results.values()].flatMap((times) => cellsOf(name, times.get(name))),
    ]),
  );
}

/** A bar of MB/s for each contender, in titled groups. */
export function chart(
  title: string,
  groups: [title: string, bars: [name: string, speed: number][]][],
): string {
  const [labelWidth, barWidth, rowHeight] = [290, 400, 22];
  const fastest = Math.max(
    ...groups.flatMap(([, bars]) => bars.map(([, speed]) => speed)),
  );
  let y = rowHeight;
  const text = (x: number, words: string, style = "") => `<text x="${x}" y="${y}" ${style}>${words}</text>`;
  const shapes = [text(12, title, 'font-size="15" font-weight="bold"')];
  for (const [heading, bars] of groups) {
    y += rowHeight * 1.5;
    shapes.push(text(12, heading, 'font-weight="bold"'));
    for (const [name, speed] of bars.toSorted((a, b) => b[1] - a[1])) {
      y += rowHeight;
      const width = Math.round(speed / fastest * barWidth);
      const fill = name.startsWith("flatrec") ? "#1f6feb" : "#9aa4af";
      shapes.push(
        text(labelWidth - 8, name, 'text-anchor="end"'),
        `<rect x="${labelWidth}" y="${y - 13}" width="${width}" height="16" fill="${fill}" />`,
        text(labelWidth + width + 6, speed.toFixed(0)),
      );
    }
  }
  const size = `width="${labelWidth + barWidth + 50}" height="${y + rowHeight}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">
  <rect ${size} fill="#fff" />
  ${shapes.join("\n  ")}
</svg>
`;
}
