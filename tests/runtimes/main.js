import { report } from "./smoke.js";

console.log(await report());
