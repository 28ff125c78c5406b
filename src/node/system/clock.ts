import { executeSystemTransaction } from '../../execution/index.js';
import type { SystemSession } from '../../execution/system-session.js';
import { ADDRESS_LENGTH, CLOCK_ID } from '../../types/address.js';
import { ZERO_DIGEST } from '../../types/digest.js';
import type { EpochContext } from '../../types/epoch.js';
import type { Outcome } from '../../types/outcome.js';
import type { StateReader } from '../../types/state.js';
import { NO_CANCELLATIONS } from '../../types/system-kinds.js';
import type { Transaction } from '../../types/transaction.js';
import { sealSystemTransaction } from '../../types/transaction-bcs.js';
import { edited, fieldsOf, systemObject } from './system-objects.js';
import { setEpochTiming } from './system-state-edits.js';

export const DEFAULT_EPOCH_DURATION_MS = 86_400_000;

export function readClock(state: StateReader): number {
  return Number(fieldsOf(systemObject(state, CLOCK_ID)).u64());
}

function prologue({ epoch }: EpochContext, round: number, timestampMs: number): Transaction {
  return sealSystemTransaction({
    kind: 'ConsensusCommitPrologueV4',
    epoch: BigInt(epoch),
    round: BigInt(round),
    commitTimestampMs: BigInt(timestampMs),
    consensusCommitDigest: ZERO_DIGEST,
    cancellations: NO_CANCELLATIONS,
    additionalStateDigest: ZERO_DIGEST,
  });
}

/** Has the effect of `clock::consensus_commit_prologue`, without the cost of running a program. */
function writeClock(session: SystemSession, timestampMs: number): void {
  const clock = systemObject(session.state, CLOCK_ID);
  session.write(edited(clock, (contents) => contents.writeBigUInt64LE(BigInt(timestampMs), ADDRESS_LENGTH)));
}

/** `round` makes the digest unique, so it must not repeat within an epoch. Round 0 is `startChain`'s. */
export function setClock(
  state: StateReader,
  epoch: EpochContext,
  round: number,
  timestampMs: number,
): Outcome {
  return executeSystemTransaction(state, epoch, prologue(epoch, round, timestampMs), (session) =>
    writeClock(session, timestampMs),
  );
}

/** Gives a chain the times that Sui puts in genesis, where they would change the chain identifier. */
export function startChain(
  state: StateReader,
  epoch: EpochContext,
  timestampMs: number,
  epochDurationMs: number = DEFAULT_EPOCH_DURATION_MS,
): Outcome {
  return executeSystemTransaction(state, epoch, prologue(epoch, 0, timestampMs), (session) => {
    writeClock(session, timestampMs);
    setEpochTiming(session, timestampMs, epochDurationMs);
  });
}
