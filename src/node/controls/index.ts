import { nanoid } from 'nanoid';
import type { LedgerReader } from '../../ledger/reader.js';
import type { TransactionRecord } from '../../ledger/records.js';
import type { Address, ObjectId } from '../../types/address.js';
import { requireMemory } from '../../types/capacity.js';
import type { Digest } from '../../types/digest.js';
import { isSui, SUI_TYPE } from '../../types/framework-types.js';
import type { PublishedJwks } from '../../types/jwk.js';
import type { TypeTag } from '../../types/type-tag.js';
import { type ChainClock, MAX_TIME_MS } from '../clock.js';
import { ControlError, wholeNumber } from '../control-error.js';
import type { Faults } from '../faults.js';
import type { Health } from '../health.js';
import type { Origin } from '../origin.js';
import type { Sequencer, Snapshot } from '../sequencer.js';
import { readActiveJwks, updateAuthenticatorState } from '../system/index.js';
import type { Ticker } from '../ticker.js';
import { readJwks } from './jwks.js';
import { mintCoin } from './mint.js';
import { type ObjectRequest, setObject } from './set-object.js';
import { type TransactionTrace, traceTransaction } from './trace.js';

export interface Status {
  readonly chainId: string;
  readonly epoch: number;
  readonly checkpoint: number;
  readonly timestampMs: number;
  /** Only on a fork. */
  readonly forkedAtCheckpoint?: number | undefined;
}

export interface WrittenObjectReceipt {
  readonly objectId: ObjectId;
  /** Of the transaction that wrote it. */
  readonly digest: Digest;
}

/** A 64-bit number as a request may give it. */
export type WholeNumber = number | bigint | string;

export interface ControlParts {
  readonly ledger: LedgerReader;
  readonly clock: ChainClock;
  readonly sequencer: Sequencer;
  readonly origin: Origin;
  readonly ticker: Ticker;
  readonly health: Health;
  readonly faults: Faults;
  readonly paySui: (recipient: Address, amounts: readonly bigint[]) => TransactionRecord;
}

const MAX_U64 = 2n ** 64n - 1n;
// These keep one control call from blocking the node for more than a few seconds.
const MAX_EPOCHS_AT_ONCE = 1000n;
const MAX_CHECKPOINTS_AT_ONCE = 10_000n;

/** What a test can do to a chain and Sui does not offer. Each method does all it says, or throws `ControlError`. */
export class ChainControls {
  readonly #parts: ControlParts;
  readonly #sequencer: Sequencer;
  readonly #snapshots = new Map<string, Snapshot>();
  readonly #impersonated = new Set<Address>();

  constructor(parts: ControlParts) {
    this.#parts = parts;
    this.#sequencer = parts.sequencer;
  }

  status(): Status {
    const { ledger, clock } = this.#parts;
    return {
      chainId: this.#sequencer.chainId,
      epoch: this.#sequencer.epoch.epoch,
      checkpoint: ledger.latestCheckpoint.sequenceNumber,
      timestampMs: clock.now(),
      forkedAtCheckpoint: ledger.fork?.checkpoint.sequenceNumber,
    };
  }

