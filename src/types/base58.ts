// Every transaction converts a dozen digests. General base58 libraries work a byte at a time;
// this works four digits at a time, which is several times faster.
const ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';
const DIGIT_BY_CODE = Int8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);
const DIGITS_PER_LIMB = 4;
const LIMB_BASE = 58 ** DIGITS_PER_LIMB;
const BYTES_PER_LIMB = 3;
const BYTE_LIMB_BASE = 256 ** BYTES_PER_LIMB;

/** Sets `limbs` (least significant first) to `limbs * factor + addend`. */
function multiplyAdd(limbs: number[], base: number, factor: number, addend: number): void {
  let carry = addend;
  for (let index = 0; index < limbs.length || carry > 0; index++) {
    const value = (index < limbs.length ? (limbs[index] as number) * factor : 0) + carry;
    carry = Math.floor(value / base);
    limbs[index] = value - carry * base;
  }
}

const DIGEST_LIMBS = 11;
const digestLimbs = new Float64Array(DIGEST_LIMBS);
const digestText = Buffer.alloc(DIGEST_LIMBS * DIGITS_PER_LIMB);
const CODE_BY_DIGIT = Buffer.from(ALPHABET, 'latin1');

/** For each of a digest's sixteen pairs of bytes, the limbs of its place value. */
const PAIR_VALUES = Float64Array.from({ length: 16 * DIGEST_LIMBS }, (_, index) => {
  const placeValue = 1n << BigInt(16 * (15 - Math.floor(index / DIGEST_LIMBS)));
  return Number((placeValue / BigInt(LIMB_BASE) ** BigInt(index % DIGEST_LIMBS)) % BigInt(LIMB_BASE));
});

/** The 32 bytes at `offset`. Their products are summed first, so that each limb is carried only once. */
export function digestToBase58(bytes: Uint8Array, offset: number): string {
  digestLimbs.fill(0);
  for (let pair = 0; pair < 16; pair++) {
    const value = (bytes[offset + 2 * pair] as number) * 256 + (bytes[offset + 2 * pair + 1] as number);
    for (let limb = 0; limb < DIGEST_LIMBS; limb++)
      digestLimbs[limb] =
        (digestLimbs[limb] as number) + value * (PAIR_VALUES[pair * DIGEST_LIMBS + limb] as number);
  }
  let start = digestText.length;
  for (let index = 0, carry = 0; index < DIGEST_LIMBS; index++) {
    const sum = (digestLimbs[index] as number) + carry;
    carry = Math.floor(sum / LIMB_BASE);
    for (let digit = 0, limb = (sum - carry * LIMB_BASE) | 0; digit < DIGITS_PER_LIMB; digit++) {
      digestText[--start] = CODE_BY_DIGIT[limb % 58] as number;
      limb = (limb / 58) | 0;
    }
  }
  // Of the leading zero digits, one stays for each leading zero byte.
  while (digestText[start] === CODE_BY_DIGIT[0]) start++;
  for (let zero = 0; zero < 32 && bytes[offset + zero] === 0; zero++) start--;
  return digestText.toString('latin1', start);
}

export function toBase58(bytes: Uint8Array): string {
  if (bytes.length === 32) return digestToBase58(bytes, 0);
  const limbs: number[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    let chunk = 0;
    let factor = 1;
    for (; factor < BYTE_LIMB_BASE && offset < bytes.length; factor *= 256) {
      chunk = chunk * 256 + (bytes[offset++] as number);
    }
    multiplyAdd(limbs, LIMB_BASE, factor, chunk);
  }
  const codes: number[] = [];
  for (let index = 0; index < limbs.length; index++) {
    let limb = limbs[index] as number;
    const isTop = index === limbs.length - 1;
    for (let digit = 0; isTop ? limb > 0 : digit < DIGITS_PER_LIMB; digit++) {
      codes.push(ALPHABET.charCodeAt(limb % 58));
      limb = (limb / 58) | 0;
    }
  }
  for (let zero = 0; bytes[zero] === 0; zero++) codes.push(ALPHABET.charCodeAt(0));
  return Buffer.from(codes.reverse()).toString('latin1');
}

export function parseBase58(text: string): Uint8Array | undefined {
  const limbs: number[] = [];
  for (let offset = 0; offset < text.length; ) {
    let chunk = 0;
    let factor = 1;
    for (; factor < LIMB_BASE && offset < text.length; factor *= 58) {
      const digit = DIGIT_BY_CODE[text.charCodeAt(offset++)] ?? -1;
      if (digit < 0) return undefined;
      chunk = chunk * 58 + digit;
    }
    multiplyAdd(limbs, BYTE_LIMB_BASE, factor, chunk);
  }
  const bytes: number[] = [];
  for (let index = 0; index < limbs.length; index++) {
    let limb = limbs[index] as number;
    const isTop = index === limbs.length - 1;
    for (let byte = 0; isTop ? limb > 0 : byte < BYTES_PER_LIMB; byte++) {
      bytes.push(limb & 0xff);
      limb >>>= 8;
    }
  }
  for (let zero = 0; text.charAt(zero) === '1'; zero++) bytes.push(0);
  return Buffer.from(bytes.reverse());
}
