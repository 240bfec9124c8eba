// Builds the layout editor as one HTML file: dist/editor.html, or the path that is given.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { build, stop } from "esbuild";

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const path = process.argv[2] ?? fromRoot("dist/editor.html");

async function bundled(entry) {
  const options = { bundle: true, minify: true, write: false, target: "es2023", absWorkingDir: fromRoot("") };
  return (await build({ ...options, entryPoints: [entry] })).outputFiles[0].text;
}

// In a script element, "<!--" would change where the browser takes it to end.
const script = (await bundled("editor/main.tsx")).replaceAll("<!--", "\\x3c!--");
const style = await bundled("editor/style.css");
await stop();

const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${
  hashOf(style)
}; base-uri 'none'; form-action 'none'`;
const licenses = ["LICENSE", "node_modules/preact/LICENSE", "node_modules/@rgrove/parse-xml/LICENSE"]
  .map((file) =>
    `${file.replace(/^node_modules.|.?LICENSE$/g, "") || "flatrec"}\n\n${readFileSync(fromRoot(file), "utf8")}`
  );

mkdirSync(dirname(path), { recursive: true });
writeFileSync(
  path,
  `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>flatrec layout editor</title>
<style>${style}</style>
<body><script>${script}</script></body>
</html>
<!--\n${licenses.join("\n")}-->
`,
);