  advanceEpoch(count: WholeNumber = 1): Status {
    const times = wholeNumber('count', count, 1n, MAX_EPOCHS_AT_ONCE);
    this.#sequencer.step((now) => {
      for (let done = 0; done < times; done++) {
        requireMemory('chain');
        this.#sequencer.endEpoch(now);
      }
    });
    this.#parts.ticker.restartEpoch();
    return this.status();
  }

  createCheckpoint(count: WholeNumber = 1): Status {
    const times = wholeNumber('count', count, 1n, MAX_CHECKPOINTS_AT_ONCE);
    this.#sequencer.grow((now) => {
      for (let done = 0; done < times; done++) this.#sequencer.seal(now);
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
    this.#snapshots.set(id, this.#sequencer.here());
    return id;
  }

  /** Any snapshot stays usable, also one taken after the snapshot reverted to. */
  revert(id: string): Status {
    const snapshot = this.#requireSnapshot(id);
    this.#goBack(() => {
      this.#sequencer.restore(snapshot);
      // Pruning may have left it only transactions that were waiting for a tick.
      if (!this.#parts.ledger.checkpoints.last) this.#sequencer.seal(this.#parts.clock.now());
    });
    return this.status();
  }

  /** Frees what only the snapshot held. */
  deleteSnapshot(id: string): void {
    this.#requireSnapshot(id);
    this.#snapshots.delete(id);
    this.#parts.health.recheckMemory();
  }

  /** Back to genesis with its fixtures, with no impersonation and no faults. */
  reset(): Status {
    const { origin, faults } = this.#parts;
    this.#goBack(() => origin.returnToStart());
    this.#impersonated.clear();
    faults.clear();
    return this.status();
  }

  fund(address: Address, amount: WholeNumber, coinType: TypeTag = SUI_TYPE): WrittenObjectReceipt {
    const { ledger, sequencer, paySui } = this.#parts;
    const value = wholeNumber('amount', amount, 0n, MAX_U64);
    const { effects } = isSui(coinType)
      ? paySui(address, [value])
      : sequencer.grow((now) =>
          sequencer.commit(mintCoin(ledger, sequencer.epoch, address, value, coinType), now),
        );
    const coin = effects.changedObjects.find((change) => change.idOperation === 'Created');
    if (!coin) throw new Error(`Transaction ${effects.transactionDigest} was to create a coin and did not`);
    return { objectId: coin.id, digest: effects.transactionDigest };
  }

  setObject(request: ObjectRequest): WrittenObjectReceipt {
    const { ledger, sequencer } = this.#parts;
    return sequencer.grow((now) => {
      const { objectId, outcome } = setObject(ledger, sequencer.epoch, request);
      return { objectId, digest: sequencer.commit(outcome, now).transaction.digest };
    });
  }

  /** Puts an OpenID issuer's keys under 0x7, as Sui's validators do when they have fetched them. */
  addJwk(iss: string, published: PublishedJwks): { digest: Digest } {
    const { ledger, sequencer } = this.#parts;
    const keys = readJwks(iss, published, readActiveJwks(ledger));
    return sequencer.grow((now) => ({
      digest: sequencer.commit(updateAuthenticatorState(ledger, sequencer.epoch, keys), now).transaction
        .digest,
    }));
  }

  impersonate(address: Address): void {
    requireMemory('chain');
    this.#impersonated.add(address);
  }

  stopImpersonating(address: Address): void {
    this.#impersonated.delete(address);
  }

  isImpersonating(address: Address): boolean {
    return this.#impersonated.has(address);
  }

  /** Runs the transaction again on the state it saw, so ordinary execution pays nothing for tracing. */
  traceTransaction(digest: Digest): TransactionTrace {
    const { ledger } = this.#parts;
    const record = ledger.getTransaction(digest);
    if (!record)
      throw new ControlError(`Could not find the referenced transaction [TransactionDigest(${digest})].`);
    const state = ledger.stateAfter(record.sequence);
    return traceTransaction(state, () => this.#sequencer.epochOf(state), record);
  }

  #requireSnapshot(id: string): Snapshot {
    const snapshot = this.#snapshots.get(id);
    if (!snapshot) throw new ControlError(`There is no snapshot ${JSON.stringify(id.slice(0, 80))}`);
    return snapshot;
  }

  #goBack(move: () => void): void {
    this.#sequencer.step(move);
    this.#parts.health.recheckMemory();
    this.#parts.ticker.restartEpoch();
  }

  #moveClock(targetFrom: (now: number) => number): Status {
    const { clock, sequencer } = this.#parts;
    const timestampMs = sequencer.grow((now) => {
      const target = targetFrom(now);
      // Waiting transactions keep the time at which they ran.
      sequencer.sealPending(now);
      clock.offsetMs = target - Date.now();
      if (sequencer.updateClock(target)) sequencer.seal(target);
      return target;
    });
    return { ...this.status(), timestampMs };
  }
}
