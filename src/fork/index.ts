import { aliasesId } from '../execution/index.js';
import { baseAt, type ChainBase } from '../ledger/base.js';
import type { ForkPoint } from '../ledger/store.js';
import { editState } from '../node/controls/state-edit.js';
import type { Fork, ForkedParts, JoinedFork } from '../node/fork.js';
import { ACCOUNT_COIN_VALUE, COINS_PER_ACCOUNT } from '../node/genesis.js';
import type { ChainNode } from '../node/node.js';
import { readSystemState } from '../node/system/index.js';
import { numberedFieldId } from '../node/system/system-objects.js';
import {
  ACCUMULATOR_ROOT_ID,
  type Address,
  CLOCK_ID,
  DENY_LIST_ID,
  type ObjectId,
  RANDOM_ID,
  SYSTEM_PACKAGE_IDS,
  SYSTEM_STATE_ID,
} from '../types/address.js';
import { encodeBcs } from '../types/bcs-writer.js';
import { shortChainId } from '../types/digest.js';
import { GAS_COIN_TYPE, MIST_PER_SUI, SUI_TYPE } from '../types/framework-types.js';
import { addressBalanceId } from '../types/object-id.js';
import { StartError } from '../types/start-error.js';
import { inputObjectId, programOf, type Transaction } from '../types/transaction.js';
import { ForkLedger } from './fork-ledger.js';
import { HistoryScans } from './history-scans.js';
import { namedObjects } from './named-objects.js';
import {
  newerProtocolWarning,
  openClient,
  type PinnedChain,
  type PinOptions,
  pinChain,
  type UpstreamOptions,
} from './pin.js';
import { UpstreamChain } from './upstream-chain.js';

const FAUCET_COIN_VALUE = 1_000_000_000n * MIST_PER_SUI;
const SYSTEM_STATE_FIELD_ID = numberedFieldId(SYSTEM_STATE_ID, 2);

/** Nearly every use of a fork reads these, so they come in one request at its start. */
const FIRST_OBJECTS: readonly ObjectId[] = [
  ...SYSTEM_PACKAGE_IDS,
  SYSTEM_STATE_ID,
  SYSTEM_STATE_FIELD_ID,
  CLOCK_ID,
  RANDOM_ID,
  DENY_LIST_ID,
  ACCUMULATOR_ROOT_ID,
];

export class NetworkFork implements Fork {
  readonly point: ForkPoint;
  readonly base: ChainBase;

  readonly #upstream: UpstreamChain;
  readonly #warn: (text: string) => void;

  private constructor(
    upstream: UpstreamChain,
    { chain, pinned: { checkpoint } }: PinnedChain,
    { warn }: PinOptions,
  ) {
    this.#upstream = upstream;
    this.#warn = warn;
    this.point = { chain, checkpoint: checkpoint.sequenceNumber, digest: checkpoint.digest };
    this.base = baseAt({
      chain,
      checkpoint,
      events: HistoryScans.firstEventOf(checkpoint.networkTotalTransactions),
      epochEnd: checkpoint.endOfEpoch && checkpoint,
      opening: [],
      keepsTombstones: true,
    });
  }

  /** `stored` is where the chain in the data directory was forked. */
  static async open(options: UpstreamOptions, stored?: ForkPoint): Promise<NetworkFork> {
    const client = openClient(options);
    const { label } = client.source;
    const pin = await pinChain(client, { ...options, checkpoint: options.checkpoint ?? stored?.checkpoint });
    const upstream = new UpstreamChain(client, pin);
    const fork = new NetworkFork(upstream, pin, options);
    const { chain, checkpoint, digest } = fork.point;
    if (stored && stored.digest !== digest) {
      throw new StartError(
        `The stored chain was forked from chain ${shortChainId(stored.chain)} at checkpoint ${stored.checkpoint} (${stored.digest}), and this is chain ${shortChainId(chain)} at ${checkpoint} (${digest}). Give the same network, or use another data directory`,
      );
    }
    const protocolVersion = await upstream.attempts().attempt(() => {
      upstream.answers.askAll(FIRST_OBJECTS.map((id) => upstream.questions.object(id)));
      const state = upstream.history.stateAt(checkpoint);
      if (!state.getObject(SYSTEM_STATE_FIELD_ID))
        throw new StartError(
          `The system state of ${label} at checkpoint ${checkpoint} is of a version that this node cannot read`,
        );
      return readSystemState(state).protocolVersion;
    });
    options.warn(
      `This is a fork of ${label} at checkpoint ${checkpoint}, with its chain identifier and objects. A transaction that a real key signs for it can be valid on the real network too: impersonate the address instead.`,
    );
    const newer = newerProtocolWarning(label, protocolVersion);
    if (newer) options.warn(newer);
    return fork;
  }

