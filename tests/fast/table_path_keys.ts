// The keys that no fast path understands. Listing a key here changes nothing: it records that someone has decided.

/** Keys of a field. */
export const FIELD_KEYS = { read: [], write: ["currency"] };

/** Keys of a layout; nested ones as `records.length`, `match.start` or `total.sum`. */
export const LAYOUT_KEYS = { read: [], write: [] };
