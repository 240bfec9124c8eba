// Draws docs/error.svg from what `flatrec check` prints: deno run -A scripts/error_picture.ts

const COMMAND = ["check", "payments.txt", "--layout", "payments.json"];
const COLUMNS = 76;
const [CELL_WIDTH, LINE_HEIGHT, MARGIN] = [8.4, 20, 16];

const layout = {
  format: "fixed",
  fields: {
    id: { width: 5, type: "int" },
    payee: { width: 22 },
    amount: { width: 10, type: "decimal", impliedDecimals: 2 },
    due: { width: 8, type: "date", pattern: "yyyyMMdd", optional: true },
    status: { width: 1 },
  },
};
const fromRoot = (path: string) => new URL(`../${path}`, import.meta.url);
const cwd = Deno.makeTempDirSync();
const sample = Deno.readTextFileSync(fromRoot("examples/payments.txt"));
Deno.writeTextFileSync(`${cwd}/payments.txt`, sample.replace("20270228", "20270230"));
Deno.writeTextFileSync(`${cwd}/payments.json`, JSON.stringify(layout));
const args = ["run", "--allow-read", fromRoot("src/cli/main.ts").href, ...COMMAND];
const printed = new TextDecoder().decode(new Deno.Command(Deno.execPath(), { args, cwd }).outputSync().stdout);
Deno.removeSync(cwd, { recursive: true });

const wrapped = (line: string) => line.match(new RegExp(`.{1,${COLUMNS}}(?: |$)`, "g")) ?? [""];
const lines = [`$ npx flatrec ${COMMAND.join(" ")}`, ...printed.trimEnd().split("\n").flatMap(wrapped)];
const texts = lines.map((line, n) => {
  const color = n === 0 ? "#8ddb8c" : /\^$|value error$/.test(line) ? "#ff938a" : "#e6edf3";
  const text = line.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(" ", "&#160;");
  return `<text x="${MARGIN}" y="${MARGIN + 14 + n * LINE_HEIGHT}" fill="${color}">${text}</text>`;
});
const size = `width="${Math.ceil(COLUMNS * CELL_WIDTH) + 2 * MARGIN}" height="${
  lines.length * LINE_HEIGHT + 2 * MARGIN
}"`;
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Menlo, Consolas, monospace" font-size="14">`,
  '<rect width="100%" height="100%" rx="8" fill="#161b22"/>',
  ...texts,
  "</svg>\n",
];
Deno.writeTextFileSync(fromRoot("docs/error.svg"), svg.join("\n"));
