import { report } from "./smoke.js";

report().then(console.log);
