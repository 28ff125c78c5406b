import type { LedgerReader } from '../ledger/reader.js';
import { readSystemState, type SystemState } from '../node/system/index.js';
import type { Checkpoint } from '../types/checkpoint.js';

export interface EpochInfo {
  readonly epoch: number;
  /** The sequence number of its first checkpoint, which need not be sealed yet. */
  readonly firstCheckpoint: number;
  /** `undefined` for the current epoch. */
  readonly lastCheckpoint: Checkpoint | undefined;
  /** The system state as the epoch began. */
  readonly system: SystemState;
}

export function readEpoch(ledger: LedgerReader, epoch: number): EpochInfo | undefined {
  if (epoch < ledger.firstEpoch || epoch > ledger.epochEnds.length) return undefined;
  const previousEnd = ledger.epochEnds.get(epoch - 1);
  return {
    epoch,
    firstCheckpoint: previousEnd ? previousEnd.sequenceNumber + 1 : 0,
    lastCheckpoint: ledger.epochEnds.get(epoch),
    system: readSystemState(ledger.openingStateOf(epoch)),
  };
}
