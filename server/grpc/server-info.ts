import { readFileSync } from 'node:fs';
import type { ChainNode } from '../../src/node/node.js';
import { packagePath } from '../../src/types/package-root.js';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };

export const SERVER_NAME: string = `sui-mock-node/${version}`;
/** What Sui calls every chain but mainnet and testnet. */
export const CHAIN_NAME = 'unknown';

/** A strict node keeps only the latest version of an object. */
export function firstCheckpointWithObjects({ epoch, ledger }: Pick<ChainNode, 'epoch' | 'ledger'>): number {
  return epoch.isStrict ? ledger.latestCheckpoint.sequenceNumber : ledger.checkpoints.first;
}

/** Sui sends these with every reply, errors included. */
export function chainHeaders({ epoch, ledger }: ChainNode): Record<string, string> {
  const latest = ledger.latestCheckpoint;
  return {
    'x-sui-chain-id': epoch.chain,
    'x-sui-chain': CHAIN_NAME,
    'x-sui-epoch': String(latest.epoch),
    'x-sui-checkpoint-height': String(latest.sequenceNumber),
    'x-sui-timestamp-ms': String(latest.timestampMs),
    'x-sui-timestamp': new Date(latest.timestampMs).toISOString().replace('.000Z', 'Z'),
    'x-sui-lowest-available-checkpoint': String(ledger.checkpoints.first),
    'x-sui-lowest-available-checkpoint-objects': String(firstCheckpointWithObjects({ epoch, ledger })),
    server: SERVER_NAME,
  };
}
