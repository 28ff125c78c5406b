import { OPTIONS } from '../../options.js';
import { optional, type ValueReader } from '../command-line/arguments.js';
import { count } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { note } from '../output.js';

const epochDuration: ValueReader<number> = (word) => {
  const { read, expected } = OPTIONS.epochDurationMs;
  const duration = read(count(word));
  if (duration === undefined) throw new Error(`it must be ${expected}`);
  return duration;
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
