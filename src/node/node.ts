import { nanoid } from 'nanoid';
import { type ExecutionOptions, executeTransaction, verifySignatures } from '../execution/index.js';
import { Ledger } from '../ledger/ledger.js';
import { type Position, pathBetween, type TransactionRecord } from '../ledger/records.js';
import type { ChainSettings, ChainStore } from '../ledger/store.js';
import { type Address, CLOCK_ID, type ObjectId, RANDOM_ID } from '../types/address.js';
import { toHex } from '../types/bytes.js';
import { CapacityError, requireMemory } from '../types/capacity.js';
import { type Digest, digestToBytes } from '../types/digest.js';
import type { EpochContext } from '../types/epoch.js';
import { isSui, SUI_TYPE } from '../types/framework-types.js';
import type { SuiObject } from '../types/object.js';
import type { Outcome } from '../types/outcome.js';
import { overlayState } from '../types/state.js';
import { inputObjectId, programOf, type Transaction } from '../types/transaction.js';
import type { TypeTag } from '../types/type-tag.js';
import { type Account, faucetKey, type SeededKey } from './accounts.js';
import { sealCheckpoint } from './checkpoints.js';
import { ChainClock, MAX_TIME_MS } from './clock.js';
import { ControlError, wholeNumber } from './control-error.js';
import { faucetPayment } from './controls/faucet.js';
import { mintCoin } from './controls/mint.js';
import { type ObjectRequest, setObject } from './controls/set-object.js';
import { type TransactionTrace, traceTransaction } from './controls/trace.js';
import { Faults } from './faults.js';
import { DEFAULT_GENESIS, genesisFor, seededAccounts } from './genesis.js';
import { Listeners, type NodeEvents } from './listeners.js';
import { Sequencer } from './sequencer.js';
import { frameworkDiffers, loadFramework, readClock, startChain, updateRandomness } from './system/index.js';

export interface ChainOptions {
  readonly seed?: string | undefined;
  readonly accounts?: number | undefined;
  readonly checkpointIntervalMs?: number | undefined;
  readonly epochDurationMs?: number | undefined;
  readonly startTime?: number | undefined;
  readonly frozenClock?: boolean | undefined;
  readonly framework?: string | undefined;
  readonly autoImpersonate?: boolean | undefined;
  readonly store?: ChainStore | undefined;
}

export interface Status {
  readonly chainId: string;
  readonly epoch: number;
  readonly checkpoint: number;
  readonly timestampMs: number;
}

export interface WrittenObjectReceipt {
  readonly objectId: ObjectId;
  /** Of the transaction that wrote it. */
  readonly digest: Digest;
}

/** A 64-bit number as a request may give it. */
export type WholeNumber = number | bigint | string;

interface Snapshot {
  readonly position: Position | undefined;
  readonly clockOffsetMs: number;
}

const MAX_U64 = 2n ** 64n - 1n;
// These keep one control call from blocking the node for more than a few seconds.
const MAX_EPOCHS_AT_ONCE = 1000n;
const MAX_CHECKPOINTS_AT_ONCE = 10_000n;
const TIMER_SLACK_MS = 50;
// Sui's Clock moves about this often. With no lag, a client that reads it at each checkpoint would loop for ever.
const CLOCK_READ_LAG_MS = 200;

/** The chain behind every transport. Each method is synchronous, and either does all it says or nothing. */
export class ChainNode {
  readonly ledger = new Ledger();
  readonly faults = new Faults();
  readonly accounts: readonly Account[];
  /** Whether the chain was made just now, and not read from a store. */
  readonly isNew: boolean;

  readonly #options: ChainOptions;
  readonly #seed: string;
  readonly #clock: ChainClock;
  readonly #listeners = new Listeners();
  readonly #sequencer: Sequencer;
  readonly #snapshots = new Map<string, Snapshot>();
  readonly #impersonated = new Set<Address>();
  #faucet: SeededKey | undefined;
  #start: Snapshot | undefined;
  #packages: ChainSettings['packages'] = {};
  #checkpointTimer: NodeJS.Timeout | undefined;
  #epochTimer: NodeJS.Timeout | undefined;
  /** From when a tick finds the memory full until a revert, since each attempt costs a collection. */
  #ticksAreStopped = false;
  #closed = false;

