/** Charged in place of a native's own cost when it does not know the hash or curve it is asked for. */
export const INVALID_ARGUMENTS_COST = 100;

export const COST_PER_BYTE = 2;
export const COST_PER_BLOCK = 2;

export const BLOCK_BYTES = { sha256: 64, sha512: 128, blake2b: 128, keccak: 136 } as const;

/** What Sui adds to a native's base cost for hashing a message. */
export function messageCost(message: readonly number[], blockBytes: number): number {
  return COST_PER_BYTE * message.length + COST_PER_BLOCK * Math.ceil(message.length / blockBytes);
}
