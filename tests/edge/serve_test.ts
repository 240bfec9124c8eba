// The example as it is deployed: `deno serve` in a process of its own, with no permissions, on loopback.

import { assertEquals, assertLess, assertMatch } from "@std/assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const example = (name) => fileURLToPath(new URL(`../../examples/edge/${name}`, import.meta.url));
const SAMPLE = Deno.readTextFileSync(example("payments.txt"));
const CHUNK_ROWS = 900;
const CHUNK = new TextEncoder().encode(SAMPLE.repeat(CHUNK_ROWS / 3));
/** Ends a test that would otherwise wait forever. */
const PATIENCE = 180_000;

function serverTest(name, fn, options) {
  Deno.test({ name, ...options }, async () => {
    const args = ["serve", "--host=127.0.0.1", "--port=0", example("main.ts")];
    const server = spawn(Deno.execPath(), args, { env: { ...Deno.env.toObject(), NO_COLOR: "1" } });
    const closed = once(server, "close");
    const watchdog = setTimeout(() => server.kill(), PATIENCE);
    const [log, errors] = [server.stdout, server.stderr].map((input) =>
      createInterface({ input })[Symbol.asyncIterator]()
    );
    try {
      const greeting = (await errors.next()).value;
      assertMatch(greeting, /http:\/\/127\.0\.0\.1:\d+/);
      await fn({ url: /http:\S+/.exec(greeting)[0], pid: server.pid, logLine: async () => (await log.next()).value });
    } finally {
      clearTimeout(watchdog);
      server.kill();
      await closed;
    }
    assertEquals(await Array.fromAsync(errors), []);
  });
}

serverTest("The edge example turns its sample into JSON Lines", async ({ url, logLine }) => {
  const response = await fetch(url, { method: "POST", body: SAMPLE });
  const rows = (await response.text()).trimEnd().split("\n").map((line) => JSON.parse(line));
  assertEquals(rows.map(({ id, payee, amount, due }) => [id, payee, amount, due]), [
    [1001, "Harbor Freight & Storage", "1234.50", "2027-01-31"],
    [1002, "Café Zoë", "89.90", "2027-02-15"],
    [1003, "Northfield Water Board", "20500.00", null],
  ]);
  assertEquals(await logLine(), "done after 3 rows");
});

serverTest("The edge example reports a bad record by status, or in its last line", async ({ url }) => {
  const bad = SAMPLE.replace("20270131", "20270231");
  const early = await fetch(url, { method: "POST", body: bad });
  assertEquals([early.status, (await early.json()).error.field], [422, "due"]);
  const late = await fetch(url, { method: "POST", body: SAMPLE.repeat(1000) + bad });
  const lines = (await late.text()).trimEnd().split("\n");
  assertEquals([late.status, lines.length, JSON.parse(lines.at(-1)).error.line], [200, 3001, 3001]);
});

/** Posts `count` chunks, at most `ahead` of them beyond what has been answered, and counts the lines that return. */
async function exchange(url, client, { count, ahead }) {
  let [sent, lines, wake] = [0, 0, () => {}];
  const body = new ReadableStream({
    async pull(controller) {
      while (sent - lines / CHUNK_ROWS > ahead) await new Promise((resolve) => wake = resolve);
      if (sent++ < count) controller.enqueue(CHUNK);
      else controller.close();
    },
  });
  for await (const bytes of (await fetch(url, { method: "POST", body, client })).body) {
    for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
    wake();
  }
  return lines;
}

const linux = Deno.build.os === "linux";

// Over HTTP/1.1, Deno 2.9 itself buffers all that a client sends ahead of the handler (denoland/deno#36869).
for (const [how, http2, ahead] of [["at full speed over HTTP/2", true, Infinity], ["paced over HTTP/1.1", false, 16]]) {
  const name = `The edge example takes 200 MB ${how} in under 150 MB of memory`;
  serverTest(linux ? name : `${name} (skipped: needs /proc)`, async ({ url, pid, logLine }) => {
    using client = Deno.createHttpClient({ http1: !http2, http2 });
    const count = Math.ceil(200e6 / CHUNK.length);
    assertEquals(await exchange(url, client, { count, ahead }), count * CHUNK_ROWS);
    assertEquals(await logLine(), `done after ${count * CHUNK_ROWS} rows`);
    const peak = /VmHWM:\s*(\d+) kB/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))[1] * 1024;
    console.log(`Peak resident memory: ${Math.round(peak / 1e6)} MB`);
    assertLess(peak, 150e6);
  }, { ignore: !linux });
}

for (const [when, sent] of [["while the server waits for input", 1], ["with rows still to be sent", 40]]) {
  serverTest(`The edge example ends the work when the client hangs up ${when}`, async ({ url, logLine }) => {
    const connection = await Deno.connect({ hostname: "127.0.0.1", port: Number(new URL(url).port) });
    const writer = connection.writable.getWriter();
    const head = `POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${CHUNK.length * 1000}\r\n\r\n`;
    const writes = [new TextEncoder().encode(head), ...Array(sent).fill(CHUNK)].map((bytes) => writer.write(bytes));
    const written = Promise.allSettled(writes);
    await connection.read(new Uint8Array(100));
    connection.close();
    await written;
    assertMatch(await logLine(), /^hung up after \d+ rows$/);

    await (await fetch(url, { method: "POST", body: SAMPLE })).text();
    assertEquals(await logLine(), "done after 3 rows");
  });
}

Deno.test("The entry point for Deno Deploy starts the server by itself", async () => {
  const env = { ...Deno.env.toObject(), NO_COLOR: "1", DENO_SERVE_ADDRESS: "tcp:127.0.0.1:0" };
  const server = spawn(Deno.execPath(), ["run", "--allow-net=127.0.0.1", example("deploy.ts")], { env });
  const closed = once(server, "close");
  try {
    const [greeting] = await once(server.stderr, "data");
    const response = await fetch(/http:\S+/.exec(greeting)[0], { method: "POST", body: SAMPLE });
    assertEquals((await response.text()).trimEnd().split("\n").length, 3);
  } finally {
    server.kill();
    await closed;
  }
});
