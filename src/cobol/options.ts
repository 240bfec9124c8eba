import type { FieldDefaults, FieldPosition } from "../spec/field.ts";
import type { ValueTests } from "../spec/rule.ts";
import type { Condition, FixedSpec } from "../spec/layout.ts";

/** One record type of a file: how to tell it, and which parts of the copybook describe it. */
export interface CopybookRecord {
  /**
   * Conditions that must all hold: the name of a level-88 item, or a layout's condition, whose
   * `field` may be any item's name.
   */
  readonly match?: readonly (string | Condition)[];
  /** The type's level-01 record and REDEFINES branches. Default: the item named like the type. */
  readonly use?: readonly string[];
  /** Bytes in a record of this type, where that is not what the copybook adds up to. */
  readonly length?: number;
}

/** What a copybook does not say about a file. The inherited keys go into the layout as they are. */
export interface CopybookOptions extends
  Pick<
    FixedSpec,
    | "encoding"
    | "rdw"
    | "lengthFrom"
    | "keepBytes"
    | "length"
    | "lengthCheck"
    | "eol"
    | "skipBytes"
    | "skipTrailingBytes"
    | "skipLines"
    | "skipTrailingLines"
    | "order"
    | "defaults"
  > {
  /** What separates records. Default: `"fixed"` for EBCDIC or binary fields, otherwise `"lines"`. */
  readonly framing?: NonNullable<FixedSpec["framing"]>;
  /** How COMP-1 and COMP-2 are stored. Needed if one is read: z/OS uses `"hexfloat"`, most others `"ieee"`. */
  readonly floats?: "ieee" | "hexfloat";
  /** The level-01 record and REDEFINES branches to read. Default: the first branch of each REDEFINES. */
  readonly use?: readonly string[];
  /** The file's record types, by the names that rows will carry. */
  readonly records?: { readonly [type: string]: CopybookRecord };
  /** Items after OCCURS DEPENDING ON follow its last present element, not its last possible one. @default {true} */
  readonly slide?: boolean;
  /** Under fixed framing, a record with OCCURS DEPENDING ON has the length of a full one. @default {true} */
  readonly padded?: boolean;
  /** Bytes before each record that the copybook does not describe. @default {0} */
  readonly prefix?: number;
  /** Layout keys for single items, by name: `{ DUE: { type: "date", pattern: "CYYDDD" } }`. */
  readonly fields?: {
    readonly [item: string]: FieldDefaults & ValueTests & Pick<FieldPosition, "counts" | "description">;
  };
  /** Gives the text of a member that COPY names, or undefined if there is none. */
  readonly copy?: (member: string, library: string | undefined) => string | undefined;
  /** Text to replace in the copybook, as COPY REPLACING does: `{ ":TAG:": "CUST" }`. */
  readonly replacing?: { readonly [text: string]: string };
  /** Where SYNCHRONIZED puts 8-byte integers: at multiples of 4 (`"ibm"`) or of 8. Default: `"ibm"` in EBCDIC. */
  readonly sync?: "ibm" | "natural" | "none";
  /** Bytes in a POINTER. Default: 4 in EBCDIC, otherwise 8. */
  readonly pointerSize?: 4 | 8;
  /** What PIC N holds. Default: `"utf-16be"`; needed where the encoding has two-byte characters of its own. */
  readonly national?: "utf-16be" | "utf-16le" | "dbcs";
  /** The byte order of COMP-5 and IEEE floats: `"little"` for files written on x86 or ARM. @default {"big"} */
  readonly nativeByteOrder?: "big" | "little";
  /** The sizes of binary items, as GnuCOBOL's `binary-size` names them. @default {"2-4-8"} */
  readonly binarySize?: "2-4-8" | "1-2-4-8" | "1--8";
  /** `","` stands for DECIMAL-POINT IS COMMA. @default {"."} */
  readonly decimalMark?: "." | ",";
  /** Whether columns 1 to 7 and from 73 on are margins (`"fixed"`) or text. Default: detected. */
  readonly sourceFormat?: "fixed" | "free";
}
