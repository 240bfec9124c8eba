// What programs can rely on, as a list of lines. A later release may add lines, and must keep them all.

import { fileURLToPath } from "node:url";
import ts from "typescript";
import config from "../../deno.json" with { type: "json" };
import { Folder } from "../cli/run.ts";

/** Each entry point's file, its values and types, and their public members. */
export function exportedSurface(): string[] {
  const pathOf = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));
  const program = ts.createProgram(Object.values(config.exports).map(pathOf), {
    allowImportingTsExtensions: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const isOurs = ({ declarations }) =>
    declarations?.some((node) => !/node_modules/.test(node.getSourceFile().fileName));
  const isPublic = ({ name, valueDeclaration: node }) =>
    !/^(#|__[#@])/.test(name) &&
    !(node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

  return Object.entries(config.exports).flatMap(([entry, file]) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(file))));
    const lines = exported.flatMap((alias) => {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isOurs).filter(isPublic);
      const kind = symbol.flags & ts.SymbolFlags.Value ? "value" : "type";
      return [`${kind} ${alias.name}`, ...members.map(({ name }) => `member ${alias.name}.${name}`)];
    });
    return [`file ${file}`, ...lines].map((line) => `${entry} ${line}`);
  });
}

/** Each command's flags, their short forms, and the choices that they list. */
export async function commandSurface(): Promise<string[]> {
  using folder = new Folder();
  const lines = [];
  for (const [, command] of (await folder.run("--help")).out.matchAll(/^ {2}([a-z]+) +[A-Z]/gm)) {
    const { out } = await folder.run(`${command} --help`);
    for (const [, short, flag, value] of out.matchAll(/^ {2}(?:(-\w),| {3}) (--[\w-]+)(?: (\S+))?/gm)) {
      const choices = value?.includes("|") ? value.split("|") : [];
      lines.push(`${command} ${flag} ${value ? "with a value" : "alone"}`);
      lines.push(...[...short ? [short] : [], ...choices].map((form) => `${command} ${flag} ${form}`));
    }
  }
  return lines;
}
