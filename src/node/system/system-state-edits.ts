import type { SystemSession } from '../../execution/system-session.js';
import { ADDRESS_LENGTH, SYSTEM_STATE_ID } from '../../types/address.js';
import type { ChangeEpoch } from '../../types/system-kinds.js';
import { edited, numberedFieldValue, systemObject } from './system-objects.js';
import { readValidatorSet, systemStateField } from './system-state.js';

// Sui's framework has no function for these changes, so they are made in the state's BCS.

const U64 = 8;
const BAG = ADDRESS_LENGTH + U64;
/** After the field's ID and name come the epoch and the protocol version. */
const EPOCH_OFFSET = ADDRESS_LENGTH + U64;
/** The state ends with the safe mode flag, its four sums, the start time and a bag. */
const START_TIME_FROM_END = U64 + BAG;
const SAFE_MODE_SUMS_FROM_END = 4 * U64 + START_TIME_FROM_END;

function editSystemState(session: SystemSession, edit: (contents: Buffer) => void): void {
  session.write(edited(systemStateField(session.state), edit));
  // A dynamic field may never be newer than the object it belongs to.
  session.write(systemObject(session.state, SYSTEM_STATE_ID));
}

export function setEpochTiming(session: SystemSession, startMs: number, durationMs: number): void {
  const reader = numberedFieldValue(systemStateField(session.state));
  reader.fixedBytes(3 * U64);
  readValidatorSet(reader);
  reader.fixedBytes(2 * U64);
  const durationFromEnd = reader.remaining;
  editSystemState(session, (contents) => {
    contents.writeBigUInt64LE(BigInt(durationMs), contents.length - durationFromEnd);
    contents.writeBigUInt64LE(BigInt(startMs), contents.length - START_TIME_FROM_END);
  });
}

/** What Sui does when `advance_epoch` fails: the epoch begins anyway, and its fees wait for a later change. */
export function enterSafeMode(session: SystemSession, change: ChangeEpoch): void {
  const fees = [
    change.storageCharge,
    change.computationCharge,
    change.storageRebate,
    change.nonRefundableStorageFee,
  ];
  editSystemState(session, (contents) => {
    contents.writeBigUInt64LE(change.epoch, EPOCH_OFFSET);
    contents.writeBigUInt64LE(change.protocolVersion, EPOCH_OFFSET + U64);
    const sums = contents.length - SAFE_MODE_SUMS_FROM_END;
    contents.writeUInt8(1, sums - 1);
    for (const [position, fee] of fees.entries()) {
      const offset = sums + position * U64;
      contents.writeBigUInt64LE(contents.readBigUInt64LE(offset) + fee, offset);
    }
    contents.writeBigUInt64LE(change.epochStartTimestampMs, contents.length - START_TIME_FROM_END);
  });
}
