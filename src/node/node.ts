import type { ChainCoverage } from '../coverage/chain-coverage.js';
import { type ExecutionOptions, executeTransaction, verifySignatures } from '../execution/index.js';
import { Ledger } from '../ledger/ledger.js';
import type { LedgerReader } from '../ledger/reader.js';
import type { TransactionRecord } from '../ledger/records.js';
import { type ChainSettings, DiskError } from '../ledger/store.js';
import { findSource } from '../sources/chain-sources.js';
import { type Address, CLOCK_ID, type ObjectId, RANDOM_ID } from '../types/address.js';
import type { EpochContext } from '../types/epoch.js';
import type { Jwk } from '../types/jwk.js';
import type { PackageObject, SuiObject } from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import { overlayState, type StateReader } from '../types/state.js';
import { inputObjectId, programOf, type Transaction } from '../types/transaction.js';
import { HitCounter } from '../vm/index.js';
import { type Account, faucetKey, type SeededKey } from './accounts.js';
import { ChainClock } from './clock.js';
import { faucetPayment } from './controls/faucet.js';
import { ChainControls } from './controls/index.js';
import { Faults } from './faults.js';
import type { JoinedFork } from './fork.js';
import { Health } from './health.js';
import { IssuerKeys } from './issuer-keys.js';
import { Listeners, type NodeEvents } from './listeners.js';
import { Origin, type OriginOptions } from './origin.js';
import { Sequencer } from './sequencer.js';
import { readClock, updateAuthenticatorState, updateRandomness } from './system/index.js';
import { Ticker, type TickIntervals } from './ticker.js';

export interface ChainOptions extends OriginOptions, TickIntervals {
  readonly frozenClock?: boolean | undefined;
  readonly autoImpersonate?: boolean | undefined;
  /** Here it only switches natives off. The rest is `Realism`'s. */
  readonly strict?: boolean | undefined;
  readonly coverage?: ChainCoverage | undefined;
}

export interface Submission extends Pick<ExecutionOptions, 'seen'> {
  /** May refuse a transaction whose signatures are good. */
  readonly admit?: (() => void) | undefined;
}

// Sui's Clock moves about this often. With no lag, a client that reads it at each checkpoint would loop for ever.
const CLOCK_READ_LAG_MS = 200;

/** The chain behind every transport. Each method is synchronous, and either does all it says or nothing. */
export class ChainNode {
  readonly ledger: LedgerReader;
  readonly controls: ChainControls;
  readonly health: Health;
  readonly faults = new Faults();
  readonly coverage: ChainCoverage | undefined;
  /** OpenID keys that count as known before they are on chain. */
  readonly standingJwks: Jwk[] = [];

  readonly #options: ChainOptions;
  readonly #ledger = new Ledger();
  readonly #clock: ChainClock;
  readonly #listeners = new Listeners();
  readonly #sequencer: Sequencer;
  readonly #origin: Origin;
  readonly #ticker: Ticker;
  readonly #fork: JoinedFork | undefined;
  #faucet: SeededKey | undefined;

