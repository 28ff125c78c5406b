import { checkpointContents } from '../../../src/node/checkpoints.js';
import { checkpointSignature } from '../../../src/queries/checkpoint-signature.js';
import { encodeCheckpointSummary } from '../../../src/types/checkpoint-bcs.js';
import { isIndex, paged } from '../connection.js';
import { properties, type Resolvers, type ResolverTable } from '../resolver.js';
import { viewedAt } from '../scope.js';
import type { CheckpointSource } from '../sources.js';
import { pageOfTransactions, transactionFilter } from './history.js';
import { nodeId } from './node-id.js';

const checkpointFields: Resolvers<CheckpointSource> = {
  id: ({ checkpoint }) => nodeId('Checkpoint', (writer) => writer.u64(BigInt(checkpoint.sequenceNumber))),
  sequenceNumber: ({ checkpoint }) => checkpoint.sequenceNumber,
  digest: ({ checkpoint }) => checkpoint.digest,
  contentDigest: ({ checkpoint }) => checkpoint.contentDigest,
  previousCheckpointDigest: ({ checkpoint }) => checkpoint.previousDigest,
  networkTotalTransactions: ({ checkpoint }) => checkpoint.networkTotalTransactions,
  rollingGasSummary: ({ checkpoint }) => checkpoint.epochRollingGas,
  timestamp: ({ checkpoint }) => checkpoint.timestampMs,
  epoch: ({ scope, checkpoint }) => ({ scope, epoch: checkpoint.epoch }),
  query: ({ scope, checkpoint }) => ({ scope: viewedAt(scope, checkpoint.sequenceNumber) }),
  summaryBcs: ({ checkpoint }) => encodeCheckpointSummary(checkpoint),
  contentBcs: ({ scope, checkpoint }) => checkpointContents(scope.ledger, checkpoint),

  validatorSignatures({ scope, checkpoint }) {
    const { signature, signers } = checkpointSignature(scope.ledger, checkpoint);
    return { epoch: { scope, epoch: checkpoint.epoch }, signature, signersMap: signers };
  },

  transactions: paged(isIndex, { filter: transactionFilter }, ({ scope, checkpoint }, page, { filter }) =>
    pageOfTransactions(scope, page, filter, {
      span: { first: checkpoint.sequenceNumber, last: checkpoint.sequenceNumber },
    }),
  ),
};

export const checkpointTypes: ResolverTable = {
  Checkpoint: checkpointFields,
  ValidatorAggregatedSignature: properties('epoch', 'signature', 'signersMap'),
  GasCostSummary: properties('computationCost', 'storageCost', 'storageRebate', 'nonRefundableStorageFee'),
};
