import { addressFromBytes, addressToBytes, type ObjectId } from '../types/address.js';
import { asBuffer } from '../types/bytes.js';
import { DIGEST_LENGTH, type Digest, digestFromBytes, digestToBytes } from '../types/digest.js';
import type { ObjectRef, Version } from '../types/object.js';

/**
 * Part of an address balance, sent in the form of a coin's reference. The digest holds the amount, the
 * epoch and a marker; the ID is that of the balance's field, masked so that it works on one chain only.
 */
export interface CoinReservation {
  readonly balanceId: ObjectId;
  readonly amount: bigint;
  readonly epoch: number;
}

const EPOCH_OFFSET = 8;
const MARKER_OFFSET = 12;
const MARKER_BYTE = 0xac;

export function masked(id: ObjectId, chain: Digest): ObjectId {
  const mask = digestToBytes(chain);
  return addressFromBytes(addressToBytes(id).map((byte, index) => byte ^ (mask[index] ?? 0)));
}

export function isCoinReservation({ digest }: ObjectRef): boolean {
  const bytes = digestToBytes(digest);
  for (let index = MARKER_OFFSET; index < DIGEST_LENGTH; index++) {
    if (bytes[index] !== MARKER_BYTE) return false;
  }
  return true;
}

export function parseCoinReservation(ref: ObjectRef, chain: Digest): CoinReservation | undefined {
  if (!isCoinReservation(ref)) return undefined;
  const bytes = asBuffer(digestToBytes(ref.digest));
  return {
    balanceId: masked(ref.id, chain),
    amount: bytes.readBigUInt64LE(0),
    epoch: bytes.readUInt32LE(EPOCH_OFFSET),
  };
}

export function coinReservationRef(reservation: CoinReservation, version: Version, chain: Digest): ObjectRef {
  const bytes = Buffer.alloc(DIGEST_LENGTH, MARKER_BYTE);
  bytes.writeBigUInt64LE(reservation.amount, 0);
  bytes.writeUInt32LE(reservation.epoch, EPOCH_OFFSET);
  return { id: masked(reservation.balanceId, chain), version, digest: digestFromBytes(bytes) };
}