  /** Makes or loads the chain. Apply any fixtures, then call `start`. */
  constructor(options: ChainOptions = {}) {
    const ledger = this.#ledger;
    const clock = new ChainClock(ledger, options.frozenClock ?? false);
    this.#fork = options.fork?.join({ ledger, clock, step: (change) => this.#sequencer.step(change) });
    this.ledger = this.#fork?.reader ?? ledger;
    const sequencer = new Sequencer({
      ledger,
      reader: this.ledger,
      clock,
      listeners: this.#listeners,
      sealsAtOnce: !options.checkpointIntervalMs,
      isStrict: options.strict,
      persist: (kept, added) => this.#origin.persist(kept, added),
      prune: () => this.#origin.prune(),
    });
    this.#options = options;
    this.coverage = options.coverage;
    this.#clock = clock;
    this.#sequencer = sequencer;
    const reportError = (error: unknown): void => this.reportInternalError(error);
    this.#origin = new Origin(options, { ledger, clock, sequencer, reportError });
    this.#ticker = new Ticker({ sequencer, clock, reportError, attempt: (work) => this.attempt(work) });
    this.health = new Health(options.store, this.#ticker);
    this.controls = new ChainControls({
      ledger: this.ledger,
      clock,
      sequencer,
      origin: this.#origin,
      ticker: this.#ticker,
      health: this.health,
      faults: this.faults,
      paySui: (recipient, amounts) => this.paySui(recipient, amounts),
    });
  }

  /** Marks the point that `reset` returns to, stores a new chain whole, and starts the timers. */
  start(packages: ChainSettings['packages'] = {}): void {
    this.#origin.start(packages);
    this.#ticker.start(this.#options);
  }

  async close(): Promise<void> {
    if (this.#sequencer.isClosed) return;
    this.#sequencer.close();
    this.#ticker.stop();
    this.#fork?.close();
    this.faults.close();
    this.#listeners.emit('close', undefined);
    await this.#origin.close();
  }

  get epoch(): EpochContext {
    return this.#sequencer.epoch;
  }

  get chainId(): string {
    return this.#sequencer.chainId;
  }

  get accounts(): readonly Account[] {
    return this.#origin.accounts;
  }

  get isNew(): boolean {
    return this.#origin.isNew;
  }

  get packages(): ChainSettings['packages'] {
    return this.#origin.packages;
  }

  /** The account that holds all SUI that genesis did not hand out. */
  get faucetAddress(): Address {
    return this.#faucetKey.account.address;
  }

  get #faucetKey(): SeededKey {
    this.#faucet ??= faucetKey(this.#origin.seed);
    return this.#faucet;
  }

  /**
   * Runs all the reads and writes of one request. On a fork, `work` is undone and repeated until the
   * upstream has given all that it reads, so it must be synchronous and change nothing but the chain.
   * `request` is searched for what else to fetch. Rejects with `UpstreamError`.
   */
  attempt<Result>(work: () => Result, request?: unknown): Result | Promise<Result> {
    return this.#fork ? this.#fork.attempt(work, request) : work();
  }

  /** Commits a system transaction of the embedder's. */
  commitSystem(make: (epoch: EpochContext) => Outcome): TransactionRecord {
    return this.#sequencer.grow((now) => this.#sequencer.commit(make(this.epoch), now));
  }

  /** Returns the function that removes the listener. */
  on<Name extends keyof NodeEvents>(name: Name, listener: (value: NodeEvents[Name]) => void): () => void {
    return this.#listeners.on(name, listener);
  }

  /** For a transport that caught an exception which is none of our typed errors. */
  reportInternalError(error: unknown): void {
    if (!this.#fork?.hasMissed) this.#listeners.emit('internalError', error);
  }

  /** `advise` runs only if someone listens. */
  hint(advise: () => string | undefined): void {
    if (!this.#listeners.has('hint')) return;
    const text = this.#fork ? this.#fork.ifKnown(advise) : advise();
    if (text) this.#sequencer.afterStep(() => this.#listeners.emit('hint', text));
  }

  /** A client's read of an object. The Clock is only written when it is looked at, so this may update it. */
  readObject(id: ObjectId): SuiObject | undefined {
    if (id === CLOCK_ID && this.#clock.now() - readClock(this.ledger) >= CLOCK_READ_LAG_MS)
      this.#catchClockUp();
    return this.ledger.getObject(id);
  }

  #catchClockUp(): void {
    try {
      this.#sequencer.step((now) => {
        if (this.#sequencer.updateClock(now) && !this.#options.checkpointIntervalMs)
          this.#sequencer.seal(now);
      });
    } catch (error) {
      // A chain that has halted can still be read, and its Clock stands still.
      if (!(error instanceof DiskError)) throw error;
    }
  }

  /** For a read that shows only what checkpoints hold: with timed ones, it would otherwise lag a write. */
  sealPending(): void {
    this.#sequencer.step((now) => this.#sequencer.sealPending(now));
  }

  /** What a zkLogin signature is checked against now. */
  issuerKeys(): IssuerKeys {
    return new IssuerKeys(this.ledger, this.epoch.epoch, this.#options.strict ?? false, this.standingJwks);
  }

  /** Checks the signatures, executes and commits. Throws `TransactionRejected`. */
  execute(transaction: Transaction, { admit, seen }: Submission = {}): TransactionRecord {
    const mayNotSign = (signer: Address): boolean =>
      this.#options.autoImpersonate || this.controls.isImpersonating(signer);
    this.#fork?.expect(transaction);
    const keys = this.issuerKeys();
    verifySignatures(transaction, this.ledger, keys, mayNotSign);
    admit?.();
    return this.#run(transaction, keys.due, seen);
  }

  /** For transactions that the node or its embedder made. Sending one again gives its first result. */
  executeUnsigned(transaction: Transaction): TransactionRecord {
    return this.#run(transaction, [], undefined);
  }

  #run(transaction: Transaction, dueJwks: readonly Jwk[], seen: Submission['seen']): TransactionRecord {
    this.#fork?.expect(transaction);
    const known = this.recordOf(transaction);
    if (known) return known;
    const congestion = this.faults.findCongestion(transaction);
    const record = this.#sequencer.grow((now) => {
      if (dueJwks.length > 0)
        this.#ledger.commit(updateAuthenticatorState(this.ledger, this.epoch, dueJwks), now);
      if (takes(transaction, CLOCK_ID)) this.#sequencer.updateClock(now);
      if (takes(transaction, RANDOM_ID))
        this.#ledger.commit(updateRandomness(this.ledger, this.epoch, this.#origin.seed), now);
      const options = { seen, congested: congestion?.objects };
      return this.#sequencer.commit(this.#execute(this.ledger, transaction, options, false), now);
    });
    if (congestion) this.#sequencer.afterStep(() => congestion.spend());
    for (const object of record.written) if (object.kind === 'package') this.#notePublished(object);
    return record;
  }

