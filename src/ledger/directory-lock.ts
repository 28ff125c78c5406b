import { join } from 'node:path';
import { open } from 'lmdb';
import { StoreError } from './store.js';

export const LOCK_FILE = 'in-use.mdb';

/** A row of LMDB's reader table whose last column, the transaction, is not `-`. */
const ACTIVE_READER = /^\s*\d+\s+\S+\s+\d+\s*$/gm;

/**
 * Node has no file locks, and a PID file misleads after `kill -9` or between containers. LMDB's
 * reader table rests on the system's locks, so being the one reader of an empty database is a lock
 * that dies with its process. It is apart from the chain, whose pages a reader would keep from reuse.
 */
export async function lockDirectory(directory: string): Promise<() => Promise<void>> {
  const database = open({ path: join(directory, LOCK_FILE), overlappingSync: false });
  let reader: ReturnType<typeof database.useReadTransaction> | undefined;
  const unlock = async (): Promise<void> => {
    reader?.done();
    await database.close();
  };
  let cause: unknown;
  try {
    reader = database.useReadTransaction();
    database.readerCheck();
    if (database.readerList().match(ACTIVE_READER)?.length === 1) return unlock;
  } catch (error) {
    // A process with our PID in another container holds the lock that LMDB takes for that PID.
    cause = error;
  }
  await unlock();
  throw new StoreError(`The data directory ${directory} is in use by another sui-mock-node`, { cause });
}