  /** Makes or loads the chain. Apply any fixtures, then call `start`. */
  constructor(options: ChainOptions = {}) {
    const stored = options.store?.load();
    const defaults = stored?.settings ?? DEFAULT_GENESIS;
    const { seed = defaults.seed, accounts = defaults.accounts, framework } = options;
    this.#options = options;
    this.#seed = seed;
    this.isNew = stored === undefined;
    this.#clock = new ChainClock(
      this.ledger,
      options.frozenClock ?? false,
      stored?.settings.clockOffsetMs ?? 0,
    );
    this.#sequencer = new Sequencer({
      ledger: this.ledger,
      clock: this.#clock,
      listeners: this.#listeners,
      sealsAtOnce: !options.checkpointIntervalMs,
      persist: (kept, added) => this.#persist(kept, added),
    });

    if (stored) {
      const { settings } = stored;
      if (seed !== settings.seed || accounts !== settings.accounts) {
        throw new ControlError(
          `The stored chain was made with seed "${settings.seed}" and ${settings.accounts} accounts; leave both options out, or use another data directory`,
        );
      }
      this.accounts = seededAccounts(settings);
      this.#packages = settings.packages;
      for (const item of stored.items) {
        this.ledger.append(item);
        if (this.ledger.head?.depth === settings.startLength - 1) {
          this.#start = { position: this.ledger.head, clockOffsetMs: settings.startClockOffsetMs };
        }
      }
      return;
    }
    const genesis = genesisFor({ seed, accounts, framework });
    this.accounts = genesis.accounts;
    for (const item of genesis.items) this.ledger.append(item);
    const wallTime = Date.now();
    const startTime = options.startTime ?? wallTime;
    this.#clock.offsetMs = startTime - wallTime;
    this.#sequencer.commitEpochChange(
      startChain(this.ledger, this.epoch, startTime, options.epochDurationMs),
      startTime,
    );
    sealCheckpoint(this.ledger, startTime);
  }

  /** Marks the point that `reset` returns to, stores a new chain whole, and starts the timers. */
  start(packages: ChainSettings['packages'] = {}): void {
    if (this.isNew) {
      this.sealPending();
      this.#packages = packages;
      this.#start = this.#here();
      this.#persist(0, pathBetween(undefined, this.ledger.head).apply);
    } else {
      this.#step((now) => this.#adoptFramework(now));
    }
    const { checkpointIntervalMs, epochDurationMs } = this.#options;
    if (checkpointIntervalMs)
      this.#checkpointTimer = this.#every(checkpointIntervalMs, () => this.createCheckpoint());
    if (epochDurationMs)
      this.#epochTimer = this.#every(epochDurationMs, () => this.#tickEpoch(epochDurationMs));
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    clearInterval(this.#checkpointTimer);
    clearInterval(this.#epochTimer);
    this.faults.close();
    this.#listeners.emit('close', undefined);
    await this.#options.store?.close();
  }

  get epoch(): EpochContext {
    return this.#sequencer.epoch;
  }

  /** The short identifier: the first four bytes of `epoch.chain`, in hex. */
  get chainId(): string {
    return toHex(digestToBytes(this.epoch.chain).subarray(0, 4));
  }

  /** What the fixtures and `--publish` published, by name. */
  get packages(): ChainSettings['packages'] {
    return this.#packages;
  }

  /** The account that holds all SUI that genesis did not hand out. */
  get faucetAddress(): Address {
    return this.#faucetKey.account.address;
  }

  get #faucetKey(): SeededKey {
    this.#faucet ??= faucetKey(this.#seed);
    return this.#faucet;
  }

  /** Returns the function that removes the listener. */
  on<Name extends keyof NodeEvents>(name: Name, listener: (value: NodeEvents[Name]) => void): () => void {
    return this.#listeners.on(name, listener);
  }

  /** For a transport that caught an exception which is none of our typed errors. */
  reportInternalError(error: unknown): void {
    this.#listeners.emit('internalError', error);
  }

  /** A client's read of an object. The Clock is only written when it is looked at, so this may update it. */
  readObject(id: ObjectId): SuiObject | undefined {
    if (id === CLOCK_ID && this.#clock.now() - readClock(this.ledger) >= CLOCK_READ_LAG_MS) {
      this.#step((now) => {
        if (this.#sequencer.updateClock(now) && !this.#options.checkpointIntervalMs)
          sealCheckpoint(this.ledger, now);
      });
    }
    return this.ledger.getObject(id);
  }

  /** For a read that shows only what checkpoints hold: with timed ones, it would otherwise lag a write. */
  sealPending(): void {
    this.#step((now) => this.#sequencer.sealPending(now));
  }

  /** Checks the signatures, executes and commits. Throws `TransactionRejected`. */
  execute(transaction: Transaction): TransactionRecord {
    const mayNotSign = (signer: Address): boolean =>
      this.#options.autoImpersonate || this.#impersonated.has(signer);
    verifySignatures(transaction, this.ledger, this.epoch, mayNotSign);
    return this.executeUnsigned(transaction);
  }

  /** For transactions that the node or its embedder made. Sending one again gives its first result. */
  executeUnsigned(transaction: Transaction): TransactionRecord {
    return (
      this.ledger.getTransaction(transaction.digest) ??
      this.#grow((now) => {
        if (takes(transaction, CLOCK_ID)) this.#sequencer.updateClock(now);
        if (takes(transaction, RANDOM_ID))
          this.ledger.commit(updateRandomness(this.ledger, this.epoch, this.#seed), now);
        return this.#sequencer.commit(executeTransaction(this.ledger, this.epoch, transaction), now);
      })
    );
  }

  /** A dry run or dev-inspect at the current time. Signatures are ignored. Throws `TransactionRejected`. */
  simulate(transaction: Transaction, options: ExecutionOptions = {}): Outcome {
    const update = takes(transaction, CLOCK_ID) ? this.#sequencer.clockUpdate(this.#clock.now()) : undefined;
    const state = update ? overlayState(this.ledger, update.written.values()) : this.ledger;
    return executeTransaction(state, this.epoch, transaction, { simulate: true, ...options });
  }

  /** Sends one SUI coin for each amount from the faucet's account. */
  paySui(recipient: Address, amounts: readonly bigint[]): TransactionRecord {
    return this.executeUnsigned(faucetPayment(this.ledger, this.epoch, this.#faucetKey, recipient, amounts));
  }

  // Test controls. They throw `ControlError`.

  status(): Status {
    const { chainId, epoch, ledger } = this;
    return {
      chainId,
      epoch: epoch.epoch,
      checkpoint: ledger.latestCheckpoint.sequenceNumber,
      timestampMs: this.#clock.now(),
    };
  }

  advanceEpoch(count: WholeNumber = 1): Status {
    const times = wholeNumber('count', count, 1n, MAX_EPOCHS_AT_ONCE);
    this.#step((now) => {
      for (let done = 0; done < times; done++) {
        requireMemory('chain');
        this.#sequencer.endEpoch(now);
      }
    });
    this.#epochTimer?.refresh();
    return this.status();
  }

  createCheckpoint(count: WholeNumber = 1): Status {
    const times = wholeNumber('count', count, 1n, MAX_CHECKPOINTS_AT_ONCE);
    this.#grow((now) => {
      for (let done = 0; done < times; done++) sealCheckpoint(this.ledger, now);
    });
    return this.status();
  }

  advanceClock(milliseconds: WholeNumber): Status {
    return this.#moveClock(
      (now) => now + Number(wholeNumber('milliseconds', milliseconds, 0n, BigInt(MAX_TIME_MS - now))),
    );
  }

  setClock(timestampMs: WholeNumber): Status {
    const target = Number(wholeNumber('timestampMs', timestampMs, 0n, BigInt(MAX_TIME_MS)));
    return this.#moveClock((now) => {
      if (target < now)
        throw new ControlError(
          `The clock cannot go back from ${now} to ${target}; revert to a snapshot instead`,
        );
      return target;
    });
  }

  snapshot(): string {
    requireMemory('chain');
    const id = nanoid();
    this.#snapshots.set(id, this.#here());
    return id;
  }

  /** Any snapshot stays usable, also one taken after the snapshot reverted to. */
  revert(id: string): Status {
    const snapshot = this.#snapshots.get(id);
    if (!snapshot) throw new ControlError(`There is no snapshot ${JSON.stringify(id.slice(0, 80))}`);
    this.#step(() => this.#restore(snapshot));
    return this.status();
  }

  /** Back to genesis with its fixtures, with no impersonation and no faults. */
  reset(): Status {
    this.#step(() => {
      this.#restore(this.#start ?? this.#here());
      if (!this.isNew) this.#adoptFramework(this.#clock.now());
    });
    this.#impersonated.clear();
    this.faults.clear();
    return this.status();
  }

  fund(address: Address, amount: WholeNumber, coinType: TypeTag = SUI_TYPE): WrittenObjectReceipt {
    const value = wholeNumber('amount', amount, 0n, MAX_U64);
    const { effects } = isSui(coinType)
      ? this.paySui(address, [value])
      : this.#grow((now) =>
          this.#sequencer.commit(mintCoin(this.ledger, this.epoch, address, value, coinType), now),
        );
    const coin = effects.changedObjects.find((change) => change.idOperation === 'Created');
    if (!coin) throw new Error(`Transaction ${effects.transactionDigest} was to create a coin and did not`);
    return { objectId: coin.id, digest: effects.transactionDigest };
  }

  setObject(request: ObjectRequest): WrittenObjectReceipt {
    return this.#grow((now) => {
      const { objectId, outcome } = setObject(this.ledger, this.epoch, request);
      return { objectId, digest: this.#sequencer.commit(outcome, now).transaction.digest };
    });
  }

  impersonate(address: Address): void {
    requireMemory('chain');
    this.#impersonated.add(address);
  }

  stopImpersonating(address: Address): void {
    this.#impersonated.delete(address);
  }

  /** Runs the transaction again on the state it saw, so ordinary execution pays nothing for tracing. */
  traceTransaction(digest: Digest): TransactionTrace {
    const record = this.ledger.getTransaction(digest);
    if (!record)
      throw new ControlError(`Could not find the referenced transaction [TransactionDigest(${digest})].`);
    const state = this.ledger.stateAfter(record.sequence);
    return traceTransaction(state, () => this.#sequencer.epochOf(state), record);
  }

  #step<Result>(change: (now: number) => Result): Result {
    if (this.#closed) throw new ControlError('The node is closed');
    return this.#sequencer.step(change);
  }

  /** A step that adds to the chain, all of which stays in memory. */
  #grow<Result>(change: (now: number) => Result): Result {
    requireMemory('chain');
    return this.#step(change);
  }

  /** A timer can fire a moment early, and Sui pays no subsidy for an epoch that fell short of its duration. */
  #tickEpoch(durationMs: number): void {
    this.#grow((now) => {
      const due = this.epoch.startTimestampMs + durationMs;
      const isJustEarly = !this.#clock.frozen && due > now && due - now <= TIMER_SLACK_MS;
      this.#sequencer.endEpoch(isJustEarly ? due : now);
    });
    this.#epochTimer?.refresh();
  }

  #moveClock(targetFrom: (now: number) => number): Status {
    const timestampMs = this.#grow((now) => {
      const target = targetFrom(now);
      // Waiting transactions keep the time at which they ran.
      this.#sequencer.sealPending(now);
      this.#clock.offsetMs = target - Date.now();
      if (this.#sequencer.updateClock(target)) sealCheckpoint(this.ledger, target);
      return target;
    });
    return { ...this.status(), timestampMs };
  }

  #here(): Snapshot {
    return { position: this.ledger.head, clockOffsetMs: this.#clock.offsetMs };
  }

  #restore({ position, clockOffsetMs }: Snapshot): void {
    this.#sequencer.moveTo(position);
    this.#clock.offsetMs = clockOffsetMs;
    this.#ticksAreStopped = false;
    this.#epochTimer?.refresh();
  }

  /** A stored chain gets this release's framework as a Sui network does: at an epoch change. */
  #adoptFramework(now: number): void {
    const framework = loadFramework(this.#options.framework);
    if (frameworkDiffers(this.ledger, framework)) this.#sequencer.endEpoch(now, framework);
  }

  /** Nothing is stored before `start`, so a crash during the fixtures leaves no half-made chain. */
  #persist(kept: number, added: readonly Position[]): void {
    if (!this.#start) return;
    this.#options.store?.save(
      kept,
      added.map(({ item }) => item),
      {
        seed: this.#seed,
        accounts: this.accounts.length,
        startLength: (this.#start.position?.depth ?? -1) + 1,
        startClockOffsetMs: this.#start.clockOffsetMs,
        clockOffsetMs: this.#clock.offsetMs,
        packages: this.#packages,
      },
    );
  }

  #every(intervalMs: number, tick: () => void): NodeJS.Timeout {
    return setInterval(() => {
      try {
        if (!this.#ticksAreStopped) tick();
      } catch (error) {
        this.#ticksAreStopped = error instanceof CapacityError;
        this.reportInternalError(error);
      }
    }, intervalMs);
  }
}

function takes({ data }: Transaction, id: ObjectId): boolean {
  return programOf(data.kind)?.inputs.some((input) => inputObjectId(input) === id) ?? false;
}
