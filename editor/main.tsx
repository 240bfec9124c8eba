// The layout editor. scripts/build_editor.js makes one HTML file of it.

import { render } from "preact";
import { App } from "./view/app.tsx";

render(<App />, document.body);
