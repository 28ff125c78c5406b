import { type BcsReader, decodeBcs } from './bcs-reader.js';
import { type BcsWriter, encodeBcs } from './bcs-writer.js';
import { bytesEqual } from './bytes.js';
import type { CheckpointSummary, Commitment, EndOfEpochData, RecordedParts } from './checkpoint.js';
import { type Digest, digestOf } from './digest.js';
import { readGasSummary, writeGasSummary } from './effects-bcs.js';

export interface CheckpointEntry {
  readonly digest: Digest;
  readonly effectsDigest: Digest;
  /** Empty for genesis and for the end of an epoch. */
  readonly signatures: readonly Uint8Array[];
  /** For each signature, the version of its signer's alias list. This node records none. */
  readonly aliasVersions?: readonly (bigint | undefined)[];
}

const CONTENTS_V2 = 1;
const COMMITMENT_KINDS = ['ECMHLiveObjectSetDigest', 'CheckpointArtifactsDigest'] as const;

const OWN_PARTS: RecordedParts = {
  commitments: [],
  epochCommitments: [],
  // Version 1 of that data, listing no randomness rounds.
  versionSpecificData: Uint8Array.of(0, 0),
};

export function recordedPartsOf(summary: CheckpointSummary): RecordedParts {
  return summary.recorded ?? OWN_PARTS;
}

export function encodeCheckpointContents(entries: readonly CheckpointEntry[]): Uint8Array {
  return encodeBcs((writer) => {
    writer.uleb(CONTENTS_V2).vector(entries, (_, entry) => {
      writer.digest(entry.digest).digest(entry.effectsDigest);
      // Each signature is followed by the version of the signer's alias list, which we leave out.
      writer.vector(entry.signatures, (_, signature) => writer.bytes(signature).bool(false));
    });
  });
}

export function decodeCheckpointContents(bytes: Uint8Array): { version: number; entries: CheckpointEntry[] } {
  return decodeBcs(bytes, (reader) => {
    const readDigests = (): Omit<CheckpointEntry, 'signatures'> => ({
      digest: reader.digest(),
      effectsDigest: reader.digest(),
    });
    if (reader.variant(CONTENTS_V2 + 1) !== CONTENTS_V2) {
      const digests = reader.vector(readDigests);
      const signatures = reader.vector(() => reader.vector(() => reader.bytes()));
      return {
        version: 1,
        entries: digests.map((each, index) => ({ ...each, signatures: signatures[index] ?? [] })),
      };
    }
    const entries = reader.vector(() => {
      const digests = readDigests();
      const signed = reader.vector(() => [reader.bytes(), reader.option(() => reader.u64())] as const);
      return {
        ...digests,
        signatures: signed.map(([signature]) => signature),
        aliasVersions: signed.map(([, version]) => version),
      };
    });
    return { version: 2, entries };
  });
}

export function checkpointContentsDigest(entries: readonly CheckpointEntry[]): Digest {
  return digestOf('CheckpointContents', encodeCheckpointContents(entries));
}

function writeCommitment(writer: BcsWriter, { kind, digest }: Commitment): void {
  writer.uleb(COMMITMENT_KINDS.indexOf(kind)).digest(digest);
}

function readCommitment(reader: BcsReader): Commitment {
  return { kind: reader.variantOf(COMMITMENT_KINDS), digest: reader.digest() };
}

export function encodeCheckpointSummary(summary: CheckpointSummary): Uint8Array {
  const parts = recordedPartsOf(summary);
  return encodeBcs((writer) => {
    writer.u64(summary.epoch).u64(summary.sequenceNumber).u64(summary.networkTotalTransactions);
    writer.digest(summary.contentDigest).option(summary.previousDigest, (_, digest) => writer.digest(digest));
    writeGasSummary(writer, summary.epochRollingGas);
    writer.u64(summary.timestampMs).vector(parts.commitments, writeCommitment);
    writer.option(summary.endOfEpoch, (_, end) => {
      writer.vector(end.nextCommittee, (_, member) => writer.bytes(member.publicKey).u64(member.stake));
      writer.u64(end.nextProtocolVersion).vector(parts.epochCommitments, writeCommitment);
    });
    writer.bytes(parts.versionSpecificData);
  });
}

function readEndOfEpoch(reader: BcsReader): EndOfEpochData {
  const nextCommittee = reader.vector(() => ({ publicKey: reader.bytes(), stake: reader.u64() }));
  return { nextCommittee, nextProtocolVersion: Number(reader.u64()) };
}

export function readCheckpointSummary(reader: BcsReader): CheckpointSummary {
  const epoch = Number(reader.u64());
  const sequenceNumber = Number(reader.u64());
  const networkTotalTransactions = Number(reader.u64());
  const contentDigest = reader.digest();
  const previousDigest = reader.option(() => reader.digest());
  const epochRollingGas = readGasSummary(reader);
  const timestampMs = Number(reader.u64());
  const commitments = reader.vector(readCommitment);
  const endOfEpoch = reader.option(readEndOfEpoch);
  const epochCommitments = endOfEpoch ? reader.vector(readCommitment) : [];
  const versionSpecificData = reader.bytes();
  const isPlain =
    commitments.length + epochCommitments.length === 0 &&
    bytesEqual(versionSpecificData, OWN_PARTS.versionSpecificData);
  return {
    epoch,
    sequenceNumber,
    networkTotalTransactions,
    contentDigest,
    previousDigest,
    epochRollingGas,
    timestampMs,
    endOfEpoch,
    recorded: isPlain ? undefined : { commitments, epochCommitments, versionSpecificData },
  };
}

export function decodeCheckpointSummary(bytes: Uint8Array): CheckpointSummary {
  return decodeBcs(bytes, readCheckpointSummary);
}

export function checkpointDigest(summary: CheckpointSummary): Digest {
  return digestOf('CheckpointSummary', encodeCheckpointSummary(summary));
}
