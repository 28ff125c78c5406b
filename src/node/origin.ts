import type { ChainBase } from '../ledger/base.js';
import type { Ledger } from '../ledger/ledger.js';
import { type JournalItem, type Position, pathBetween, positionAfter } from '../ledger/records.js';
import { type ChainSettings, type ChainStore, DiskError, type StoredChain } from '../ledger/store.js';
import type { Account } from './accounts.js';
import type { ChainClock } from './clock.js';
import { ControlError } from './control-error.js';
import type { Fork } from './fork.js';
import { DEFAULT_GENESIS, genesisFor, seededAccounts } from './genesis.js';
import type { Sequencer } from './sequencer.js';
import { frameworkDiffers, loadFramework, startChain } from './system/index.js';

export interface OriginOptions {
  readonly seed?: string | undefined;
  readonly accounts?: number | undefined;
  readonly epochDurationMs?: number | undefined;
  readonly startTime?: number | undefined;
  readonly framework?: string | undefined;
  readonly keepCheckpoints?: number | undefined;
  readonly store?: ChainStore | undefined;
  readonly fork?: Fork | undefined;
}

export interface OriginParts {
  readonly ledger: Ledger;
  readonly clock: ChainClock;
  readonly sequencer: Sequencer;
  readonly reportError: (error: unknown) => void;
}

/** Genesis and the fixtures. The items are held apart from their positions, which pruning may cut. */
interface Start {
  readonly base: ChainBase | undefined;
  readonly items: readonly JournalItem[];
  readonly clockOffsetMs: number;
  position: Position | undefined;
}

/** A stored chain is pruned as it is read, so that one which is too large for the heap can still be opened. */
const ITEMS_PER_PRUNING = 1000;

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
  #start: Start | undefined;
  #hasStarted = false;
  #isDiskFailing = false;

  /** Fills the empty ledger. */
  constructor(options: OriginOptions, parts: OriginParts) {
    const { ledger, clock, sequencer } = parts;
    const { store } = options;
    const settings = store?.settings;
    const defaults = settings ?? DEFAULT_GENESIS;
    const { seed = defaults.seed, accounts = defaults.accounts, framework } = options;
    this.#options = options;
    this.#parts = parts;
    this.seed = seed;
    this.isNew = settings === undefined;

    if (store && settings) {
      if (seed !== settings.seed || accounts !== settings.accounts) {
        throw new ControlError(
          `The stored chain was made with seed "${settings.seed}" and ${settings.accounts} accounts; leave both options out, or use another data directory`,
        );
      }
      this.accounts = seededAccounts(settings);
      this.packages = settings.packages;
      clock.offsetMs = settings.clockOffsetMs;
      this.#load(store.load(), settings);
      return;
    }
    if (options.fork) {
      this.accounts = seededAccounts({ seed, accounts });
      this.#beginFork(options.fork);
      return;
    }
    const genesis = genesisFor({ seed, accounts, framework });
    this.accounts = genesis.accounts;
    for (const item of genesis.items) ledger.append(item);
    if (options.keepCheckpoints) ledger.spareGenesis(genesis.items);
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
    const { ledger, clock, sequencer } = this.#parts;
    sequencer.step((now) => {
      // Those of a stored chain were waiting for a tick when it was killed.
      sequencer.sealPending(now);
      if (!this.isNew) this.#adoptFramework(now);
    });
    this.#hasStarted = !this.isNew;
    if (!this.isNew) return;
    const { head, root } = ledger;
    const { apply } = pathBetween(undefined, head);
    this.packages = packages;
    this.#start = {
      base: root?.base,
      items: apply.map(({ item }) => item),
      clockOffsetMs: clock.offsetMs,
      position: head,
    };
    this.persist(0, apply);
    this.#hasStarted = true;
    this.prune();
  }

  /** Part of a step. */
  returnToStart(): void {
    const { clock, sequencer } = this.#parts;
    const start = this.#start;
    if (!start) return;
    if (pathBetween(undefined, start.position).apply.length < start.items.length)
      start.position = positionAfter(start.base, start.items);
    sequencer.restore(start);
    if (!this.isNew) this.#adoptFramework(clock.now());
  }

  /** Nothing is stored before `start`, so a crash during the fixtures leaves no half-made chain. */
  persist(kept: number, added: readonly Position[]): void {
    const { store } = this.#options;
    const { ledger, clock, reportError } = this.#parts;
    if (!store || !this.#start) return;
    const change = { root: ledger.root as Position, kept, items: added.map(({ item }) => item) };
    try {
      store.save(change, {
        seed: this.seed,
        accounts: this.accounts.length,
        startLength: this.#start.items.length,
        startClockOffsetMs: this.#start.clockOffsetMs,
        clockOffsetMs: clock.offsetMs,
        packages: this.packages,
        fork: this.#options.fork?.point,
      });
      if (added.length > 0) this.#isDiskFailing = false;
    } catch (error) {
      if (error instanceof DiskError && !this.#isDiskFailing) reportError(error);
      this.#isDiskFailing = true;
      throw error;
    }
  }

  /** Between steps, since it cannot be undone. The store follows with the next change. */
  prune(): void {
    const { keepCheckpoints } = this.#options;
    if (keepCheckpoints && this.#start) this.#parts.ledger.keepCheckpoints(keepCheckpoints);
  }

  /** Lets the store follow now. */
  async close(): Promise<void> {
    try {
      if (this.#hasStarted) this.persist((this.#parts.ledger.head?.depth ?? -1) + 1, []);
    } catch (error) {
      // The next start prunes the same again.
      if (!(error instanceof DiskError)) throw error;
    } finally {
      await this.#options.store?.close();
    }
  }

  /** The time goes on from the checkpoint's, so that an oracle's price is as fresh as it was. */
  #beginFork({ base }: Fork): void {
    const { ledger, clock, sequencer } = this.#parts;
    const { sequenceNumber, timestampMs } = base.checkpoint;
    const { startTime = timestampMs } = this.#options;
    if (startTime < timestampMs) {
      throw new ControlError(
        `The start time is before that of checkpoint ${sequenceNumber}, ${new Date(timestampMs).toISOString()}, and the clock cannot go back`,
      );
    }
    ledger.begin(base);
    clock.offsetMs = startTime - Date.now();
    sequencer.seal(startTime);
  }

  #load({ start, current }: StoredChain, settings: ChainSettings): void {
    const { ledger } = this.#parts;
    const items = [...start.items];
    this.#start = {
      base: start.base,
      items,
      clockOffsetMs: settings.startClockOffsetMs,
      position: undefined,
    };
    ledger.begin(current.base, current.depth);
    if (!start.base) ledger.spareGenesis(items);
    for (const item of current.items) {
      ledger.append(item);
      const { depth } = ledger.head as Position;
      if (depth === items.length - 1) this.#start.position = ledger.head;
      if (depth % ITEMS_PER_PRUNING === 0) this.prune();
    }
    this.prune();
  }

  /** A stored chain gets this release's framework as a Sui network does: at an epoch change. */
  #adoptFramework(now: number): void {
    if (this.#options.fork) return;
    const framework = loadFramework(this.#options.framework);
    if (frameworkDiffers(this.#parts.ledger, framework)) this.#parts.sequencer.endEpoch(now, framework);
  }
}
