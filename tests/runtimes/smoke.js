// The smoke test: what differs between runtimes (decoders, Intl, streams, code generation), through the package's
// public names. It gives plain data for `expected.js` to judge, so it needs nothing but web standards.

import {
  applyFields,
  byteRange,
  defineLayout,
  parse,
  ParseStream,
  read,
  readColumns,
  RecordError,
  stringify,
  StringifyStream,
  write,
} from "flatrec";
import { fromCopybook } from "flatrec/cobol";
import { FixedWidthParser } from "flatrec/compat";
import { infer } from "flatrec/infer";
import * as mini from "flatrec/mini";

const PAYMENTS = "00001Zoë   0012345020270131\n00002東京😀   -0000042        \n";
const COPYBOOK = [
  "01 ACCOUNT.",
  "05 OWNER PIC X(3).",
  "05 BALANCE PIC S9(3)V99 COMP-3.",
];

const payments = defineLayout({
  format: "fixed",
  fields: {
    id: { width: 5, type: "int", pad: "0" },
    payee: { width: 6 },
    amount: { width: 8, type: "decimal", impliedDecimals: 2, pad: "0" },
    due: { width: 8, type: "date", pattern: "yyyyMMdd", optional: true },
  },
});

async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

function byteByByte(text) {
  return Array.from(
    new TextEncoder().encode(text),
    (byte) => Uint8Array.of(byte),
  );
}

async function bytesOf(stream) {
  return [...new Uint8Array(await new Response(stream).arrayBuffer())];
}

/** Reads bytes as one text field, and writes them back. */
async function roundTrip(encoding, bytes, options) {
  const layout = defineLayout({
    format: "fixed",
    encoding,
    fields: { text: { width: "rest" } },
  });
  const rows = parse(Uint8Array.from(bytes), layout, options);
  return [rows[0].text, await bytesOf(write(rows, layout, options))];
}

const CASES = {
  response: (options) => all(read(new Response(PAYMENTS), payments, options)),

  chunks: (options) => all(read(byteByByte(PAYMENTS), payments, options)),

  async mini() {
    const fields = {
      id: mini.int({ width: 5, pad: "0" }),
      payee: mini.text({ width: 6 }),
      amount: mini.decimal({ width: 8, impliedDecimals: 2, pad: "0" }),
      due: mini.date({ width: 8, pattern: "yyyyMMdd", optional: true }),
    };
    const rows = await all(mini.read(new Response(PAYMENTS), mini.fixed({ fields })));
    const legacy = (encoding, ...bytes) => mini.parse(Uint8Array.of(0x61, 10, ...bytes), mini.csv({ encoding }))[0].a;
    return [
      rows,
      mini.stringify(rows, mini.fixed({ fields })) === PAYMENTS,
      legacy("windows-1252", 0x80, 0xe9) + legacy("shift_jis", 0x93, 0x8c),
    ];
  },

  // Enough rows to fill several windows.
  async many(options) {
    const text = PAYMENTS.repeat(5000);
    const rows = await all(read(new Blob([text]), payments, options));
    return [
      rows.length,
      rows.at(-1),
      stringify(rows, payments, options) === text,
    ];
  },

  pipe(options) {
    const rows = new Blob([PAYMENTS]).stream().pipeThrough(
      new ParseStream(payments, options),
    );
    return new Response(
      rows.pipeThrough(
        new StringifyStream(
          defineLayout({
            format: "csv",
            fields: {
              payee: {},
              amount: { type: "decimal" },
            },
          }),
          options,
        ),
      ),
    ).text();
  },

  async error(options) {
    const ids = [];
    try {
      for await (
        const { id } of read(
          [PAYMENTS, "00003Ann   0000000120270231\n"],
          payments,
          options,
        )
      ) ids.push(id);
    } catch (error) {
      return [
        ids,
        error instanceof RecordError,
        error.code,
        error.line,
        error.column,
        error.field,
      ];
    }
  },

  async cancel(options) {
    let cancels = 0;
    const pull = (controller) => controller.enqueue(new TextEncoder().encode(PAYMENTS));
    for await (
      const _ of read(
        new ReadableStream({ pull, cancel: () => void cancels++ }),
        payments,
        options,
      )
    ) break;
    return cancels;
  },

  csv(options) {
    const fields = {
      note: {},
      sum: { type: "decimal" },
      at: { type: "datetime", timeZone: "Europe/Oslo" },
    };
    const text = 'note;sum;at\r\n"a;\n""b""";1.234,50;2027-07-01 12:00:00\r\n';
    return parse(text, defineLayout({ format: "csv", fields }), options);
  },

  encodings: (options) =>
    Promise.all([
      roundTrip("windows-1252", [0x80, 0xe9, 10], options),
      roundTrip("cp437", [0x82, 0xc9, 10], options),
      roundTrip("shift_jis", [0x93, 0x8c, 0x8b, 0x9e, 10], options),
      roundTrip("utf-16le", [0xff, 0xfe, 0xe9, 0, 10, 0], options),
    ]),

  graphemes: () => [...applyFields("e\u0301🇳🇴x", 1, 1, 1)],

  async columns(options) {
    const batches = await all(readColumns([PAYMENTS], payments, options));
    return batches.flatMap(({ columns }) => [...columns.id]);
  },

  range: async (options) =>
    (await all(read(byteRange(new Blob([PAYMENTS]), 1), payments, options)))
      .map(({ id }) => id),

  async cobol(options) {
    const copybook = COPYBOOK.map((line) => `       ${line}\n`).join("");
    const layout = defineLayout(fromCopybook(copybook, { encoding: "cp037" }));
    const rows = parse(
      Uint8Array.of(0xc1, 0x95, 0x95, 0x12, 0x34, 0x5d),
      layout,
      options,
    );
    return [rows, await bytesOf(write(rows, layout, options))];
  },
};

/** These have no `jit` option. */
const CASES_WITHOUT_OPTIONS = {
  async infer() {
    const text = "zip,count\n00420,1\n31000,2\n";
    return parse(text, defineLayout((await infer([text])).spec));
  },

  compat: () =>
    new FixedWidthParser({ StringMapper: { Kind: [1, 1], Shop: [2, 4] } })
      .readAll("SOslo\n"),
};

/** Every case's result by name. With `jit: false`, only of the cases that can be told so. */
async function smoke(options) {
  const results = {};
  for (
    const [name, run] of Object.entries({
      ...CASES,
      ...(options.jit && CASES_WITHOUT_OPTIONS),
    })
  ) {
    try {
      results[name] = await run(options);
    } catch (error) {
      results[name] = `Threw ${error.stack}`;
    }
  }
  return results;
}

/** Runs the cases on both paths. `between` can look at the runtime before anything has tried to generate code. */
export async function report(between = () => undefined) {
  const withoutJit = await smoke({ jit: false });
  const seen = await between();
  const withJit = await smoke({ jit: true });
  return JSON.stringify({
    withoutJit,
    withJit,
    seen,
    generatesCode: generatesCode(),
  });
}

function generatesCode() {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}
