// A user's program, written against this release. It must go on compiling, and printing program.txt.

import {
  byteRange,
  type ColumnBatch,
  defineLayout,
  type Infer,
  type InferInput,
  type Layout,
  LayoutError,
  type LayoutLike,
  type LayoutSpec,
  parse,
  ParseStream,
  patch,
  read,
  readBatches,
  readColumns,
  type Reader,
  readGroups,
  type ReadWarning,
  RecordError,
  type RecordErrorCode,
  type Rows,
  type Rule,
  type StandardSchema,
  stringify,
  StringifyStream,
  type WarningCode,
  write,
} from "../../../mod.ts";
import { type CopybookOptions, fromCopybook } from "../../../src/cobol/mod.ts";
import { fromDictionary, type ImportedDictionary } from "../../../src/dictionary/mod.ts";
import { readFile, writeFile } from "../../../src/files/mod.ts";
import { aba, bai2, cfonb120, nacha, nem12, zengin } from "../../../src/formats/mod.ts";
import { infer, type Inference } from "../../../src/infer/mod.ts";
import { type ArrowOptions, toArrow } from "../../../src/tables/arrow.ts";
import { toParquet } from "../../../src/tables/parquet.ts";

const print = (label: string, ...values: unknown[]): void => console.log(label, JSON.stringify(values));
const beside = (name: string): URL => new URL(name, import.meta.url);

const limit: Rule = { field: "qty", max: 100, warning: true };
const stock = defineLayout({
  format: "csv",
  multiline: false,
  rules: [limit],
  fields: {
    item: { aliases: ["Artikel"], required: true },
    qty: { type: "int" },
    price: { type: "decimal", optional: true },
    size: { values: ["S", "L"], mayBeAbsent: true },
  },
});
type Stock = Infer<typeof stock>;
const declared: Layout<{ item: string; qty: number; price: string | null; size: "S" | "L" | null }> = stock;
const text = "Artikel,qty,price\nbolt,12,1.50\nnut,x,\nwasher,500,\n";
const quiet = { onError() {}, onWarning() {} };

const faults: [RecordErrorCode | WarningCode, number, (string | undefined)?][] = [];
const reader: Reader<Stock> = read(new Response(text), stock, {
  onError: ({ code, line, field }: RecordError) => void faults.push([code, line, field]),
  onWarning: ({ code, line }: ReadWarning) => void faults.push([code, line]),
  signal: new AbortController().signal,
  copyStrings: true,
  maxRecordSize: 1000,
  jit: false,
});
const rows: Stock[] = await reader.toArray();
print("read", rows, faults, reader.headers, reader.lineCount);

const plain: { a: string }[] = parse("a\n1\n");
const cells: string[][] = parse("a;1\n", { format: "csv", header: false, delimiter: ";" });
const amounts: { qty: number }[] = parse(text, declared, { ...quiet, select: ["qty"] });
print("parse", plain, cells, amounts, parse("n\n7\n", { format: "csv", fields: { n: { type: "int" } } })[0]!.n + 1);

const schema: StandardSchema<string> = {
  "~standard": { validate: (row: unknown) => ({ value: (row as Stock).item }) },
};
const names: string[] = await read(text.split("\n"), stock, { ...quiet, lines: true, schema }).toArray();
print("schema", names);

const batches: Stock[][] = await readBatches([text], stock, quiet).toArray();
print("batches", batches.flat().map(({ qty }) => qty * 2));
const windows: ColumnBatch<Stock>[] = await readColumns([text], stock, quiet).toArray();
print("columns", windows.flatMap(({ length, columns }) => [...columns.qty.subarray(0, length)]));
print("range", await read(byteRange(new Blob([text]), 0, 20), stock, { firstLine: 1 }).toArray());

const input: InferInput<typeof stock>[] = [{ item: "=pin", qty: 3, price: 0.25 }];
const source: Rows<InferInput<typeof stock>> = input;
print("write", stringify(input, stock), await new Response(write(source, stock)).text(), stringify([{ a: 1 }]));
const piped = new Blob([text]).stream().pipeThrough(new ParseStream(stock, quiet));
print("streams", await new Response(piped.pipeThrough(new StringifyStream(stock))).text());
print("patch", patch("12,bolt,,S\n", stock, { qty: 9 }, { headers: ["qty", "item", "price", "size"] }));

const folder = await Deno.makeTempDir();
await writeFile(`${folder}/stock.csv.gz`, input.map((row) => ({ ...row, item: "pin" })), stock);
print("files", await readFile(`${folder}/stock.csv.gz`, stock, { select: ["price", "item"] }).toArray());
await Deno.remove(folder, { recursive: true });

for (const [name, layout] of Object.entries<LayoutLike>({ aba, bai2, cfonb120, nacha, nem12, zengin })) {
  print(name, (await readFile(beside(`${name}.dat`), layout).toArray()).length);
}
const payroll = await Deno.readFile(beside("nacha.dat"));
for await (const { group, children } of readGroups(payroll, nacha, "payment")) {
  for (const child of children) if (child.type === "entry") print(group, child.record.amount.padStart(8));
}

const table: ArrowOptions = { format: "file", type: "entry" };
const magic = async (bytes: ReadableStream<Uint8Array>) => (await new Response(bytes).text()).slice(0, 4);
print("tables", await magic(toArrow(payroll, nacha, table)), await magic(toParquet([text], stock, quiet)));

const { spec, doubts }: Inference = await infer(["qty  item\n  4  bolt\n120  nut\n"], { encoding: "utf-8" });
print("infer", parse("qty  item\n  7  pin\n", spec), doubts);

const survey: ImportedDictionary = fromDictionary("DATA LIST / age 1-2.\nMISSING VALUES age (99).", {
  keepMissing: true,
});
print("dictionary", parse("99\n", survey.spec));

const options: CopybookOptions = {
  copy: (member) => member === "DUE" ? "05 :P:-DUE PIC 9(6)." : undefined,
  replacing: { ":P:": "BILL" },
  fields: { "BILL-DUE": { type: "date", pattern: "CYYDDD" } },
  keepBytes: false,
};
print("copybook", parse("127029\n", fromCopybook("01 BILL. COPY DUE.", options)));

for (const layout of [JSON.parse('{ "format": "csv", "colour": 1 }') as LayoutSpec, stock]) {
  try {
    parse(text, layout as LayoutLike);
  } catch (error) {
    if (error instanceof LayoutError) print("layout error", error.name);
    if (error instanceof RecordError) print("record error", error.code, error.line, error.column, error.text);
  }
}
