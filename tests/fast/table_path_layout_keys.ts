// The same as `table_path_keys.ts`, for a layout. Nested keys are `records.length`, `match.start` or `total.sum`.

const BOTH = [
  "mergeDelimiters",
  "maxCells",
  "quotedNulls",
  "escapeSequences",
  "terminator",
  "continuation",
  "trailingDelimiter",
];

export const LAYOUT_KEYS = { read: BOTH, write: [...BOTH, "skipPattern"] };
