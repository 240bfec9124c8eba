import { assertEquals, assertRejects } from "@std/assert";
import {
  ByteSliceStream,
  LimitedBytesTransformStream,
  LimitedTransformStream,
  TextLineStream,
  toText,
} from "@std/streams";
import { defineLayout, ParseStream, read, StringifyStream, write } from "../../mod.ts";

const fields = { name: { width: 4 }, count: { width: 3, type: "int", pad: "0" } };
const layout = defineLayout({ format: "fixed", fields });
const LINES = ["Ann 001", "Zoë 002", "Bob 003"];
const ROWS = [{ name: "Ann", count: 1 }, { name: "Zoë", count: 2 }, { name: "Bob", count: 3 }];

/** A chunk of bytes for each line. */
function bytesOf(lines) {
  return ReadableStream.from(lines.map((line) => new TextEncoder().encode(`${line}\n`)));
}

Deno.test("toText takes what write gives", async () => {
  assertEquals(await toText(write(ROWS, layout)), "Ann 001\nZoë 002\nBob 003\n");
});

Deno.test("TextLineStream splits what StringifyStream gives", async () => {
  const lines = ReadableStream.from(ROWS).pipeThrough(new StringifyStream(layout))
    .pipeThrough(new TextDecoderStream()).pipeThrough(new TextLineStream());
  assertEquals(await Array.fromAsync(lines), LINES);
});

Deno.test("ParseStream takes the lines of TextLineStream once they have their ends back", async () => {
  const withoutNotes = new TransformStream({
    transform: (line, controller) => line.endsWith("(note)") ? undefined : controller.enqueue(`${line}\n`),
  });
  const rows = bytesOf(["checked (note)", ...LINES]).pipeThrough(new TextDecoderStream())
    .pipeThrough(new TextLineStream()).pipeThrough(withoutNotes).pipeThrough(new ParseStream(layout));
  assertEquals(await Array.fromAsync(rows), ROWS);
});

Deno.test("read takes the part of a file that ByteSliceStream cuts out", async () => {
  assertEquals(await Array.fromAsync(read(bytesOf(LINES).pipeThrough(new ByteSliceStream(8, 16)), layout)), [ROWS[1]]);
});

Deno.test("read passes on the error of LimitedBytesTransformStream", async () => {
  const limited = (size) => bytesOf(LINES).pipeThrough(new LimitedBytesTransformStream(size, { error: true }));
  assertEquals(await Array.fromAsync(read(limited(25), layout)), ROWS);
  await assertRejects(() => Array.fromAsync(read(limited(24), layout)), RangeError, "24");
});

Deno.test("LimitedTransformStream after ParseStream cancels an endless source", async () => {
  const { promise: cancelled, resolve: cancel } = Promise.withResolvers();
  const endless = new ReadableStream({ pull: (controller) => controller.enqueue("Ann 001\n"), cancel });
  const rows = endless.pipeThrough(new ParseStream(layout)).pipeThrough(new LimitedTransformStream(2));
  assertEquals(await Array.fromAsync(rows), [ROWS[0], ROWS[0]]);
  await cancelled;
});
