import { constants } from 'node:os';
import { DiskError } from './store.js';

const FULL = 'is on a full disk';
const MAKE_ROOM = 'Free some space there; --keep-checkpoints keeps a chain from growing';

const CAUSES: Readonly<Record<string, readonly [cause: string, wayOut: string]>> = {
  ENOSPC: [FULL, MAKE_ROOM],
  EDQUOT: ['is over its disk quota', MAKE_ROOM],
  EFBIG: ['has reached the limit on the size of a file', 'Raise the limit, which `ulimit -f` shows'],
  // LMDB reports a write that stopped half way in this form.
  EIO: ['could not be written, so its disk is full or failing', MAKE_ROOM],
  EROFS: ['is on a read-only disk', 'Mount it for writing, or use another folder'],
};

/** Node names a system error, and LMDB gives its number. */
function systemCodeOf(error: unknown): string | undefined {
  const { code } = error as { code?: unknown };
  const named = Object.entries(constants.errno).find(([name, number]) => code === name || code === number);
  return named?.[0];
}

/** Whether the disk lacks room, as opposed to any other reason for a failed write. */
export function isDiskTrouble(error: unknown): boolean {
  return Object.hasOwn(CAUSES, systemCodeOf(error) ?? '');
}

/** `undefined` unless the system or LMDB raised `error`. */
export function diskErrorOf(directory: string, error: unknown): DiskError | undefined {
  if (error instanceof DiskError) return error;
  const code = systemCodeOf(error);
  const { message } = error as Error;
  if (code === undefined && !message.includes('MDB_')) return undefined;
  const [cause, wayOut] = CAUSES[code ?? ''] ?? [
    `could not be written (${message})`,
    'Check its disk and its permissions',
  ];
  return new DiskError(`The data directory ${directory} ${cause}, and nothing was changed. ${wayOut}.`, {
    cause: error,
  });
}
