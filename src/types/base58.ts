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

export function toBase58(bytes: Uint8Array): string {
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
