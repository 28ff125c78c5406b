import type { LedgerReader } from '../../../src/ledger/reader.js';
import { checkpointContents } from '../../../src/node/checkpoints.js';
import { checkpointSignature } from '../../../src/queries/checkpoint-signature.js';
import type { Checkpoint, Commitment, CommitteeMember } from '../../../src/types/checkpoint.js';
import {
  decodeCheckpointContents,
  encodeCheckpointSummary,
  recordedPartsOf,
} from '../../../src/types/checkpoint-bcs.js';
import { encodeRoaring } from '../../../src/types/roaring.js';
import { bcsProto, gasSummaryProto, Proto, timestampProto } from '../../proto/messages.js';
import { ReadMask } from '../../proto/read-mask.js';
import { objectSetProto, recordProto, touchedObjects } from './executed.js';
import { signatureProto } from './signature.js';

export function readCheckpointMask(mask: { paths: string[] } | undefined): ReadMask {
  return ReadMask.read(Proto.Checkpoint, mask, ['sequence_number', 'digest']);
}

export function memberProto({ publicKey, stake }: CommitteeMember): Proto.ValidatorCommitteeMember {
  return { publicKey, weight: stake };
}

function commitmentProto({ kind, digest }: Commitment): Proto.CheckpointCommitment {
  const Kind = Proto.CheckpointCommitment_CheckpointCommitmentKind;
  return {
    kind: kind === 'ECMHLiveObjectSetDigest' ? Kind.ECMH_LIVE_OBJECT_SET : Kind.CHECKPOINT_ARTIFACTS,
    digest,
  };
}

function summaryProto(checkpoint: Checkpoint, mask: ReadMask): Proto.CheckpointSummary {
  const { endOfEpoch } = checkpoint;
  const parts = recordedPartsOf(checkpoint);
  return mask.fill<Proto.CheckpointSummary>(
    { commitments: [] },
    {
      bcs: () => bcsProto('CheckpointSummary', encodeCheckpointSummary(checkpoint)),
      digest: () => checkpoint.digest,
      epoch: () => BigInt(checkpoint.epoch),
      sequenceNumber: () => BigInt(checkpoint.sequenceNumber),
      totalNetworkTransactions: () => BigInt(checkpoint.networkTotalTransactions),
      contentDigest: () => checkpoint.contentDigest,
      previousDigest: () => checkpoint.previousDigest,
      epochRollingGasCostSummary: () => gasSummaryProto(checkpoint.epochRollingGas),
      timestamp: () => timestampProto(checkpoint.timestampMs),
      endOfEpochData: () =>
        endOfEpoch && {
          nextEpochCommittee: endOfEpoch.nextCommittee.map(memberProto),
          nextEpochProtocolVersion: BigInt(endOfEpoch.nextProtocolVersion),
          epochCommitments: parts.epochCommitments.map(commitmentProto),
        },
      commitments: () => parts.commitments.map(commitmentProto),
      versionSpecificData: () => parts.versionSpecificData,
    },
  );
}

function contentsProto(
  ledger: LedgerReader,
  checkpoint: Checkpoint,
  mask: ReadMask,
): Proto.CheckpointContents {
  const bytes = checkpointContents(ledger, checkpoint);
  const { version, entries } = decodeCheckpointContents(bytes);
  return mask.fill<Proto.CheckpointContents>(
    { transactions: [] },
    {
      bcs: () => bcsProto('CheckpointContents', bytes),
      digest: () => checkpoint.contentDigest,
      version: () => version,
      transactions: () =>
        entries.map(({ digest, effectsDigest, signatures, aliasVersions = [] }) => ({
          transaction: digest,
          effects: effectsDigest,
          signatures: signatures.map((signature) => signatureProto(signature)),
          addressAliasesVersions: aliasVersions.map((each) => ({ version: each })),
        })),
    },
  );
}

export function checkpointProto(
  ledger: LedgerReader,
  checkpoint: Checkpoint,
  mask: ReadMask,
): Proto.Checkpoint {
  return mask.fill<Proto.Checkpoint>(
    { transactions: [] },
    {
      sequenceNumber: () => BigInt(checkpoint.sequenceNumber),
      digest: () => checkpoint.digest,
      summary: (inner) => summaryProto(checkpoint, inner),
      signature() {
        const { signature, signers } = checkpointSignature(ledger, checkpoint);
        return { epoch: BigInt(checkpoint.epoch), signature, bitmap: encodeRoaring(signers) };
      },
      contents: (inner) => contentsProto(ledger, checkpoint, inner),
      transactions(inner) {
        // A checkpoint lists its objects once, and not under each transaction.
        const ownMask = inner.without('objects', Proto.ExecutedTransaction);
        return ledger.transactionsIn(checkpoint).map((record) => recordProto(ledger, record, ownMask));
      },
      objects: (inner) =>
        objectSetProto(
          ledger,
          () =>
            ledger
              .transactionsIn(checkpoint)
              .flatMap((record) => touchedObjects(ledger, ledger.outcomeOf(record))),
          inner,
        ),
    },
  );
}
