// An app that imports contacts from whatever spreadsheet a user has. It keeps nothing: each request brings the file.
//
//   deno serve --host 127.0.0.1 --allow-read=examples/upload examples/upload/main.ts

import { read, RecordError, write } from "@flatrec/flatrec";
import { writeRejects } from "@flatrec/flatrec/import";
import { writeXlsx } from "@flatrec/flatrec/xlsx";
import { z } from "zod";
import { Choices, importContacts, preview } from "./contacts.ts";

const MOST_BYTES = 20_000_000;
const MOST_ROWS_SHOWN = 100;

const page = await Deno.readTextFile(new URL("page.html", import.meta.url));

async function handle(request: Request): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);
  if (request.method === "GET" && pathname === "/") {
    return new Response(page, { headers: { "content-type": "text/html; charset=utf-8" } });
  }
  if (request.method !== "POST" || !/^\/(inspect|import|contacts\.(csv|xlsx)|rejects\.xlsx)$/.test(pathname)) {
    return new Response("Not found", { status: 404 });
  }
  if (Number(request.headers.get("content-length") ?? Infinity) > MOST_BYTES) {
    return new Response(`The file must have a known size of at most ${MOST_BYTES} bytes`, { status: 413 });
  }
  try {
    const file = await request.blob();
    if (pathname === "/inspect") return Response.json(await preview(file));
    const mapping = Choices.parse(JSON.parse(searchParams.get("mapping") ?? "{}"));
    if (pathname === "/import") return new Response(report(file, mapping));
    const { contacts, errors } = await importContacts(file, mapping, { signal: request.signal });
    if (pathname === "/rejects.xlsx") return new Response(writeRejects(errors, { format: "xlsx" }));
    return new Response(
      pathname === "/contacts.xlsx" ? writeXlsx(contacts) : write(contacts, { format: "csv", bom: true }),
    );
  } catch (error) {
    // A RecordError is a SyntaxError, as is that of bad JSON.
    if (error instanceof SyntaxError || error instanceof z.ZodError) {
      return new Response(error.message, { status: 400 });
    }
    throw error;
  }
}

/** JSON Lines: the progress, and last the result or what ended the import. */
function report(file: Blob, mapping: z.infer<typeof Choices>): ReadableStream<Uint8Array> {
  const hungUp = new AbortController();
  return new ReadableStream<string>({
    async start(stream) {
      const send = (message: object) => stream.enqueue(`${JSON.stringify(message)}\n`);
      try {
        const { contacts, errors, warnings } = await importContacts(file, mapping, {
          signal: hungUp.signal,
          onProgress: send,
        });
        const shown = errors.slice(0, MOST_ROWS_SHOWN);
        const [, ...cells] = await read(writeRejects(shown), { format: "csv", header: false }).toArray();
        const rows = shown.map(({ line, issues }, n) => ({ line, issues, cells: cells[n] }));
        send({ imported: contacts.length, rejected: errors.length, rows, warnings });
      } catch (error) {
        if (!(error instanceof RecordError)) throw error;
        send({ failure: error.issues.map(({ message }) => message).join("\n") });
      }
      stream.close();
    },
    cancel: () => hungUp.abort(),
  }).pipeThrough(new TextEncoderStream());
}

export default { fetch: handle } satisfies Deno.ServeDefaultExport;
