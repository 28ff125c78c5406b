import type { Digest } from '../../types/digest.js';
import type { EpochContext } from '../../types/epoch.js';
import { reject } from '../../types/rejection.js';
import type { Expiration } from '../../types/transaction.js';

function debugChain(chain: Digest): string {
  return `ChainIdentifier(CheckpointDigest(${chain}))`;
}

export function checkExpiration(expiration: Expiration, { epoch, chain }: EpochContext): void {
  if (expiration.kind === 'None') return;
  if (expiration.kind === 'Epoch') {
    if (epoch > expiration.epoch) reject({ kind: 'TransactionExpired' });
    return;
  }
  if (expiration.kind === 'Validity') {
    reject({ kind: 'Unsupported', error: 'Restricting the proposers of a transaction is not supported' });
  }
  if (expiration.minTimestamp !== undefined || expiration.maxTimestamp !== undefined) {
    reject({ kind: 'Unsupported', error: 'Timestamp-based transaction expiration is not yet supported' });
  }
  if (expiration.chain !== chain) {
    reject({ kind: 'InvalidChainId', provided: debugChain(expiration.chain), expected: debugChain(chain) });
  }
  if (epoch < (expiration.minEpoch ?? epoch) || epoch > (expiration.maxEpoch ?? epoch)) {
    reject({ kind: 'TransactionExpired' });
  }
}

/** Validators remember what they ran for two epochs, so they know a replay within a window that short. */
export function preventsReplay(expiration: Expiration): boolean {
  if (!('nonce' in expiration)) return false;
  const { minEpoch, maxEpoch } = expiration;
  return minEpoch !== undefined && (maxEpoch === minEpoch || maxEpoch === minEpoch + 1n);
}
