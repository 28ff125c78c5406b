import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import { writeFileAtomically } from '../../../src/toolchain/support/files.js';
import { SuiError } from '../errors.js';

export const CLIENT_FILE = 'client.yaml';
export const KEYSTORE_FILE = 'sui.keystore';

const OWNER_ONLY = 0o600;
/** A change takes milliseconds, so an older lock is that of a process that was killed. */
const STALE_LOCK_MS = 10_000;
const LOCK_POLL_MS = 5;

export function configDirectory(): string {
  return resolve(process.env.SUI_CONFIG_DIR || join(homedir(), '.sui', 'sui_config'));
}

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (cause) {
    if (codeOf(cause) === 'ENOENT') return undefined;
    throw new SuiError(`Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}

/** Replaces the file in one step, for its owner's eyes only. A link is followed, and stays a link. */
export function writePrivately(path: string, content: string): void {
  try {
    writeFileAtomically(existsSync(path) ? realpathSync(path) : path, content, {
      mode: OWNER_ONLY,
      flush: true,
    });
  } catch (cause) {
    throw new SuiError(`Cannot write ${path}: ${messageOf(cause)}`, { cause });
  }
}

function tryLock(lock: string): boolean {
  try {
    mkdirSync(dirname(lock), { recursive: true });
    closeSync(openSync(lock, 'wx'));
    return true;
  } catch (cause) {
    if (codeOf(cause) !== 'EEXIST' || (cause as NodeJS.ErrnoException).syscall === 'mkdir')
      throw new SuiError(`Cannot write in ${dirname(lock)}: ${messageOf(cause)}`, { cause });
    const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - since) > STALE_LOCK_MS) rmSync(lock, { force: true });
    return false;
  }
}

/** Test files run `sui` side by side. Whoever reads a file in order to change it does both in here. */
export function whileLocked<Result>(path: string, change: () => Result): Result {
  const lock = `${path}.changing`;
  while (!tryLock(lock)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOCK_POLL_MS);
  try {
    return change();
  } finally {
    rmSync(lock, { force: true });
  }
}
