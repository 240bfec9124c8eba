// What the compiler says of a wrong spec: one short error, at the key that is at fault.

import { assert, assertEquals, assertLess, assertStringIncludes } from "@std/assert";
import { fileURLToPath } from "node:url";
import ts from "typescript";

/** A spec with "^" before its wrong key, and what the error must say. */
const WRONG_SPECS = [
  ['{ format: "csv", fields: { a: { ^type: "number" } } }', '"int" | "float" | "decimal"'],
  ['{ format: "fixed", fields: { a: { width: 1 }, b: { width: 3, ^type: "integer" } } }', '"int"'],
  ['{ format: "csv", records: { r: { fields: { g: { fields: { a: { ^type: "text" } } } } } } }', '"string"'],
  ['{ format: "csv", defaults: { ^type: "number" }, fields: { a: {} } }', '"float"'],
  ['{ format: "csv", fields: { a: { type: "datetime", ^as: "iso" } } }', '"epoch"'],
  ['{ format: "csv", fields: { a: { type: "int", ^decimalMark: ";" } } }', '"." | ","'],
  ['{ format: "csv", fields: { a: { type: "int", ^optional: "yes" } } }', "boolean"],
  ['{ format: "csv", fields: { a: { type: "int", ^pattern: "yy" } } }', 'KeyIsUnknownOrMisplaced<"pattern">'],
  ['{ format: "csv", fields: { ^a: "int" } }', "FieldSpec"],
  ['{ format: "fixed", fields: { a: { ^width: "3" } } }', 'number | "rest"'],
  ['{ format: "fixed", fields: { a: { width: 3, ^optinal: true } } }', "optinal"],
  ['{ format: "csv", ^delimeter: ";" }', "delimeter"],
  ['{ format: "csv", ^header: "yes" }', "boolean"],
  ['{ ^format: "tsv" }', '"fixed" | "csv"'],
];
const CALLS = ["defineLayout(", 'parse("", ', 'read([""], ', "write([], "];

function errorsOf(source) {
  const path = fileURLToPath(new URL("../../wrong.ts", import.meta.url));
  const options = { strict: true, noEmit: true, allowImportingTsExtensions: true, types: [] };
  Object.assign(options, { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.NodeNext });
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => name.endsWith("/wrong.ts") ? source : ts.sys.readFile(name);
  const program = ts.createProgram([path], options, host);
  return program.getSemanticDiagnostics(program.getSourceFile(path)).map(({ file, start, messageText }) => ({
    ...file.getLineAndCharacterOfPosition(start),
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
  }));
}

Deno.test("a wrong spec gives one compile error of under 200 characters, at its key", () => {
  const cases = CALLS.flatMap((call) => WRONG_SPECS.map(([spec, words]) => ({ code: `${call}${spec});`, words })));
  const imports = 'import { defineLayout, parse, read, write } from "./mod.ts";';
  const errors = errorsOf([...cases.map(({ code }) => code.replace("^", "")), imports].join("\n"));
  assert(errors.every(({ line }) => line < cases.length));
  for (const [index, { code, words }] of cases.entries()) {
    const own = errors.filter(({ line }) => line === index);
    assertEquals(own.map(({ character }) => character), [code.indexOf("^")], code);
    assertLess(own[0].message.length, 200, own[0].message);
    assertStringIncludes(own[0].message, words);
  }
});
