import { type BcsReader, decodeBcs } from './bcs-reader.js';
import { encodeBcs } from './bcs-writer.js';
import type { CheckpointSummary, EndOfEpochData } from './checkpoint.js';
import { type Digest, digestOf } from './digest.js';
import { readGasSummary, writeGasSummary } from './effects-bcs.js';

export interface CheckpointEntry {
  readonly digest: Digest;
  readonly effectsDigest: Digest;
  /** Empty for genesis and for the end of an epoch. */
  readonly signatures: readonly Uint8Array[];
}

const CONTENTS_V2 = 1;
const NO_COMMITMENTS = 0;
/** Version 1 of the version-specific data, listing no randomness rounds. */
export const CHECKPOINT_VERSION_SPECIFIC_DATA: Uint8Array = Uint8Array.of(0, 0);

export function encodeCheckpointContents(entries: readonly CheckpointEntry[]): Uint8Array {
  return encodeBcs((writer) => {
    writer.uleb(CONTENTS_V2).vector(entries, (_, entry) => {
      writer.digest(entry.digest).digest(entry.effectsDigest);
      // Each signature is followed by the version of the signer's alias list, which we leave out.
      writer.vector(entry.signatures, (_, signature) => writer.bytes(signature).bool(false));
    });
  });
}

export function checkpointContentsDigest(entries: readonly CheckpointEntry[]): Digest {
  return digestOf('CheckpointContents', encodeCheckpointContents(entries));
}

export function encodeCheckpointSummary(summary: CheckpointSummary): Uint8Array {
  return encodeBcs((writer) => {
    writer.u64(summary.epoch).u64(summary.sequenceNumber).u64(summary.networkTotalTransactions);
    writer.digest(summary.contentDigest).option(summary.previousDigest, (_, digest) => writer.digest(digest));
    writeGasSummary(writer, summary.epochRollingGas);
    writer.u64(summary.timestampMs).uleb(NO_COMMITMENTS);
    writer.option(summary.endOfEpoch, (_, end) => {
      writer.vector(end.nextCommittee, (_, member) => writer.bytes(member.publicKey).u64(member.stake));
      writer.u64(end.nextProtocolVersion).uleb(NO_COMMITMENTS);
    });
    writer.bytes(CHECKPOINT_VERSION_SPECIFIC_DATA);
  });
}

function readEndOfEpoch(reader: BcsReader): EndOfEpochData {
  const nextCommittee = reader.vector(() => ({ publicKey: reader.bytes(), stake: reader.u64() }));
  const nextProtocolVersion = Number(reader.u64());
  reader.variant(NO_COMMITMENTS + 1);
  return { nextCommittee, nextProtocolVersion };
}

/** Reads the summaries that this node writes, which carry no commitments. */
export function decodeCheckpointSummary(bytes: Uint8Array): CheckpointSummary {
  return decodeBcs(bytes, (reader) => {
    const head = {
      epoch: Number(reader.u64()),
      sequenceNumber: Number(reader.u64()),
      networkTotalTransactions: Number(reader.u64()),
      contentDigest: reader.digest(),
      previousDigest: reader.option(() => reader.digest()),
      epochRollingGas: readGasSummary(reader),
      timestampMs: Number(reader.u64()),
    };
    reader.variant(NO_COMMITMENTS + 1);
    const endOfEpoch = reader.option(readEndOfEpoch);
    reader.bytes();
    return { ...head, endOfEpoch };
  });
}

export function checkpointDigest(summary: CheckpointSummary): Digest {
  return digestOf('CheckpointSummary', encodeCheckpointSummary(summary));
}
