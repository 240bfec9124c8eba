// Other libraries, each set up the fastest way we found to get the same typed rows.

import { Buffer } from "node:buffer";
import { arriving, type Contender, isoDay, load, streamOf, wholeLines } from "./contender.ts";
import { ledgerRows } from "./flatrec_contenders.ts";
import { CSV_FIELDS, type Entry, FIXED_FIELDS } from "./ledger.ts";

const CASTS: Record<string, (text: string) => unknown> = {
  id: Number,
  qty: Number,
  amount: (text) => Number(text) / 100,
  rate: Number,
  booked: isoDay,
};

const FORMATS: Record<string, object> = {
  id: { align: "right", pad: "0" },
  qty: { align: "right" },
  amount: {
    align: "right",
    pad: "0",
    stringify: (amount: number) => `${Math.round(amount * 100)}`,
  },
  rate: { align: "right", stringify: (rate: number) => rate.toFixed(4) },
  booked: { stringify: (day: string) => day.replaceAll("-", "") },
};

function evologiOptions(keysOf: (name: string) => object | undefined) {
  const fields = Object.entries(FIXED_FIELDS).map(([property, { width }]) => ({
    property,
    width,
    ...keysOf(property),
  }));
  return { eol: "\n", fields };
}

const EVOLOGI_READ = evologiOptions((name) => CASTS[name] && { cast: CASTS[name] });

/** For libraries that are given a `start` for each field. */
function positions(first: number) {
  let start = first;
  return Object.entries(FIXED_FIELDS).map(([name, { width }]) => ({
    name,
    width,
    start: (start += width) - width,
  }));
}

const asBuffer = (chunk: Uint8Array) => Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);

function fromLine(line: string): Entry {
  return {
    id: Number(line.slice(0, 9)),
    account: line.slice(9, 21).trim(),
    name: line.slice(21, 47).trim(),
    city: line.slice(47, 65).trim(),
    state: line.slice(65, 67).trim(),
    qty: Number(line.slice(67, 73)),
    amount: Number(line.slice(73, 83)) / 100,
    rate: Number(line.slice(83, 91)),
    booked: isoDay(line.slice(91, 99)),
    status: line.slice(99, 100),
  };
}

function fromCells(cells: string[]): Entry {
  const [id, account, name, city, state, qty, amount, rate, booked, status] = cells as [string, ...string[]];
  return {
    id: +id,
    account,
    name,
    city,
    state,
    qty: +qty!,
    amount: +amount!,
    rate: +rate!,
    booked,
    status,
  } as Entry;
}

function udsv(workload: "csv" | "quoted"): Contender {
  return {
    workload,
    async prepare(chunks) {
      const { inferSchema, initParser } = await load("udsv");
      const schema = inferSchema(new TextDecoder().decode(chunks[0]));
      for (const column of schema.cols) {
        const field = CSV_FIELDS[column.name as keyof Entry];
        column.type = "type" in field && field.type !== "date" ? "n" : "s";
      }
      return (chunks, take) => {
        const parser = initParser(schema);
        const decoder = new TextDecoder();
        for (const chunk of chunks) {
          parser.chunk(decoder.decode(chunk), parser.typedObjs, take);
        }
        parser.end();
      };
    },
  };
}

function floor(
  onLine: (take: (row: Entry) => void, at: number) => void,
): Contender {
  return {
    workload: "ledger",
    gives: "nothing",
    prepare: () => (chunks, take) => {
      const decoder = new TextDecoder();
      for (const chunk of chunks) {
        const text = decoder.decode(chunk);
        for (
          let at = text.indexOf("\n");
          at >= 0;
          at = text.indexOf("\n", at + 1)
        ) onLine(take, at);
      }
    },
  };
}

