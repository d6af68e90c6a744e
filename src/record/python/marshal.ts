/** Reads version 2 of Python's `marshal` format, as far as the probe writes it. */

/** A tuple or list is an array. `...` is undefined. An int too large for a number is a bigint. */
export type Datum = undefined | null | boolean | number | bigint | string | Float | Datum[] | { [key: string]: Datum };

/** Kept apart from an int, since the probe sends the number of a node as a float. */
export class Float {
  constructor(readonly value: number) {}
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const code = (letter: string): number => letter.charCodeAt(0);
const [INT, FLOAT, TEXT, NONE, TRUE, FALSE, ELLIPSIS, LIST, TUPLE, DICT, LONG, END] = Array.from("iguNTF.[({l0", code);

export class Unmarshaller {
  private readonly view: DataView;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  /** Starts a list without reading its items, and returns their number. */
  open(): number {
    this.at++;
    return this.int();
  }

  /** An int or a float. */
  number(): number {
    if (this.bytes[this.at++] === INT) return this.int();
    this.at += 8;
    return this.view.getFloat64(this.at - 8, true);
  }

  next(): Datum {
    const tag = this.bytes[this.at++];
    switch (tag) {
      case INT:
        return this.int();
      case FLOAT:
        this.at--;
        return new Float(this.number());
      case TEXT:
        return this.text();
      case NONE:
        return null;
      case TRUE:
      case FALSE:
        return tag === TRUE;
      case ELLIPSIS:
        return undefined;
      case LIST:
      case TUPLE: {
        const items: Datum[] = [];
        for (let count = this.int(); count > 0; count--) items.push(this.next());
        return items;
      }
      case DICT: {
        const fields: Record<string, Datum> = {};
        while (this.bytes[this.at] !== END) fields[this.next() as string] = this.next();
        this.at++;
        return fields;
      }
      case LONG:
        return this.long();
      default:
        throw new Error(`the probe sent something unknown (${tag})`);
    }
  }

  private int(): number {
    this.at += 4;
    return this.view.getInt32(this.at - 4, true);
  }

  /** Digits of 15 bits, least first; the sign is that of their count. */
  private long(): number | bigint {
    const count = this.int();
    const start = this.at;
    this.at += 2 * Math.abs(count);
    if (Math.abs(count) <= 3) {
      let small = 0;
      for (let at = this.at - 2; at >= start; at -= 2) small = small * 32768 + this.view.getUint16(at, true);
      return small * Math.sign(count);
    }
    let value = 0n;
    for (let at = this.at - 2; at >= start; at -= 2) value = (value << 15n) + BigInt(this.view.getUint16(at, true));
    return count < 0 ? -value : value;
  }

  private text(): string {
    const size = this.int();
    const start = this.at;
    this.at += size;
    if (size <= 16) {
      let text = "";
      for (let at = start; at < this.at && this.bytes[at]! < 128; at++) text += String.fromCharCode(this.bytes[at]!);
      if (text.length === size) return text;
    }
    return decoder.decode(this.bytes.subarray(start, this.at));
  }
}
