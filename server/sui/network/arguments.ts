import { optional, type ValueReader } from '../command-line/arguments.js';
import { count, u64 } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { note } from '../output.js';

/** The longest that a timer of Node waits. */
const LONGEST_EPOCH_MS = 2 ** 31 - 1;

/** Scripts pass years to keep the epoch from changing. */
export const epochDuration: ValueReader<number> = (word) => {
  const duration = u64(word);
  if (duration === 0n) throw new Error('it must be at least 1');
  if (duration <= LONGEST_EPOCH_MS) return Number(duration);
  note(
    `--epoch-duration-ms is cut to ${LONGEST_EPOCH_MS}, which is 24 days and the longest that sui-mock-node has.`,
  );
  return LONGEST_EPOCH_MS;
};

/** What `sui start` and `sui genesis` both take. */
export const GENESIS_ARGUMENTS = {
  epochDurationMs: optional(epochDuration, { help: 'Default: 24 hours, or 60 s with --force-regenesis' }),
  committeeSize: optional(count, { help: 'Accepted: there is always one validator' }),
};

export function noteIdleFlag(flag: string, reason: string): void {
  note(`${flag} has nothing to do here: ${reason}.`);
}

export function checkCommitteeSize(size: number | undefined): void {
  if (size === 0) throw new SuiError('Committee size must be at least 1.');
  if (size !== undefined && size > 1) noteIdleFlag('--committee-size', 'sui-mock-node has one validator');
}
