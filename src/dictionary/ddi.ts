// A DDI codebook, in version 2 or earlier.

import type { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { show } from "../text/show.ts";
import { Draft, missingNumber, type Range, VALUE_LABELS, type Variable } from "./draft.ts";
import { DictionaryError, noPosition, NoSuchTable, severalLines } from "./errors.ts";

export type XmlParser = typeof parseXml;

const MOST_NESTING = 100;

export function readDdi(text: string, table: string | undefined, parse: XmlParser): Draft {
  const root = rootOf(text, parse);
  const lineOf = lineCounter(text);
  const draft = new Draft();
  const file = chosenFile(root, table);
  const elements = within(root, "dataDscr", "var")
    .filter(({ attributes: { files } }) => !files || !file?.attributes.ID || words(files).includes(file.attributes.ID));
  const variables = elements.map((element) => variableOf(element, lineOf(element.start), draft));
  const encoding = file && within(file, "fileTxt", "fileType")[0]?.attributes.charset;
  const length = file && Number(within(file, "fileTxt", "dimensns", "logRecL")[0]?.text);
  draft.keys = { unit: "byte", ...encoding && { encoding } };
  if (Number.isInteger(length) && length! > 0) draft.recordLength = length;
  const [structure] = file ? within(file, "fileTxt", "fileStrc") : [];
  const groups = structure?.attributes.type === "hierarchical" ? within(structure, "recGrp") : [];
  if (groups.length === 0) variables.forEach((variable) => draft.add(variable));
  for (const { attributes: { rectype = "", recidvar = "" } } of groups) {
    const key = elements.findIndex(({ attributes: { name, ID } }) => recidvar === name || recidvar === ID);
    if (key < 0) throw new DictionaryError(undefined, `found no variable ${show(recidvar)} to tell record types by`);
    const { start, width } = variables[key]!;
    draft.newType({ start, width, values: [codeOf(rectype, elements[key]!)] });
    for (const [n, { attributes }] of elements.entries()) {
      if (!attributes.rectype || words(attributes.rectype).includes(rectype)) draft.add({ ...variables[n]! });
    }
  }
  return draft;
}

function rootOf(text: string, parse: XmlParser): XmlElement {
  let root: XmlElement;
  try {
    // The parser expands no entity that a document defines, and loads nothing.
    root = parse(text, { includeOffsets: true, ignoreUndefinedEntities: true }).root!;
  } catch (thrown) {
    if (thrown instanceof RangeError) {
      throw new DictionaryError(undefined, `expected at most ${MOST_NESTING} levels of XML`);
    }
    const { line, message } = thrown as XmlError;
    throw new DictionaryError(line, `expected XML: ${show(message.replace(/ \(line[^]*/, ""))}`);
  }
  for (let [level, depth] = [[root], 0]; level.length > 0; depth++) {
    if (depth > MOST_NESTING) throw new DictionaryError(undefined, `expected at most ${MOST_NESTING} levels of XML`);
    level = level.flatMap(childrenOf);
  }
  if (localName(root) === "codeBook") return root;
  throw new DictionaryError(undefined, `expected a DDI "codeBook" as the root element, found ${show(root.name)}`);
}

const words = (text: string) => text.trim().split(/\s+/);
const localName = ({ name }: XmlElement) => name.slice(name.indexOf(":") + 1);
const childrenOf = ({ children }: XmlElement) => children.filter((node) => node.type === "element") as XmlElement[];

function within(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce((found, name) => found.flatMap(childrenOf).filter((child) => localName(child) === name), [
    element,
  ]);
}

/** For offsets that only grow. */
function lineCounter(text: string): (offset: number) => number {
  let [line, next] = [1, text.indexOf("\n")];
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf("\n", next + 1)) line++;
    return line;
  };
}

function chosenFile(root: XmlElement, table: string | undefined): XmlElement | undefined {
  const files = within(root, "fileDscr");
  const nameOf = (file: XmlElement) => within(file, "fileTxt", "fileName")[0]?.text.trim() ?? file.attributes.ID ?? "";
  if (table === undefined && files.length <= 1) return files[0];
  const file = files.find((file) => table === nameOf(file) || table === file.attributes.ID);
  if (!file) throw new NoSuchTable(files.map(nameOf), table);
  return file;
}

/** Some collections name a type by a letter, and write it as a digit whose label begins with that letter. */
function codeOf(rectype: string, key: XmlElement): string {
  const categories = within(key, "catgry").map((one) =>
    ["catValu", "labl"].map((name) => within(one, name)[0]?.text.trim())
  );
  if (categories.some(([value]) => value === rectype)) return rectype;
  const likely = categories.filter(([, label]) => label?.startsWith(rectype));
  return likely.length === 1 ? likely[0]![0] ?? rectype : rectype;
}

function variableOf(element: XmlElement, line: number, draft: Draft): Variable {
  const { name = element.attributes.ID ?? "", dcml } = element.attributes;
  const { StartPos, EndPos, width: given, RecSegNo = "1" } = within(element, "location")[0]?.attributes ?? {};
  const start = Number(StartPos);
  const width = EndPos === undefined ? Number(given) : Number(EndPos) - start + 1;
  if (!Number.isInteger(start) || !Number.isInteger(width)) throw noPosition(line, name);
  if (given !== undefined && Number(given) !== width) {
    throw new DictionaryError(
      line,
      `expected ${show(name)} to be ${width} wide, as its columns say, found ${show(given)}`,
    );
  }
  if (Number(RecSegNo) > 1) throw severalLines(line);
  const isText = within(element, "varFormat")[0]?.attributes.type === "character";
  const decimals = /^\d+$/.test(dcml ?? "") ? Number(dcml) : undefined;
  const categories = within(element, "catgry");
  if (categories.length > 0) draft.note(VALUE_LABELS);
  const codes = [
    ...categories.filter(({ attributes }) => attributes.missing === "Y").map((one) => within(one, "catValu")[0]?.text),
    ...within(element, "invalrng", "item").map(({ attributes }) => attributes.VALUE),
  ].flatMap((code) => code === undefined ? [] : isText ? code : missingNumber(code));
  const missing = [...codes, ...within(element, "invalrng", "range").map(rangeOf)];
  // Weights are wide, and some have a written point although they declare no decimals.
  const mayHavePoint = decimals === undefined || (width > 9 && element.attributes.intrvl !== "discrete");
  const kind = isText ? "text" : mayHavePoint ? "number" : "whole";
  return { name, start, width, kind, decimals, line, missing, label: within(element, "labl")[0]?.text };
}

function rangeOf({ attributes: { min, max, minExclusive, maxExclusive } }: XmlElement): Range {
  const [from, to] = [Number(min ?? minExclusive ?? -Infinity), Number(max ?? maxExclusive ?? Infinity)];
  return { from, to, fromOpen: minExclusive !== undefined, toOpen: maxExclusive !== undefined };
}
