// Gives every item of a record its offset and size.

import { LIMITS } from "../spec/limits.ts";
import { findEncoding } from "../text/encoding.ts";
import { CopybookError } from "./errors.ts";
import { descendants, endOf, type Item, lineage, showItem } from "./item.ts";
import type { CopybookOptions } from "./options.ts";
import { type Storage, storageOf } from "./storage.ts";

export function measure(root: Item, options: CopybookOptions): void {
  let afterVariableArray = false;

  /** Places the item at or after the offset, and gives the largest boundary that it holds an item to. */
  function place(item: Item, offset: number): number {
    item.offset = offset;
    const boundary = item.areas.length > 0 ? placeGroup(item) : placeElementary(item);
    if (boundary > 1 && item.occurs) {
      if (afterVariableArray) throw unalignable(item, "in or after an array of varying size");
      item.size = roundUp(item.size, boundary);
    }
    if (item.occurs?.counter && options.slide !== false) afterVariableArray = true;
    if (endOf(item) > LIMITS.recordSize) {
      throw new CopybookError(item.line, `${showItem(item)} makes the record longer than ${LIMITS.recordSize} bytes`);
    }
    return boundary;
  }

  function placeGroup(group: Item): number {
    let end = group.offset;
    let boundary = 1;
    for (const area of group.areas) {
      const start = end;
      for (const branch of area) {
        boundary = Math.max(boundary, place(branch, branch === area[0] ? start : area[0]!.offset));
        end = Math.max(end, endOf(branch));
      }
    }
    group.size = end - group.offset;
    return boundary;
  }

  function placeElementary(item: Item): number {
    const storage = storageOf(item, options);
    const groups = lineage(item);
    item.size = storage.size;
    const boundary = groups.some((outer) => outer.synchronized) ? boundaryOf(storage, options) : 1;
    if (boundary > 1 && afterVariableArray) throw unalignable(item, "after an array of varying size");
    const aligned = roundUp(item.offset, boundary);
    if (aligned === item.offset) return boundary;
    // Slack bytes belong to the item before, so the groups that begin here move too.
    for (const outer of groups.filter(({ offset }) => offset === item.offset)) {
      if (outer.redefines) throw unalignable(item, "at the start of a REDEFINES that is not aligned");
      outer.offset = aligned;
    }
    return boundary;
  }

  place(root, 0);
  // Items are aligned within the record, whatever stands before it.
  for (const item of descendants(root)) item.offset += options.prefix ?? 0;
}

/** Mainframe compilers align 8-byte integers like 4-byte ones; GnuCOBOL and OpenVMS go by the size. */
function boundaryOf({ usage, size }: Storage, { encoding, sync }: CopybookOptions): number {
  if (sync === "none") return 1;
  if (usage === "float") return size;
  if (usage !== "binary" && usage !== "native") return 1;
  if (size === 8 && (sync ? sync === "ibm" : findEncoding(encoding ?? "")?.ebcdic)) return 4;
  return [2, 4, 8].includes(size) ? size : 1;
}

function roundUp(size: number, boundary: number): number {
  return Math.ceil(size / boundary) * boundary;
}

function unalignable(item: Item, where: string): CopybookError {
  return new CopybookError(item.line, `SYNCHRONIZED is not supported for ${showItem(item)}, ${where}; see "sync"`);
}
