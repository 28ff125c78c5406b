import { ACCUMULATOR_ROOT_ID, type Address, addressToBytes, type ObjectId } from './address.js';
import { encodeBcs } from './bcs-writer.js';
import { blake2b256, DIGEST_LENGTH, type Digest, digestFromBytes } from './digest.js';
import { type MoveEvent, writeEvent } from './event.js';
import { frameworkType } from './framework-types.js';
import { dynamicFieldId } from './object-id.js';
import type { StructTag } from './type-tag.js';

export const EVENT_STREAM_HEAD: StructTag = frameworkType('accumulator_settlement', 'EventStreamHead');

/** The place of an authenticated event on the chain, and its digest. */
export interface EventCommitment {
  readonly checkpoint: number;
  /** Counted within the checkpoint. */
  readonly transaction: number;
  /** Counted within the transaction, with its ordinary events. */
  readonly index: number;
  readonly digest: Digest;
}

const LEAF = Uint8Array.of(0);
const INNER_NODE = Uint8Array.of(1);
const EMPTY_NODE = new Uint8Array(DIGEST_LENGTH);

/** The ID of the field that holds the head of a package's stream. `stream` is its original ID. */
export function eventStreamHeadId(stream: Address): ObjectId {
  const key = frameworkType('accumulator', 'Key', EVENT_STREAM_HEAD);
  return dynamicFieldId(ACCUMULATOR_ROOT_ID, key, addressToBytes(stream));
}

/** Unlike Sui's other digests, this one hashes no type name. */
export function authenticatedEventDigest(event: MoveEvent): Digest {
  return digestFromBytes(blake2b256(encodeBcs((writer) => writeEvent(writer, event))));
}

function leafOf({ checkpoint, transaction, index, digest }: EventCommitment): Uint8Array {
  return blake2b256(
    LEAF,
    encodeBcs((writer) => writer.u64(checkpoint).u64(transaction).u64(index).digest(digest)),
  );
}

/** The Merkle root that one settlement appends to a stream. */
export function commitmentRoot(commitments: readonly EventCommitment[]): Uint8Array {
  let level = commitments.map(leafOf);
  while (level.length > 1) {
    const nodes = level;
    level = nodes.flatMap((left, position) =>
      position % 2 === 0 ? [blake2b256(INNER_NODE, left, nodes[position + 1] ?? EMPTY_NODE)] : [],
    );
  }
  return level[0] ?? EMPTY_NODE;
}
