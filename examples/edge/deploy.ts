// The entry point for Deno Deploy, which runs a program and waits for it to start a server.

import server from "./main.ts";

Deno.serve(server.fetch);
