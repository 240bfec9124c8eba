// The layout editor. scripts/build_editor.js makes one HTML file of it.

import { render } from "preact";
import { forbidGenerating } from "../src/fast/program.ts";
import { App } from "./view/app.tsx";

forbidGenerating();
render(<App />, document.body);
