// The members of a zip, unpacked piece by piece. fflate inflates and sums. Its own readers do not serve: one sets aside
// as much memory as the zip claims, and the other guesses where a member ends.

import { show } from "../text/show.ts";
import { checkLimit, damaged, type Limits } from "./limits.ts";

type Library = typeof import("fflate");

interface Member {
  readonly isDeflated: boolean;
  readonly checksum: number;
  readonly packedSize: number;
  readonly size: number;
  readonly offset: number;
}

/** Packed bytes that are taken at a time. They give at most a thousand times as many. */
const PIECE = 4096;
/** Milliseconds of work after which timers and a page get their turn. */
const TURN = 25;
const END_MARK = 0x06054b50;
const ZIP64_LOCATOR_MARK = 0x07064b50;
const MEMBER_MARK = 0x02014b50;
const IN_ZIP64 = 0xffffffff;

export class Archive {
  readonly #library: Library;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #limits: Limits;
  readonly #signal: AbortSignal | undefined;
  /** By their names in lower case. */
  readonly #members = new Map<string, Member>();
  readonly #opened = new Set<Member>();
  #unpacked = 0;

  /** Throws a Fault. */
  constructor(library: Library, bytes: Uint8Array, limits: Limits, signal: AbortSignal | undefined) {
    [this.#library, this.#bytes, this.#limits, this.#signal] = [library, bytes, limits, signal];
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    try {
      this.#readDirectory();
    } catch (caught) {
      throw caught instanceof RangeError ? damaged("its zip is cut short") : caught;
    }
  }

  has(name: string): boolean {
    return this.#members.has(name.toLowerCase());
  }

  /** Each piece comes with the share of the member that has been read. Throws a Fault. */
  async *unpack(name: string): AsyncGenerator<[piece: Uint8Array, share: number]> {
    const member = this.#members.get(name.toLowerCase());
    if (!member) throw damaged(`it lacks ${show(name)}`);
    if (!this.#opened.has(member)) checkLimit(this.#limits, "bytes", this.#unpacked += member.size);
    this.#opened.add(member);
    const pieces: Uint8Array[] = [];
    const inflater = new this.#library.Inflate((piece) => void pieces.push(piece));
    const summer = new this.#library.ZipPassThrough(name);
    summer.ondata = () => {};
    let [size, turnBegan] = [0, Date.now()];
    for (let at = 0; at < member.packedSize; at += PIECE) {
      if (Date.now() - turnBegan > TURN) turnBegan = await new Promise((go) => setTimeout(() => go(Date.now())));
      this.#signal?.throwIfAborted();
      const end = Math.min(at + PIECE, member.packedSize);
      const packed = this.#bytes.subarray(member.offset + at, member.offset + end);
      try {
        if (member.isDeflated) inflater.push(packed, end === member.packedSize);
        else pieces.push(packed);
      } catch {
        throw damaged(`${show(name)} cannot be unpacked`);
      }
      for (const piece of pieces.splice(0)) {
        // So the size that was held against the limit is true, however little the zip claims.
        if ((size += piece.length) > member.size) throw damaged(`${show(name)} is larger than its zip says`);
        summer.push(piece);
        yield [piece, end / member.packedSize];
      }
    }
    summer.push(new Uint8Array(), true);
    if (summer.crc >>> 0 !== member.checksum) throw damaged(`the checksum of ${show(name)} is wrong`);
  }

  #readDirectory(): void {
    const view = this.#view;
    const [short, long] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
    const wide = (at: number) => Number(view.getBigUint64(at, true));
    let end = view.byteLength - 22;
    while (long(end) !== END_MARK) if (--end < view.byteLength - 0x10000 - 22) throw new RangeError();
    const isZip64 = end >= 20 && long(end - 20) === ZIP64_LOCATOR_MARK;
    let at = isZip64 ? wide(wide(end - 12) + 48) : long(end + 16);
    for (let count = 0; long(at) === MEMBER_MARK; count++) {
      if (count > 0xffff) throw damaged("its zip has too many members");
      const nameEnd = at + 46 + short(at + 28);
      const extraEnd = nameEnd + short(at + 30);
      let extra = nameEnd;
      while (extra < extraEnd && short(extra) !== 1) extra += 4 + short(extra + 2);
      const figure = (place: number) => long(place) === IN_ZIP64 ? wide((extra += 8) - 4) : long(place);
      const [size, packedSize, header] = [figure(at + 24), figure(at + 20), figure(at + 42)];
      const offset = header + 30 + short(header + 26) + short(header + 28);
      if (offset + packedSize > view.byteLength) throw new RangeError();
      const name = new TextDecoder().decode(this.#bytes.subarray(at + 46, nameEnd));
      const member = { isDeflated: short(at + 10) !== 0, checksum: long(at + 16), packedSize, size, offset };
      this.#members.set(name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase(), member);
      at = extraEnd + short(at + 32);
    }
  }
}
