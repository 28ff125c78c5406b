import { DiskError } from '../ledger/store.js';
import { CapacityError } from '../types/capacity.js';
import type { ChainClock } from './clock.js';
import type { Sequencer } from './sequencer.js';

export interface TickIntervals {
  readonly checkpointIntervalMs?: number | undefined;
  readonly epochDurationMs?: number | undefined;
}

export interface TickerParts {
  readonly sequencer: Sequencer;
  readonly clock: ChainClock;
  readonly attempt: (work: () => void) => void | Promise<void>;
  readonly reportError: (error: unknown) => void;
}

const TIMER_SLACK_MS = 50;

/** The timers that seal checkpoints and end epochs. */
export class Ticker {
  readonly #parts: TickerParts;
  #checkpointTimer: NodeJS.Timeout | undefined;
  #epochTimer: NodeJS.Timeout | undefined;
  /** From when a tick finds the memory full until some may be free, since each attempt costs a collection. */
  #isPaused = false;
  /** For each kind of tick whose last attempt failed, why. */
  readonly #failures = new Map<() => void, string>();

  constructor(parts: TickerParts) {
    this.#parts = parts;
  }

  start({ checkpointIntervalMs, epochDurationMs }: TickIntervals): void {
    const { sequencer } = this.#parts;
    if (checkpointIntervalMs) {
      this.#checkpointTimer = this.#every(checkpointIntervalMs, () =>
        sequencer.grow((now) => sequencer.seal(now)),
      );
    }
    if (epochDurationMs)
      this.#epochTimer = this.#every(epochDurationMs, () => this.#endEpoch(epochDurationMs));
  }

  stop(): void {
    clearInterval(this.#checkpointTimer);
    clearInterval(this.#epochTimer);
  }

  /** Gives the current epoch its whole duration from now. */
  restartEpoch(): void {
    this.#epochTimer?.refresh();
  }

  /** Why the ticks do not go on, if they do not. */
  get failure(): string | undefined {
    return this.#failures.values().next().value;
  }

  resume(): void {
    if (this.#isPaused) this.#failures.clear();
    this.#isPaused = false;
  }

  /** A timer can fire a moment early, and Sui pays no subsidy for an epoch that fell short of its duration. */
  #endEpoch(durationMs: number): void {
    const { sequencer, clock } = this.#parts;
    sequencer.grow((now) => {
      const due = sequencer.epoch.startTimestampMs + durationMs;
      const isJustEarly = !clock.frozen && due > now && due - now <= TIMER_SLACK_MS;
      sequencer.endEpoch(isJustEarly ? due : now);
    });
    this.restartEpoch();
  }

  #every(intervalMs: number, tick: () => void): NodeJS.Timeout {
    let fetching: void | Promise<void>;
    return setInterval(async () => {
      if (this.#isPaused || fetching) return;
      try {
        fetching = this.#parts.attempt(tick);
        if (fetching) await fetching;
        this.#failures.delete(tick);
      } catch (error) {
        // The store reports its own trouble, and has the last word on whether it is over.
        if (error instanceof DiskError) return;
        this.#isPaused = error instanceof CapacityError;
        const message = error instanceof Error ? error.message : String(error);
        if (this.#failures.get(tick) !== message) this.#parts.reportError(error);
        this.#failures.set(tick, message);
      } finally {
        fetching = undefined;
      }
    }, intervalMs);
  }
}
