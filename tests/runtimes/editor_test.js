// Uses the layout editor in Chromium, from file://, as a person would. One process shares one build and one browser.

import "./editor/drawing.js";
import "./editor/keeping.js";
import "./editor/field_table.js";
import "./editor/whole_file.js";
import "./editor/real_files.js";
