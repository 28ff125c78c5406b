import { type Cipher, createCipheriv, createHash } from 'node:crypto';
import { shortAddress } from '../../types/address.js';
import type { MoveValue, RuntimeType } from '../../vm/index.js';

const WIDTHS: Readonly<Record<string, number>> = {
  bool: 1,
  u8: 8,
  u16: 16,
  u32: 32,
  u64: 64,
  u128: 128,
  u256: 256,
  address: 256,
};
/** Sui's vectors are shorter than this. */
const VECTOR_LENGTH_BOUND = 1024;
const SHORT_LENGTH_BOUND = 4;
const ELEMENTS_PER_ARGUMENT = 65_536;
const POOL_SIZE = 4096;

/** A stream of bytes that depends on its labels alone. */
export class SeededRandom {
  readonly #stream: Cipher;
  #pool = Buffer.alloc(0);

  constructor(...labels: (string | bigint | number)[]) {
    const key = createHash('sha256').update(labels.join('\n')).digest();
    this.#stream = createCipheriv('aes-256-ctr', key, Buffer.alloc(16));
  }

  bytes(length: number): Buffer {
    if (this.#pool.length < length) this.#pool = this.#stream.update(Buffer.alloc(POOL_SIZE));
    const taken = this.#pool.subarray(0, length);
    this.#pool = this.#pool.subarray(length);
    return taken;
  }

  below(bound: number): number {
    return this.bytes(6).readUIntLE(0, 6) % bound;
  }

  bits(width: number): bigint {
    return BigInt.asUintN(width, BigInt(`0x0${this.bytes(Math.ceil(width / 8)).toString('hex')}`));
  }
}

/** Every type but a vector is a number here, so that one rule draws and shrinks them all. */
export function toScalar({ kind }: RuntimeType, number: bigint): MoveValue {
  if (kind === 'bool') return number > 0n;
  if (kind === 'address') return `0x${number.toString(16).padStart(64, '0')}`;
  return (WIDTHS[kind] as number) > 32 ? number : Number(number);
}

export function fromScalar(value: MoveValue): bigint {
  return BigInt(value as boolean | number | bigint | string);
}

/** The ends of the range, or next to a power of two, where arithmetic and casts break. */
function edgeNumber(random: SeededRandom, width: number): bigint {
  const max = 2n ** BigInt(width) - 1n;
  const narrower = [8, 16, 32, 64, 128].filter((each) => each < width);
  const exponent = narrower[random.below(2 * narrower.length + 1)] ?? random.below(width);
  const power = 2n ** BigInt(exponent);
  const edges = [0n, 1n, max - 1n, max, power - 1n, power, power + 1n];
  return (edges[random.below(edges.length)] as bigint) & max;
}

type Style = 'lowest' | 'highest' | 'mixed' | 'uniform';

function draw(random: SeededRandom, type: RuntimeType, style: Style, room: number): MoveValue {
  if (type.kind === 'vector') {
    const lengthBound = Math.min(room, VECTOR_LENGTH_BOUND);
    const isShort = style === 'mixed' && random.below(2) === 0;
    const length =
      style === 'lowest'
        ? 0
        : style === 'highest'
          ? lengthBound - 1
          : random.below(isShort ? SHORT_LENGTH_BOUND : lengthBound);
    // Sui's bound holds at every depth, which would be a billion elements at the third.
    const each = Math.max(SHORT_LENGTH_BOUND, Math.floor(room / (length + 1)));
    return Array.from({ length }, () => draw(random, type.element, style, each));
  }
  const width = WIDTHS[type.kind] as number;
  if (style === 'lowest' || style === 'highest')
    return toScalar(type, style === 'lowest' ? 0n : 2n ** BigInt(width) - 1n);
  // Uniform values are nearly all huge, so a quarter have a random number of bits, and a quarter are edges.
  const way = style === 'uniform' ? undefined : random.below(4);
  if (way === 0) return toScalar(type, edgeNumber(random, width));
  return toScalar(type, random.bits(way === 1 ? 1 + random.below(width) : width));
}

/** With `favoursEdges`, the first run has every argument at its lowest, and the second at its highest. */
export function drawArguments(
  random: SeededRandom,
  types: RuntimeType[],
  run: number,
  favoursEdges: boolean,
): MoveValue[] {
  const style = favoursEdges ? ((['lowest', 'highest'] as const)[run] ?? 'mixed') : 'uniform';
  return types.map((type) => draw(random, type, style, ELEMENTS_PER_ARGUMENT));
}

/** As Move source, ready to paste into a `#[test]`. */
export function toLiteral(type: RuntimeType, value: MoveValue): string {
  if (type.kind === 'address') return `@${shortAddress(value as string)}`;
  if (type.kind !== 'vector') return String(value);
  if (type.element.kind === 'u8') return `x"${Buffer.from(value as number[]).toString('hex')}"`;
  return `vector[${(value as MoveValue[]).map((element) => toLiteral(type.element, element)).join(', ')}]`;
}
