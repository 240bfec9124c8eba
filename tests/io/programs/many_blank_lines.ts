// Reads a file with 40 MB of blank lines in its middle, which is more than may wait, and prints its rows' lines.

import { read } from "../../../mod.ts";

function* chunks() {
  yield "a\n" + "1\n".repeat(200);
  for (let n = 0; n < 400; n++) yield `${" ".repeat(18)}\r\n`.repeat(5000);
  yield "2\nend\n\n";
}

const reader = read(chunks(), { format: "csv", skipTrailingLines: 1 }, { onWarning() {} });
const lines = [];
for await (const { a } of reader) lines.push([reader.line, a]);
console.log(JSON.stringify(lines.slice(-2)));
