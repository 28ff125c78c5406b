// The ledger as Sui's servers would show it: some way behind, and without the versions that they have dropped.
import { ACCUMULATOR_ROOT_ID, type ObjectId } from '../types/address.js';
import type { Checkpoint } from '../types/checkpoint.js';
import { isLive, type SuiObject } from '../types/object.js';
import { overriding } from '../types/overriding.js';
import { type Holding, recounted } from './balances.js';
import type { Range } from './filters.js';
import type { ObjectIndex } from './object-index.js';
import type { LedgerReader, ObjectState } from './reader.js';
import type { Sequence } from './sequence.js';

/** A point of the chain. */
export interface Horizon {
  readonly transactions: number;
  readonly events: number;
  readonly checkpoint: Checkpoint;
}

export function horizonOf({ transactions, events, latestCheckpoint }: LedgerReader): Horizon {
  return { transactions: transactions.length, events: events.length, checkpoint: latestCheckpoint };
}

function prefixOf<Item>(whole: Sequence<Item>, length: () => number): Sequence<Item> {
  const get = (position: number): Item | undefined => (position < length() ? whole.get(position) : undefined);
  return {
    get first() {
      return Math.min(whole.first, length());
    },
    get length() {
      return length();
    },
    get last() {
      return length() === whole.length ? whole.last : get(length() - 1);
    },
    get,
    slice: (from, to = length()) => whole.slice(from, Math.min(to, length())),
    firstWhere: (isPast) => Math.min(whole.firstWhere(isPast), length()),
  };
}

/** Lists, balances and history end at the horizon. Objects that are read by ID, and epochs, are today's. */
export function endingAt(ledger: LedgerReader, horizon: () => Horizon): LedgerReader {
  const transactions = prefixOf(ledger.transactions, () => horizon().transactions);
  const events = prefixOf(ledger.events, () => horizon().events);
  const checkpoints = prefixOf(ledger.checkpoints, () => horizon().checkpoint.sequenceNumber + 1);
  const within = ({ length }: Sequence<unknown>, range: Range = {}): Range => ({
    ...range,
    to: Math.min(range.to ?? length, length),
  });
  const { fork } = ledger;
  return overriding(ledger, {
    fork: fork && overriding(fork, { local: endingAt(fork.local, horizon) }),
    transactions,
    events,
    checkpoints,
    get objects() {
      return ledger.objectsAfter(transactions.length);
    },
    get latestCheckpoint() {
      return horizon().checkpoint;
    },
    getTransaction(digest) {
      const record = ledger.getTransaction(digest);
      return record && record.sequence < transactions.length ? record : undefined;
    },
    getCheckpointByDigest(digest) {
      const checkpoint = ledger.getCheckpointByDigest(digest);
      return checkpoint && checkpoint.sequenceNumber < checkpoints.length ? checkpoint : undefined;
    },
    scanTransactions: (filter, range) => ledger.scanTransactions(filter, within(transactions, range)),
    scanEvents: (filter, range) => ledger.scanEvents(filter, within(events, range)),
    scanCheckpoints: (range) => ledger.scanCheckpoints(within(checkpoints, range)),
    firstEventFrom: (sequence) => Math.min(ledger.firstEventFrom(sequence), events.length),
  });
}

function isAccumulator({ owner }: SuiObject): boolean {
  return owner.kind === 'object' && owner.address === ACCUMULATOR_ROOT_ID;
}

function withAddressBalances(objects: ObjectIndex, settled: () => ObjectIndex): ObjectIndex {
  const holding: ObjectIndex['holding'] = (owner, coinType): Holding => ({
    ...objects.holding(owner, coinType),
    addressBalance: settled().holding(owner, coinType).addressBalance,
  });
  return overriding(objects, {
    holding,
    holdings(owner) {
      const either = [...objects.holdings(owner), ...settled().holdings(owner)];
      return recounted(either, (coinType) => holding(owner, coinType));
    },
  });
}

/** Address balances, and the objects that store them, are as they were after `settled()` transactions. */
export function settledAt(ledger: LedgerReader, settled: () => number): LedgerReader {
  return overriding(ledger, {
    get objects() {
      const isSame = settled() === ledger.transactions.length;
      return isSame
        ? ledger.objects
        : withAddressBalances(ledger.objects, () => ledger.objectsAfter(settled()));
    },
    getObject(id) {
      const now = ledger.getObject(id);
      if (now && !isAccumulator(now)) return now;
      const then = ledger.stateAfter(settled()).getObject(id);
      return then && isAccumulator(then) ? then : undefined;
    },
  });
}

/** A version is gone once `ledger` shows the transaction that replaced it. Packages stay, as on Sui. */
export function withoutOldVersions(
  ledger: LedgerReader,
  isHidden: (state: ObjectState) => boolean,
): LedgerReader {
  function historyOf(id: ObjectId): readonly ObjectState[] {
    const history = ledger.historyOf(id);
    const [oldest] = history;
    if (isLive(oldest) && oldest.kind === 'package') return history;
    return history.slice(
      Math.max(
        0,
        history.findLastIndex((state) => !isHidden(state)),
      ),
    );
  }
  return overriding(ledger, {
    historyOf,
    objectAt(id, version) {
      const state = ledger.objectAt(id, version);
      return state && historyOf(id).includes(state) ? state : undefined;
    },
  });
}
