import { statSync } from "node:fs";
import { chmod, type FileHandle, open, rename, rm } from "node:fs/promises";
import process from "node:process";
import { write } from "../io/write.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, Rows, TypesOf } from "../spec/layout_like.ts";
import type { WriteOptions } from "../spec/options.ts";
import { Compressor } from "./compressor.ts";
import { descriptorOf, isGzip, pathOf, placeOf, temporaryFor } from "./paths.ts";

/**
 * Writes rows to a file, whole or not at all: after an error, a file of that name is as it was. A file that is
 * replaced keeps its permissions, and a link is written through.
 *
 * @typeParam Input The rows that the layout writes.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param path A path or a file URL. A name that ends in `.gz` is compressed.
 * @param rows An array, an iterable, an async iterable or a stream.
 * @param layout A layout or a plain spec. Default: CSV, with the first row's keys as its header.
 * @param options As for `write`.
 */
export async function writeFile<Input = object, const Given = unknown>(
  path: string | URL,
  rows: Rows<NoInfer<TypesOf<Given, Input>["input"]>>,
  layout?: LayoutArgument<Layout<unknown, Input>, Given>,
  options?: WriteOptions,
): Promise<void> {
  const name = pathOf(path);
  const bytes = write<Input, Given>(rows, layout, options);
  try {
    await store(isGzip(name) ? gzipped(bytes) : bytes, name);
  } catch (error) {
    // The rows' source is closed even if the file could not be opened.
    await bytes.cancel(error).catch(() => {});
    throw error;
  }
}

async function* gzipped(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const compressor = new Compressor();
  for await (const chunk of chunks) yield* await compressor.add(chunk);
  yield* await compressor.end();
}

async function store(bytes: AsyncIterable<Uint8Array>, path: string): Promise<void> {
  const place = placeOf(path);
  const old = statSync(path, { throwIfNoEntry: false });
  // A device, a pipe or a file that the shell has opened cannot be replaced.
  if (descriptorOf(place) !== undefined || (old && !old.isFile())) {
    return await fill(await open(path, "a"), bytes, false);
  }
  const temporary = temporaryFor(place);
  const file = await open(temporary, "wx", old ? 0o600 : 0o666);
  try {
    await fill(file, bytes, true);
    if (old && process.platform !== "win32") await chmod(temporary, old.mode & 0o777);
    await rename(temporary, place);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

async function fill(file: FileHandle, bytes: AsyncIterable<Uint8Array>, syncs: boolean): Promise<void> {
  try {
    for await (const chunk of bytes) {
      for (let done = 0; done < chunk.length;) {
        done += (await file.write(chunk, done, chunk.length - done)).bytesWritten;
      }
    }
    if (syncs) await file.sync();
  } finally {
    await file.close();
  }
}
