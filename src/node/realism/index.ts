import { type LedgerReader, type ObjectState, ownPart } from '../../ledger/reader.js';
import type { TransactionRecord } from '../../ledger/records.js';
import { endingAt, settledAt, withoutOldVersions } from '../../ledger/views.js';
import { overriding } from '../../types/overriding.js';
import type { Transaction } from '../../types/transaction.js';
import { Listeners } from '../listeners.js';
import type { ChainNode } from '../node.js';
import { FLIGHT_MS, Flights } from './flights.js';
import { IndexLag } from './index-lag.js';

export interface RealismOptions {
  readonly strict?: boolean | undefined;
  readonly indexLagMs?: number | undefined;
}

const STRICT_LAG_MS = 300;
const LAGGING_EVENTS: readonly string[] = ['transaction', 'checkpoint'];

/**
 * What stands between a client and the chain on Sui: time in flight, lagging indexes and pruning.
 * Transports are given `fullNode` or `indexer` in place of the node, and need to know nothing of it.
 */
export class Realism {
  readonly fullNode: ChainNode;
  /** Behind GraphQL, which keeps old versions and bounds every read by its latest checkpoint. */
  readonly indexer: ChainNode;
  readonly lagMs: number;

  readonly #node: ChainNode;
  readonly #lag: IndexLag;
  readonly #flights: Flights | undefined;
  readonly #seen: LedgerReader;
  readonly #listeners = new Listeners();
  readonly #submitted = new WeakSet<Transaction>();

  constructor(node: ChainNode, { strict = false, indexLagMs = strict ? STRICT_LAG_MS : 0 }: RealismOptions) {
    const { ledger } = node;
    this.lagMs = indexLagMs;
    this.#node = node;
    this.#flights = strict ? new Flights(ledger) : undefined;
    // The lag counts from the answer.
    this.#lag = new IndexLag(ledger, indexLagMs && indexLagMs + (strict ? FLIGHT_MS : 0));

    const indexed = endingAt(ledger, () => this.#lag.horizon);
    const isHidden = ({ previousTransaction }: ObjectState): boolean =>
      ownPart(ledger).getTransaction(previousTransaction) !==
      ownPart(indexed).getTransaction(previousTransaction);
    const settled = settledAt(indexed, () =>
      strict ? indexed.latestCheckpoint.networkTotalTransactions : indexed.transactions.length,
    );
    const shown = strict ? withoutOldVersions(settled, isHidden) : settled;
    this.#seen = strict ? shown : ledger;

    const forClients: Partial<ChainNode> = {
      execute: (transaction) => this.#submit(transaction),
      simulate: (transaction, options) => node.simulate(transaction, { ...options, seen: this.#seen }),
      on: (name, listener) => (LAGGING_EVENTS.includes(name) ? this.#listeners : node).on(name, listener),
    };
    const caughtUp = <Result>(result: Result): Result => {
      this.catchUp();
      return result;
    };
    // The two that gRPC's forking service offers.
    const controls = overriding(node.controls, {
      advanceClock: (milliseconds) => caughtUp(node.controls.advanceClock(milliseconds)),
      createCheckpoint: (count) => caughtUp(node.controls.createCheckpoint(count)),
    });
    this.fullNode = overriding(node, { ...forClients, controls, ledger: shown });
    this.indexer = overriding(node, {
      ...forClients,
      ledger: overriding(settled, { getTransaction: (digest) => ledger.getTransaction(digest) }),
    });
    this.#follow(node);
  }

  /** Shows every write at once. */
  catchUp(): void {
    this.#lag.catchUp();
  }

  /** Holds back the reply to a request for as long as a transaction that it submitted is in flight. */
  async answer<Reply>(handle: () => Reply | Promise<Reply>): Promise<Reply> {
    const earlier = this.#flights?.latest;
    const reply = await handle();
    if (this.#flights?.latest !== earlier) await this.#flights?.latest;
    return reply;
  }

  #submit(transaction: Transaction): TransactionRecord {
    const admit = (): void => this.#flights?.requireUnlocked(transaction);
    this.#submitted.add(transaction);
    const record = this.#lag.delay(() => this.#node.execute(transaction, { admit, seen: this.#seen }));
    this.#flights?.takeOff(record);
    return record;
  }

  #follow(node: ChainNode): void {
    this.#listeners.on('internalError', (error) => node.reportInternalError(error));
    node.on('checkpoint', (checkpoint) =>
      this.#lag.whenShown(() => this.#listeners.emit('checkpoint', checkpoint)),
    );
    node.on('transaction', (record) => {
      // The faucet and the library set a test up, and nobody waits for them.
      if (
        !this.#submitted.has(record.transaction) &&
        record.transaction.data.kind.kind === 'ProgrammableTransaction'
      )
        this.catchUp();
      this.#lag.whenShown(() => this.#listeners.emit('transaction', record));
    });
    for (const ending of ['revert', 'close'] as const) {
      node.on(ending, () => {
        this.#lag.forget();
        this.#flights?.forget();
      });
    }
  }
}