export const PEERS: Record<string, Contender> = {
  "floor: decode and find line ends": floor(() => {}),
  "floor: also allocate the rows": floor((take, at) => {
    const [amount, rate] = [at + 0.5, at + 0.25];
    take({
      id: at,
      account: "",
      name: "",
      city: "",
      state: "",
      qty: at,
      amount,
      rate,
      booked: "",
      status: "",
    });
  }),
  "hand-written slice loop, no checks": {
    workload: "ledger",
    prepare: () => (chunks, take) => {
      for (const text of wholeLines(chunks)) {
        for (const line of text.split("\n")) {
          if (line) take(fromLine(line));
        }
      }
    },
  },
  "@evologi/fixed-width Parser.write": {
    workload: "ledger",
    async prepare() {
      const { Parser } = await load("@evologi/fixed-width");
      return (chunks, take) => {
        const parser = new Parser(EVOLOGI_READ);
        for (const chunk of chunks) {
          for (const row of parser.write(asBuffer(chunk))) {
            take(row);
          }
        }
        for (const row of parser.end()) take(row);
      };
    },
  },
  "@evologi/fixed-width for await": {
    workload: "ledger",
    async prepare() {
      const { parse } = await load("@evologi/fixed-width");
      return async (chunks, take) => {
        for await (
          const row of parse(arriving(chunks.map(asBuffer)), EVOLOGI_READ)
        ) take(row);
      };
    },
  },
  "fixy": {
    workload: "ledger",
    async prepare() {
      const fixy = await load("fixy");
      const specs = {
        map: positions(1).map((field) => ({ ...field, type: "string" })),
        options: { fullwidth: 100 },
      };
      return (chunks, take) => {
        for (const text of wholeLines(chunks)) {
          for (const row of fixy.parse(specs, text)) {
            take(cast(row));
          }
        }
      };
    },
  },
  "fixed-width-parser": {
    workload: "ledger",
    async prepare() {
      const { FixedWidthParser } = await load("fixed-width-parser");
      const isText = (name: string) => !(name in CASTS);
      const parser = new FixedWidthParser(
        positions(0).map((field) => ({
          ...field,
          type: "string",
          padPosition: isText(field.name) ? "end" : "start",
        })),
      );
      return (chunks, take) => {
        for (const text of wholeLines(chunks)) {
          for (const row of parser.parse(text.slice(0, -1))) {
            take(cast(row));
          }
        }
      };
    },
  },
  "@std/streams TextLineStream and slice": {
    workload: "ledger",
    needsStd: true,
    async prepare() {
      const { TextLineStream } = await load("@std/streams");
      return async (chunks, take) => {
        const lines = streamOf(chunks).pipeThrough(new TextDecoderStream())
          .pipeThrough<string>(new TextLineStream());
        for await (const line of lines) take(fromLine(line));
      };
    },
  },
  "uDSV typedObjs": udsv("csv"),
  "uDSV quoted CSV": udsv("quoted"),
  "PapaParse": {
    workload: "csv",
    async prepare() {
      const papa = await load("papaparse");
      return (chunks, take) => {
        let isHeader = true;
        for (const text of wholeLines(chunks)) {
          for (
            const cells of papa.parse(text.slice(0, -1), {
              delimiter: ",",
              newline: "\n",
            }).data
          ) {
            if (!isHeader) take(fromCells(cells));
            isHeader = false;
          }
        }
      };
    },
  },
  "csv-parse": {
    workload: "csv",
    async prepare() {
      const { parse } = await load("csv-parse");
      return async (chunks, take) => {
        const parser = parse({ from: 2 }).on(
          "data",
          (cells: string[]) => take(fromCells(cells)),
        );
        for (const chunk of chunks) {
          if (!parser.write(asBuffer(chunk))) {
            await new Promise((resolve) => parser.once("drain", resolve));
          }
        }
        await new Promise((resolve) => parser.end().on("end", resolve));
      };
    },
  },
  "@std/csv CsvParseStream": {
    workload: "csv",
    needsStd: true,
    async prepare() {
      const { CsvParseStream } = await load("@std/csv");
      return async (chunks, take) => {
        const rows = streamOf(chunks).pipeThrough(new TextDecoderStream())
          .pipeThrough<string[]>(new CsvParseStream());
        for await (const cells of rows) {
          if (cells[0] !== "id") take(fromCells(cells));
        }
      };
    },
  },
  "@evologi/fixed-width write": {
    workload: "ledger",
    gives: "bytes",
    async prepare(chunks) {
      const { Stringifier } = await load("@evologi/fixed-width");
      const rows = ledgerRows(chunks);
      const options = evologiOptions((name) => FORMATS[name]);
      return (_, take) => {
        const writer = new Stringifier(options);
        const flush = (text: string) => take(new TextEncoder().encode(text) as unknown as Entry);
        let text = "";
        for (const row of rows) {
          if ((text += writer.write(row)).length < 65_536) continue;
          flush(text);
          text = "";
        }
        flush(text + writer.end());
      };
    },
  },
};

/** These libraries' own dates and decimals are slower than this, or give other values. */
function cast(row: Record<string, unknown>): Entry {
  for (const name in CASTS) row[name] = CASTS[name]!(row[name] as string);
  return row as unknown as Entry;
}
