import type { ChainClock } from '../node/clock.js';
import type { Lookahead } from './lookahead.js';
import { type Answers, type Miss, NotFetched } from './upstream/answers.js';
import type { Client } from './upstream/client.js';

export interface AttemptParts {
  readonly client: Client;
  readonly answers: Answers;
  readonly lookahead: Lookahead;
  /** Runs its argument as one change to the chain, which an exception undoes. */
  readonly step: (change: () => void) => void;
  readonly clock: Pick<ChainClock, 'heldWallTime'>;
}

type Run<Result> = { readonly misses: readonly Miss[] } | { readonly settle: () => Result };

const UNDO = new NotFetched('The run missed');

/**
 * Lets synchronous code read a remote chain. A run that misses is undone whole, whatever it returned or
 * threw, and is repeated when the answers are here. Others are served meanwhile.
 */
export class Attempts {
  readonly #parts: AttemptParts;
  #isRunning = false;
  #readsClock = false;
  /** The attempt for which the time stands still. */
  #clockHolder: object | undefined;

  constructor(parts: AttemptParts) {
    this.#parts = parts;
  }

  /** A field that is named by the time would be another on each run, and never be here. */
  holdClock(): void {
    this.#readsClock = true;
  }

  attempt<Result>(work: () => Result, request?: unknown): Result | Promise<Result> {
    if (this.#isRunning) return work();
    const identity = {};
    const run = this.#run(work, identity);
    return 'settle' in run ? run.settle() : this.#repeat(run.misses, work, request, identity);
  }

  async #repeat<Result>(
    first: readonly Miss[],
    work: () => Result,
    request: unknown,
    identity: object,
  ): Promise<Result> {
    const { answers, client, clock, lookahead } = this.#parts;
    const deadline = client.deadlineFromNow();
    try {
      for (let misses = first; ; ) {
        await answers.fetch(misses, lookahead.guess(misses, request), deadline);
        const run = this.#run(work, identity);
        if ('settle' in run) return run.settle();
        misses = run.misses;
      }
    } finally {
      if (this.#clockHolder === identity) {
        this.#clockHolder = undefined;
        clock.heldWallTime = undefined;
      }
    }
  }

  #run<Result>(work: () => Result, identity: object): Run<Result> {
    const { answers, clock, lookahead, step } = this.#parts;
    let run: Run<Result> = { misses: [] };
    const tryWork = (): void => {
      try {
        const result = work();
        run = { settle: () => result };
      } catch (error) {
        // As on any chain, what the work did before it failed stays done.
        run = {
          settle() {
            throw error;
          },
        };
      }
    };
    try {
      step(() => {
        lookahead.beginRun();
        clock.heldWallTime ??= Date.now();
        this.#readsClock = false;
        this.#isRunning = true;
        const misses = answers.missesOf(tryWork);
        this.#isRunning = false;
        if (misses.length > 0 && this.#readsClock) this.#clockHolder ??= identity;
        if (!this.#clockHolder) clock.heldWallTime = undefined;
        if (misses.length === 0) return;
        run = { misses };
        throw UNDO;
      });
    } catch (error) {
      if (error !== UNDO) throw error;
    }
    return run;
  }
}
