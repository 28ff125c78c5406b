import type { LedgerReader } from '../../../src/ledger/reader.js';
import { committeeOf, estimateApy, readSystemState } from '../../../src/node/system/index.js';
import { readEpoch } from '../../../src/queries/epochs.js';
import { checkpointNumbered, pastCursor } from '../../../src/queries/history.js';
import { takePage } from '../../../src/queries/page.js';
import { stakesByIds, stakesOf } from '../../../src/queries/stakes.js';
import type { Checkpoint } from '../../../src/types/checkpoint.js';
import { PROTOCOL_VERSION } from '../../../src/types/protocol.js';
import { featureFlags, protocolAttributes } from '../../../src/types/protocol-config.js';
import { invalidRequest } from '../errors.js';
import { MAX_CHECKPOINT_PAGE_SIZE } from '../limits.js';
import { addressOf, digestOf, positionOf, strictLimit, type U64Input } from '../params.js';
import { renderPage, sortedRecord } from '../render/basics.js';
import { renderCheckpoint, renderCommittee, renderStakes, renderSystemState } from '../render/chain.js';
import type { Methods } from './context.js';

interface CheckpointsParams {
  cursor?: U64Input;
  limit?: number;
  descending_order: boolean;
}

const MAX_DECIMAL_LENGTH = 20;

/** By sequence number or by digest. */
export function requireCheckpoint(ledger: LedgerReader, id: U64Input): Checkpoint {
  const isDigest = typeof id === 'string' && id.length > MAX_DECIMAL_LENGTH;
  const checkpoint = isDigest
    ? ledger.getCheckpointByDigest(digestOf(id))
    : checkpointNumbered(ledger, positionOf(id));
  if (checkpoint) return checkpoint;
  throw invalidRequest(`Verified checkpoint not found for ${isDigest ? 'digest' : 'sequence number'}: ${id}`);
}

export const chainMethods: Methods = {
  sui_getChainIdentifier: (_, { node }): string => node.chainId,

  sui_getLatestCheckpointSequenceNumber: (_, { ledger }): string =>
    String(ledger.latestCheckpoint.sequenceNumber),

  sui_getCheckpoint: ({ id }: { id: U64Input }, { ledger }): object =>
    renderCheckpoint(ledger, requireCheckpoint(ledger, id)),

  sui_getCheckpoints({ cursor, limit, descending_order: descending }: CheckpointsParams, { ledger }): object {
    // Sui keeps the first checkpoint of a page within the chain, so only pruning makes a page empty.
    const after = cursor === undefined ? undefined : positionOf(cursor);
    const bounded =
      after === undefined
        ? after
        : descending
          ? Math.max(after, 1)
          : Math.min(after, ledger.checkpoints.length - 2);
    const size = strictLimit(limit, MAX_CHECKPOINT_PAGE_SIZE);
    const range = pastCursor({ descending }, bounded);
    // Sui picks a page's numbers first and leaves out the pruned, so it does not skip ahead to what is kept.
    const window = descending ? range : { ...range, to: (range.from ?? 0) + size + 1 };
    const { items, hasMore } = takePage(ledger.scanCheckpoints(window), size);
    const nextCursor = hasMore ? String(items.at(-1)?.sequenceNumber) : undefined;
    return renderPage(
      items.map((checkpoint) => renderCheckpoint(ledger, checkpoint)),
      nextCursor,
      hasMore,
    );
  },

  sui_getProtocolConfig({ version }: { version?: U64Input }, { node }): object {
    const current = String(PROTOCOL_VERSION);
    if (version !== undefined && positionOf(version) !== PROTOCOL_VERSION) {
      throw invalidRequest(
        `Unsupported protocol version requested. Min supported: ${current}, max supported: ${current}`,
      );
    }
    return {
      minSupportedProtocolVersion: current,
      maxSupportedProtocolVersion: current,
      protocolVersion: current,
      featureFlags: featureFlags(node.epoch.isStrict),
      attributes: sortedRecord(
        Object.entries(protocolAttributes()).map(([name, { type, value }]) => [
          name,
          { [type]: String(value) },
        ]),
      ),
    };
  },

  suix_getReferenceGasPrice: (_, { node }): string => String(node.epoch.referenceGasPrice),

  suix_getLatestSuiSystemState: (_, { ledger }): object => renderSystemState(readSystemState(ledger)),

  suix_getCommitteeInfo({ epoch }: { epoch?: U64Input }, { node, ledger }): object {
    const info = readEpoch(ledger, epoch === undefined ? node.epoch.epoch : positionOf(epoch));
    if (!info) throw invalidRequest(`Missing committee information for epoch ${epoch}`);
    return { epoch: String(info.epoch), validators: renderCommittee(committeeOf(info.system)) };
  },

  suix_getValidatorsApy(_, { ledger }): object {
    const system = readSystemState(ledger);
    const apys = system.validators.activeValidators.map(({ metadata, stakingPool }) => ({
      address: metadata.suiAddress,
      apy: estimateApy(ledger, system, stakingPool),
    }));
    return { apys, epoch: String(system.epoch) };
  },

  suix_getStakes: ({ owner }: { owner: string }, { ledger }): object[] =>
    stakesOf(ledger, addressOf(owner)).map(renderStakes),

  suix_getStakesByIds({ staked_sui_ids }: { staked_sui_ids: string[] }, { ledger }): object[] {
    return stakesByIds(ledger, staked_sui_ids.map(addressOf)).map(renderStakes);
  },
};
