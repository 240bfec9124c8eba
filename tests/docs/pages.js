// The manual as data: its pages, their blocks of code, and the rows of their tables. It runs on Deno and on Node.

import { ok } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(`${ROOT}docs`).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`),
];

export const textOf = (path) => readFileSync(ROOT + path, "utf8");

/** `shown` is what the page says a block prints: the comment after each `console.log`, and a `text` block below. */
export function blocksOf(page) {
  const text = textOf(page);
  return [...text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```\n)?/gm)].map((match) => {
    const [, language, mark, code, output] = match;
    const comments = [...code.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map(([, comment]) => comment);
    const name = `${page}:${text.slice(0, match.index).split("\n").length}`;
    return { name, language, mark, code, shown: [...comments, ...output ? [output] : []] };
  });
}

/** Runtimes break and indent what they print as they like. */
const evened = (text) => text.replace(/\s+/g, " ").replace(/([[{]) | ([\]}])/g, "$1$2").trim();

export function assertShown({ name, shown }, printed) {
  let rest = ` ${evened(printed)} `;
  for (const piece of shown.map(evened)) {
    const at = rest.indexOf(` ${piece} `);
    ok(at >= 0, `${name} should print\n${piece}\nbut printed\n${printed}`);
    rest = rest.slice(at + piece.length + 1);
  }
}

/** The rows of the tables under a heading, each by its columns' headings. */
export function tableRows(page, heading) {
  const section = textOf(page).split(/^## /m).find((section) => section.startsWith(`${heading}\n`));
  const cellsOf = (line) => line.split(/(?<!\\)\|/).slice(1, -1).map((cell) => cell.trim().replaceAll("\\|", "|"));
  return section.match(/(^\|.*\n)+/gm).flatMap((table) => {
    const [names, , ...rows] = table.trim().split("\n").map(cellsOf);
    return rows.map((cells) => Object.fromEntries(names.map((name, index) => [name, cells[index]])));
  });
}
