import type { LedgerReader } from '../ledger/reader.js';
import { blsG1, hashToG1 } from '../natives/crypto/groups/bls12381.js';
import { PROTOCOL_KEY, PROTOCOL_SECRET } from '../node/system/genesis-validator.js';
import { committeeOf, readSystemState } from '../node/system/index.js';
import { encodeBcs } from '../types/bcs-writer.js';
import { toBase64 } from '../types/bytes.js';
import type { Checkpoint } from '../types/checkpoint.js';
import { encodeCheckpointSummary } from '../types/checkpoint-bcs.js';

export interface CheckpointSignature {
  /** An aggregate of BLS12-381 signatures. */
  readonly signature: Uint8Array;
  /** By their places in the epoch's committee. */
  readonly signers: readonly number[];
}

const CHECKPOINT_INTENT = Uint8Array.of(2, 0, 0);
/** The aggregate of no signatures is the point at infinity. */
const UNSIGNED: CheckpointSignature = { signature: Uint8Array.of(0xc0, ...new Uint8Array(47)), signers: [] };

const made = new WeakMap<Checkpoint, CheckpointSignature>();

function placeInCommittee(ledger: LedgerReader, epoch: number): number {
  if (epoch === 0) return 0;
  const committee =
    ledger.epochEnds.get(epoch - 1)?.endOfEpoch?.nextCommittee ?? committeeOf(readSystemState(ledger));
  return committee.findIndex(({ publicKey }) => toBase64(publicKey) === PROTOCOL_KEY);
}

function sign(ledger: LedgerReader, checkpoint: Checkpoint): CheckpointSignature {
  const place = placeInCommittee(ledger, checkpoint.epoch);
  if (place < 0) return UNSIGNED;
  const message = encodeBcs((writer) =>
    writer
      .fixedBytes(CHECKPOINT_INTENT)
      .fixedBytes(encodeCheckpointSummary(checkpoint))
      .u64(checkpoint.epoch),
  );
  // A copy, since a small Buffer would hold on to a slab of Node's pool.
  const signature = Uint8Array.from(blsG1.encode(hashToG1(message).multiplyUnsafe(PROTOCOL_SECRET)));
  return { signature, signers: [place] };
}

/** That of the node's validator, if it is in the committee. Made when first read, so that sealing pays nothing. */
export function checkpointSignature(ledger: LedgerReader, checkpoint: Checkpoint): CheckpointSignature {
  const signature = made.get(checkpoint) ?? sign(ledger, checkpoint);
  made.set(checkpoint, signature);
  return signature;
}
