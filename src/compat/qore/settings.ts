// Reads the keys of Qore's option and field hashes.

import { isIndexLike, isObject } from "../../layout/keys.ts";
import { type Encoding, findEncoding } from "../../text/encoding.ts";
import { show, showChoices } from "../../text/show.ts";
import { digits, type Zone } from "../../values/time/calendar.ts";
import { findZone, fixedZone } from "../../values/time/zone.ts";
import { isAbsent } from "../objects.ts";
import { type QoreError, type QoreErrorCode, specError } from "./errors.ts";

/** Qore's hashes keep their order. Use a `Map` where names such as `"2024"` would lose theirs in an object. */
export type OrderedHash<Value> = { readonly [name: string]: Value } | ReadonlyMap<string, Value>;

/** Qore's `parse_boolean`. */
export function parseBoolean(value: unknown): boolean {
  if (typeof value !== "string") return !!value;
  return /^(true|on|yes|y)$|^enable|^\s*[-+]?0*[1-9]/i.test(value);
}

/** One hash. A value of the wrong kind is an error with the hash's code and the key's path. */
export class Settings {
  readonly #values: Map<string, unknown>;
  readonly #keepsOrder: boolean;
  readonly #code: QoreErrorCode;
  readonly path: string;

  constructor(hash: unknown, path: string, code: QoreErrorCode) {
    if (!isObject(hash)) throw specError(code, path, `expected an object, found ${show(hash)}`);
    this.#keepsOrder = hash instanceof Map;
    this.#values = new Map(hash instanceof Map ? hash : Object.entries(hash));
    this.#code = code;
    this.path = path;
  }

  get keys(): string[] {
    return [...this.#values.keys()];
  }

  pathOf(key: string): string {
    return this.path ? `${this.path}.${key}` : key;
  }

  error(key: string, problem: string, code = this.#code): QoreError {
    return specError(code, this.pathOf(key), problem);
  }

  /** Refuses other keys. Those in `dashed` may also be spelled with dashes. */
  allowOnly(keys: readonly string[], dashed: readonly string[] = []): this {
    for (const [key, value] of [...this.#values]) {
      const plain = key.replaceAll("-", "_");
      if (dashed.includes(plain)) this.#values.set(plain, value);
      else if (!keys.includes(key) && value !== undefined) {
        throw this.error(key, `expected the key ${showChoices([...keys, ...dashed].sort())}`);
      }
    }
    return this;
  }

  /** For hashes whose order gives positions: an object lists names such as "2024" before all others. */
  checkOrder(): void {
    const [first] = this.keys;
    if (this.#keepsOrder || first === undefined || !isIndexLike(first) || this.keys.every(isIndexLike)) return;
    throw this.error(first, "JavaScript moves this name to the front of an object; a Map keeps its place");
  }

  get(key: string): unknown {
    return this.#values.get(key) ?? undefined;
  }

  /** The hash under a key, or one that stands for what is there. */
  hash(key: string, value = this.get(key)): Settings {
    return new Settings(value, this.pathOf(key), this.#code);
  }

  #checked<T>(key: string, expected: string, convert: (value: unknown) => T | undefined): T | undefined {
    const value = this.get(key);
    if (value === undefined) return undefined;
    const converted = convert(value);
    if (converted === undefined) throw this.error(key, `expected ${expected}, found ${show(value)}`);
    return converted;
  }

  text(key: string): string | undefined {
    return this.#checked(key, "a string", (value) => typeof value === "string" ? value : undefined);
  }

  texts(key: string): string[] | undefined {
    const areTexts = (value: unknown) => Array.isArray(value) && value.every((item) => typeof item === "string");
    return this.#checked(key, "a list of strings", (value) => areTexts(value) ? value as string[] : undefined);
  }

  flag(key: string): boolean | undefined {
    return isAbsent(this.get(key)) ? undefined : parseBoolean(this.get(key));
  }

  /** With `soft`, digits in a string count too. */
  integer(key: string, least: number, soft = false): number | undefined {
    return this.#checked(key, `an integer from ${least}`, (value) => {
      const number = soft && typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value as number;
      return Number.isSafeInteger(number) && number >= least ? number : undefined;
    });
  }

  callback(key: string): ((value: unknown) => unknown) | undefined {
    return this.#checked(key, "a function", (value) => typeof value === "function" ? value as () => 0 : undefined);
  }

  lineEnd(): string | undefined {
    return this.#checked("eol", "LF, CRLF or CR", (value) => ["\n", "\r\n", "\r"].find((eol) => eol === value));
  }

  encoding(): Encoding | undefined {
    return this.#checked("encoding", "a known encoding", (value) => findEncoding(`${value}`));
  }

  zone(): Zone | undefined {
    return this.#checked("timezone", "an IANA time zone or seconds east of UTC", zoneOf);
  }
}

/** The options, with the encoding that a constructor was given beside its stream. */
export function withEncoding(options: unknown, encoding: unknown): unknown {
  if (isAbsent(encoding) || !isObject(options ??= {})) return options;
  return new Map([...options instanceof Map ? options : Object.entries(options), ["encoding", encoding]]);
}

function zoneOf(value: unknown): Zone | undefined {
  if (typeof value === "string") return findZone(value);
  if (typeof value !== "number" || !Number.isInteger(value) || Math.abs(value) >= 86_400) return undefined;
  const size = Math.abs(value);
  const parts = [size / 3600 | 0, (size / 60 | 0) % 60, ...size % 60 ? [size % 60] : []];
  return fixedZone(value, (value < 0 ? "-" : "+") + parts.map((part) => digits(part, 2)).join(":"));
}