  #execute(
    state: StateReader,
    transaction: Transaction,
    options: ExecutionOptions,
    isSimulation: boolean,
  ): Outcome {
    const { coverage } = this;
    if (!coverage) return executeTransaction(state, this.epoch, transaction, options);
    const counter = new HitCounter();
    const outcome = executeTransaction(state, this.epoch, transaction, { ...options, counter });
    this.#sequencer.afterStep(() => coverage.add(transaction, counter, isSimulation));
    return outcome;
  }

  #notePublished(object: PackageObject): void {
    if (findSource(object)) this.#sequencer.afterStep(() => this.coverage?.notePackage(object));
  }

  /** Its record, if it has run. */
  recordOf(transaction: Transaction): TransactionRecord | undefined {
    return this.#fork ? this.#fork.recordOf(transaction) : this.ledger.getTransaction(transaction.digest);
  }

  /** A dry run or dev-inspect at the current time. Signatures are ignored. Throws `TransactionRejected`. */
  simulate(transaction: Transaction, options: ExecutionOptions = {}): Outcome {
    this.#fork?.expect(transaction);
    const update = takes(transaction, CLOCK_ID) ? this.#sequencer.clockUpdate(this.#clock.now()) : undefined;
    const state = update ? overlayState(this.ledger, update.written.values()) : this.ledger;
    return this.#execute(state, transaction, { simulate: true, ...options }, true);
  }

  /** Sends one SUI coin for each amount from the faucet's account. */
  paySui(recipient: Address, amounts: readonly bigint[]): TransactionRecord {
    return this.executeUnsigned(faucetPayment(this.ledger, this.epoch, this.#faucetKey, recipient, amounts));
  }
}

function takes({ data }: Transaction, id: ObjectId): boolean {
  return programOf(data.kind)?.inputs.some((input) => inputObjectId(input) === id) ?? false;
}
