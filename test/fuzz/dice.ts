import { Random } from '../vm/harness.js';

const EDGES = [7n, 8n, 15n, 16n, 31n, 32n, 53n, 63n, 64n].flatMap((bits) => [2n ** bits - 1n, 2n ** bits]);

/** Seeded choices, and ways to damage text and bytes a little. */
export class Dice extends Random {
  /** True once in `odds`. */
  oneIn(odds: number) {
    return this.below(odds) === 0;
  }

  /** Calls one of the functions. */
  choose<Result>(...options: (() => Result)[]) {
    return this.pick(options)();
  }

  list<Item>(most: number, make: () => Item) {
    return Array.from({ length: this.below(most + 1) }, make);
  }

  bytes(length: number) {
    return Uint8Array.from({ length }, () => this.below(256));
  }

  /** Mostly small, and otherwise at the edge of an integer type. */
  integer(bits = 64) {
    const most = 2n ** BigInt(bits) - 1n;
    const value = this.oneIn(3) ? this.pick([...EDGES, most, 1_000_000_000n]) : BigInt(this.below(4));
    return value > most ? most : value;
  }

  damageBytes(original: Uint8Array): Uint8Array {
    const bytes = [...original];
    for (let count = 1 + this.below(2); count > 0; count--) {
      const at = this.below(bytes.length + 1);
      this.choose<unknown>(
        () => bytes.splice(at, 1, this.below(256)),
        () => bytes.splice(at, 1, this.below(8)),
        () => bytes.splice(at, 1, (bytes[at] ?? 0) ^ (1 << this.below(8))),
        () => bytes.splice(at, 1, 0xff, 0xff, 0xff, 0xff, this.pick([0x07, 0x0f, 0xff])),
        () => bytes.splice(at, 1 + this.below(4)),
        () => bytes.splice(at, 0, ...bytes.slice(at, at + this.below(40))),
        () => bytes.splice(at),
      );
    }
    return Uint8Array.from(bytes);
  }

  damageText(text: string) {
    const at = this.below(text.length + 1);
    const piece = text.slice(at, at + 1 + this.below(8));
    const inserted = this.choose(
      () => '',
      () => this.pick([...'<>{}[]()\'"\\,.:|$@#-_ 09azAZ\n\0é', '\ud800', '😀', '::', '__proto__']),
      () => piece.repeat(this.pick([2, 40, 3000, 300_000])),
    );
    return text.slice(0, at) + inserted + text.slice(at + this.below(3));
  }
}