  join({ ledger, clock, step }: ForkedParts): JoinedFork {
    const upstream = this.#upstream;
    const reader = new ForkLedger(ledger, upstream);
    const attempts = upstream.attempts({ clock, step });
    return {
      reader,
      get hasMissed() {
        return upstream.answers.hasMissed;
      },
      attempt: (work, request) => attempts.attempt(work, request),
      ifKnown: (read) => upstream.answers.ifKnown(read),
      expect({ data }) {
        reader.remote.expect([...namedObjects(data), aliasesId(data.sender), aliasesId(data.gas.owner)]);
        if (programOf(data.kind)?.inputs.some((input) => inputObjectId(input) === CLOCK_ID))
          attempts.holdClock();
      },
      recordOf: (transaction) =>
        ledger.getTransaction(transaction.digest) ??
        (mayHaveRunUpstream(transaction, reader)
          ? upstream.history.transaction(transaction.digest)
          : undefined),
      close: () => upstream.client.close(),
    };
  }

  /** Gives the faucet and the accounts their coins on a new chain, unless they have them upstream. */
  async fundAccounts(node: ChainNode): Promise<void> {
    const { objects, lookahead } = this.#upstream;
    const wanted = new Map<Address, bigint[]>([[node.faucetAddress, [FAUCET_COIN_VALUE]]]);
    for (const { address } of node.accounts)
      wanted.set(address, new Array(COINS_PER_ACCOUNT).fill(ACCOUNT_COIN_VALUE));
    const owners = [...wanted.keys()];
    const unlisted = await node.attempt(() => {
      lookahead.expect(...owners.flatMap((owner) => objects.firstQuestionsOf(owner)));
      lookahead.expectObjects(
        owners.flatMap((owner) => [addressBalanceId(owner, SUI_TYPE), aliasesId(owner)]),
      );
      return owners.filter((owner) => !objects.openOwner(owner));
    });
    for (const owner of unlisted) objects.assumeEmpty(owner);
    if (unlisted.length > 0) {
      this.#warn(
        `The upstream no longer lists objects as of checkpoint ${this.point.checkpoint}. This node's accounts count as new; for an address that is in use there, a list or balance that is not cached is refused.`,
      );
    }
    if (!node.isNew) return;
    await node.attempt(() => {
      const { ledger } = node;
      const poor = owners.filter(
        (owner) => ledger.objects.holding(owner, SUI_TYPE).coinBalance < ACCOUNT_COIN_VALUE,
      );
      if (poor.length === 0) return;
      node.commitSystem((epoch) =>
        editState(ledger, epoch, ['fund the accounts of a fork'], (session) => {
          for (const address of poor) {
            for (const value of wanted.get(address) ?? []) {
              const id = session.freshId();
              const contents = encodeBcs((writer) => writer.address(id).u64(value));
              session.write({
                kind: 'move',
                id,
                type: GAS_COIN_TYPE,
                hasPublicTransfer: true,
                contents,
                owner: { kind: 'address', address },
              });
            }
          }
        }),
      );
    });
  }
}

/** One that ran upstream left its gas coin at a later version there, or used it up. */
function mayHaveRunUpstream({ data: { gas } }: Transaction, ledger: ForkLedger): boolean {
  return !gas.payment.some(
    ({ id, version }) =>
      ledger.fork.local.objectAtOrBefore(id, version) || ledger.getObject(id)?.version === version,
  );
}
