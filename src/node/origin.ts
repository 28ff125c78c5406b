import type { Ledger } from '../ledger/ledger.js';
import { type Position, pathBetween } from '../ledger/records.js';
import type { ChainSettings, ChainStore } from '../ledger/store.js';
import type { Account } from './accounts.js';
import type { ChainClock } from './clock.js';
import { ControlError } from './control-error.js';
import { DEFAULT_GENESIS, genesisFor, seededAccounts } from './genesis.js';
import type { Sequencer, Snapshot } from './sequencer.js';
import { frameworkDiffers, loadFramework, startChain } from './system/index.js';

export interface OriginOptions {
  readonly seed?: string | undefined;
  readonly accounts?: number | undefined;
  readonly epochDurationMs?: number | undefined;
  readonly startTime?: number | undefined;
  readonly framework?: string | undefined;
  readonly store?: ChainStore | undefined;
}

export interface OriginParts {
  readonly ledger: Ledger;
  readonly clock: ChainClock;
  readonly sequencer: Sequencer;
}

/** Where a chain comes from, a genesis or a store; the point that a reset returns to; and what is stored. */
export class Origin {
  readonly seed: string;
  readonly accounts: readonly Account[];
  /** Whether the chain was made just now, and not read from a store. */
  readonly isNew: boolean;
  /** What the fixtures and `--publish` published, by name. */
  packages: ChainSettings['packages'] = {};

  readonly #options: OriginOptions;
  readonly #parts: OriginParts;
  #start: Snapshot | undefined;

  /** Fills the empty ledger. */
  constructor(options: OriginOptions, parts: OriginParts) {
    const { ledger, clock, sequencer } = parts;
    const stored = options.store?.load();
    const defaults = stored?.settings ?? DEFAULT_GENESIS;
    const { seed = defaults.seed, accounts = defaults.accounts, framework } = options;
    this.#options = options;
    this.#parts = parts;
    this.seed = seed;
    this.isNew = stored === undefined;

    if (stored) {
      const { settings } = stored;
      if (seed !== settings.seed || accounts !== settings.accounts) {
        throw new ControlError(
          `The stored chain was made with seed "${settings.seed}" and ${settings.accounts} accounts; leave both options out, or use another data directory`,
        );
      }
      this.accounts = seededAccounts(settings);
      this.packages = settings.packages;
      clock.offsetMs = settings.clockOffsetMs;
      for (const item of stored.items) {
        ledger.append(item);
        if (ledger.head?.depth === settings.startLength - 1) {
          this.#start = { position: ledger.head, clockOffsetMs: settings.startClockOffsetMs };
        }
      }
      return;
    }
    const genesis = genesisFor({ seed, accounts, framework });
    this.accounts = genesis.accounts;
    for (const item of genesis.items) ledger.append(item);
    const wallTime = Date.now();
    const startTime = options.startTime ?? wallTime;
    clock.offsetMs = startTime - wallTime;
    sequencer.commitEpochChange(
      startChain(ledger, sequencer.epoch, startTime, options.epochDurationMs),
      startTime,
    );
    sequencer.seal(startTime);
  }

  /** Marks the point that a reset returns to, and stores a new chain whole. */
  start(packages: ChainSettings['packages']): void {
    const { ledger, sequencer } = this.#parts;
    if (!this.isNew) {
      sequencer.step((now) => this.#adoptFramework(now));
      return;
    }
    sequencer.step((now) => sequencer.sealPending(now));
    this.packages = packages;
    this.#start = sequencer.here();
    this.persist(0, pathBetween(undefined, ledger.head).apply);
  }

  /** Part of a step. */
  returnToStart(): void {
    const { clock, sequencer } = this.#parts;
    sequencer.restore(this.#start ?? sequencer.here());
    if (!this.isNew) this.#adoptFramework(clock.now());
  }

  /** Nothing is stored before `start`, so a crash during the fixtures leaves no half-made chain. */
  persist(kept: number, added: readonly Position[]): void {
    if (!this.#start) return;
    this.#options.store?.save(
      kept,
      added.map(({ item }) => item),
      {
        seed: this.seed,
        accounts: this.accounts.length,
        startLength: (this.#start.position?.depth ?? -1) + 1,
        startClockOffsetMs: this.#start.clockOffsetMs,
        clockOffsetMs: this.#parts.clock.offsetMs,
        packages: this.packages,
      },
    );
  }

  /** A stored chain gets this release's framework as a Sui network does: at an epoch change. */
  #adoptFramework(now: number): void {
    const framework = loadFramework(this.#options.framework);
    if (frameworkDiffers(this.#parts.ledger, framework)) this.#parts.sequencer.endEpoch(now, framework);
  }
}
