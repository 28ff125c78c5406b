import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type LedgerReader, ownPart } from '../../src/ledger/reader.js';
import type { ChainNode } from '../../src/node/node.js';
import { writeFileAtomically } from '../../src/toolchain/support/files.js';
import { bytesEqual } from '../../src/types/bytes.js';
import type { Checkpoint } from '../../src/types/checkpoint.js';
import { StartError } from '../../src/types/start-error.js';
import {
  checkpointFile,
  checkpointFileName,
  checkpointNumberIn,
  loadZstd,
  TIP_FILES,
} from './store-files.js';

/** Keeps a folder equal to the chain's checkpoints. It touches no file of another name. */
class CheckpointFolder {
  /** The files below this number are the chain's. */
  #agreed: number;
  /** No file from this number on exists. */
  #end: number;
  readonly #tips = new Map<string, string>();

  constructor(
    readonly path: string,
    readonly ledger: LedgerReader,
  ) {
    mkdirSync(path, { recursive: true });
    const present = readdirSync(path).flatMap((name) => checkpointNumberIn(name) ?? []);
    const { first, length } = ownPart(ledger).checkpoints;
    // They may be another chain's, with any numbers.
    for (const number of present) if (number >= length) rmSync(this.#pathOf(number));
    this.#end = length;
    this.#agreed = length;
    // A checkpoint names the one before it, so one equal file vouches for all that were written earlier.
    while (this.#agreed > first && !this.#holds(this.#agreed - 1)) this.#agreed--;
  }

  withdrawFrom(count: number): void {
    this.#agreed = Math.min(this.#agreed, count);
  }

  /** In an order that never lets the tip name a file which is missing or stale. After a failure it goes on from there. */
  catchUp(): void {
    const { ledger } = this;
    if (this.#end > this.#agreed && this.#agreed > 0) this.#writeTips();
    for (; this.#end > this.#agreed; this.#end--) rmSync(this.#pathOf(this.#end - 1), { force: true });
    const from = Math.max(this.#agreed, ownPart(ledger).checkpoints.first);
    for (const checkpoint of ledger.scanCheckpoints({ from })) {
      writeFileAtomically(this.#pathOf(checkpoint.sequenceNumber), checkpointFile(ledger, checkpoint));
      this.#agreed = checkpoint.sequenceNumber + 1;
      this.#end = this.#agreed;
    }
    this.#writeTips();
  }

  #writeTips(): void {
    for (const [name, contentsOf] of TIP_FILES) {
      const contents = contentsOf(ownPart(this.ledger), this.#agreed);
      if (contents !== this.#tips.get(name)) writeFileAtomically(join(this.path, name), contents);
      this.#tips.set(name, contents);
    }
  }

  #holds(number: number): boolean {
    const path = this.#pathOf(number);
    const checkpoint = this.ledger.checkpoints.get(number) as Checkpoint;
    return existsSync(path) && bytesEqual(readFileSync(path), checkpointFile(this.ledger, checkpoint));
  }

  #pathOf(number: number): string {
    return join(this.path, checkpointFileName(number));
  }
}

function naming<Result>(path: string, write: () => Result): Result {
  try {
    return write();
  } catch (cause) {
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    throw new StartError(`Cannot write checkpoints to --data-ingestion-dir ${path}: ${cause.message}`, {
      cause,
    });
  }
}

/** Each file is there before the change that sealed its checkpoint is answered. */
export async function writeCheckpointsTo(path: string, node: ChainNode): Promise<void> {
  await loadZstd();
  const folder = await node.attempt(() => naming(path, () => new CheckpointFolder(path, node.ledger)));
  const catchUp = (): void => naming(path, () => folder.catchUp());
  await node.attempt(catchUp);
  node.on('checkpoint', catchUp);
  node.on('revert', ({ checkpoints }) => {
    folder.withdrawFrom(checkpoints);
    catchUp();
  });
}
