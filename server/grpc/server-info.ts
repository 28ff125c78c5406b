import { readFileSync } from 'node:fs';
import type { ChainNode } from '../../src/node/node.js';
import { PUBLIC_NETWORKS } from '../../src/types/networks.js';
import { packagePath } from '../../src/types/package-root.js';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };

export const SERVER_NAME: string = `sui-mock-node/${version}`;

/** Sui has a name only for mainnet and testnet, whose identifiers a fork takes. */
export function chainName({ chainId }: Pick<ChainNode, 'chainId'>): string {
  return Object.entries(PUBLIC_NETWORKS).find(([, id]) => id === chainId)?.[0] ?? 'unknown';
}

/** A strict node keeps only the latest version of an object. */
export function firstCheckpointWithObjects({ epoch, ledger }: Pick<ChainNode, 'epoch' | 'ledger'>): number {
  return epoch.isStrict ? ledger.latestCheckpoint.sequenceNumber : ledger.checkpoints.first;
}

/** Sui sends these with every reply, errors included. */
export function chainHeaders({ epoch, ledger, chainId }: ChainNode): Record<string, string> {
  const latest = ledger.latestCheckpoint;
  return {
    'x-sui-chain-id': epoch.chain,
    'x-sui-chain': chainName({ chainId }),
    'x-sui-epoch': String(latest.epoch),
    'x-sui-checkpoint-height': String(latest.sequenceNumber),
    'x-sui-timestamp-ms': String(latest.timestampMs),
    'x-sui-timestamp': new Date(latest.timestampMs).toISOString().replace('.000Z', 'Z'),
    'x-sui-lowest-available-checkpoint': String(ledger.checkpoints.first),
    'x-sui-lowest-available-checkpoint-objects': String(firstCheckpointWithObjects({ epoch, ledger })),
    server: SERVER_NAME,
  };
}
