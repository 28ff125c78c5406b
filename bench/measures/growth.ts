import assert from 'node:assert/strict';
import type { ObjectId } from '../../src/types/address.js';
import { growthRow, type Row, singleRow } from '../support/report.js';
import { interleave, millisecondsEach, range } from '../support/rounds.js';
import { loadLibrary, type Server, startProbedNode } from '../support/servers.js';
import { checkReceived, RECIPIENT, TRANSFER, Wallet, WORKLOAD_DIR, workloadCall } from '../support/wallet.js';

const SMALL = 10_000;
const LARGE = 100_000;
/** One transaction in this many emits an event; the others are transfers to one address. */
const EVENT_SHARE = 10;
const PAGE_SIZE = 50;
const PER_ROUND = 50;

interface Page<Item> {
  readonly data: readonly Item[];
  readonly nextCursor: unknown;
  readonly hasNextPage: boolean;
}

/** A node with a history, and the calls that are timed on it. Each gives its mean time. */
class Chain {
  #transfers = 0;
  #objectCursor: unknown = null;
  #eventCursor: unknown = null;

  private constructor(
    readonly node: Server,
    readonly wallet: Wallet,
    readonly packageId: ObjectId,
  ) {}

  static async open(): Promise<Chain> {
    const node = await startProbedNode();
    const wallet = await Wallet.open(node);
    const built = await (await loadLibrary()).buildPackage(WORKLOAD_DIR);
    return new Chain(node, wallet, await wallet.publishWorkload(built));
  }

  emit(count: number): Promise<void> {
    return this.wallet.fill(count, (index) => workloadCall(this.packageId, 'ping', index));
  }

  transfer(count: number): Promise<void> {
    this.#transfers += count;
    return this.wallet.fill(count, () => TRANSFER);
  }

  timeTransfers(): Promise<number> {
    this.#transfers += PER_ROUND;
    const signed = range(PER_ROUND).map(() => this.wallet.sign(TRANSFER));
    return millisecondsEach(signed, (transfer) => this.wallet.send(transfer));
  }

  timeBalances(): Promise<number> {
    return millisecondsEach(range(PER_ROUND), () => checkReceived(this.node, this.#transfers));
  }

  timeObjectPages(): Promise<number> {
    const query = { options: { showType: true, showOwner: true } };
    return millisecondsEach(range(PER_ROUND), async () => {
      type Owned = { data: { owner: { AddressOwner: string } } };
      const page = await this.node.call<Page<Owned>>(
        'suix_getOwnedObjects',
        RECIPIENT,
        query,
        this.#objectCursor,
        PAGE_SIZE,
      );
      assert.equal(page.data[0]?.data.owner.AddressOwner, RECIPIENT);
      this.#objectCursor = cursorAfter(page);
    });
  }

  timeEventPages(): Promise<number> {
    const type = `${this.packageId}::workload::Ping`;
    return millisecondsEach(range(PER_ROUND), async () => {
      const page = await this.node.call<Page<{ type: string }>>(
        'suix_queryEvents',
        { MoveEventType: type },
        this.#eventCursor,
        PAGE_SIZE,
      );
      assert.equal(page.data[0]?.type, type);
      this.#eventCursor = cursorAfter(page);
    });
  }
}

/** Pages follow one another, and start again after the last. */
function cursorAfter({ data, hasNextPage, nextCursor }: Page<unknown>): unknown {
  assert(data.length === PAGE_SIZE || !hasNextPage);
  return hasNextPage ? nextCursor : null;
}

export async function growth(): Promise<Row[]> {
  const [small, large] = [await Chain.open(), await Chain.open()];
  await small.emit(SMALL / EVENT_SHARE);
  await small.transfer(SMALL - SMALL / EVENT_SHARE);
  await large.emit(LARGE / EVENT_SHARE);

  const transfers = LARGE - LARGE / EVENT_SHARE;
  const before = { retained: await large.node.retainedBytes(), resident: large.node.residentBytes };
  await large.transfer(transfers);
  // Read before the probe collects, as the system would see it.
  const resident = large.node.residentBytes - before.resident;
  const retained = (await large.node.retainedBytes()) - before.retained;
  const rows = [
    singleRow('Resident memory added by a transfer', resident / transfers / 1000, 'KB', { atMost: 10 }),
    singleRow('Memory kept for a transfer, after a full collection', retained / transfers / 1000, 'KB'),
  ];

  const timings: [string, (chain: Chain) => Promise<number>][] = [
    ['A page of 50 owned objects', (chain) => chain.timeObjectPages()],
    ['A balance', (chain) => chain.timeBalances()],
    ['A page of 50 events by type', (chain) => chain.timeEventPages()],
    ['A signed transfer', (chain) => chain.timeTransfers()],
  ];
  for (const [measure, time] of timings) {
    const ms = await interleave(
      { warmUp: 10, rounds: 25 },
      { small: () => time(small), large: () => time(large) },
    );
    rows.push(growthRow(measure, ms.small, ms.large, { atMost: 1.5 }));
  }
  return rows;
}
