// The keys that no fast path understands. Listing a key here changes nothing: it records that someone has decided.

/** Keys of a field. */
export const FIELD_KEYS = {
  read: ["counts", "repeatToEnd", "when", "positive", "negative", "powerOfTen"],
  write: ["counts", "repeatToEnd", "when", "positive", "negative", "currency", "suffix", "serial", "powerOfTen"],
};
