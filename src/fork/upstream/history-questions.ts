import type { Address } from '../../types/address.js';
import { decodeBcs } from '../../types/bcs-reader.js';
import { type Checkpoint, checkpointOf } from '../../types/checkpoint.js';
import {
  decodeCheckpointContents,
  decodeCheckpointSummary,
  recordedPartsOf,
} from '../../types/checkpoint-bcs.js';
import { type Digest, digestOf } from '../../types/digest.js';
import { type MoveEvent, readEvent } from '../../types/event.js';
import type { Transaction } from '../../types/transaction.js';
import { decodeTransaction } from '../../types/transaction-bcs.js';
import { hashedName } from './object-questions.js';
import {
  bytesAt,
  listAt,
  MalformedAnswer,
  member,
  numberAt,
  PAGE_INFO,
  type Page,
  pageArguments,
  type Question,
  readPage,
  textAt,
} from './question.js';

export const CHECKPOINT_SELECTION = '{summaryBcs contentBcs}';

export interface RecordedCheckpoint {
  readonly checkpoint: Checkpoint;
  readonly digests: readonly Digest[];
}

export function readCheckpoint(json: unknown): RecordedCheckpoint {
  const [bytes, contents] = [bytesAt(json, 'summaryBcs'), bytesAt(json, 'contentBcs')];
  const summary = decodeCheckpointSummary(bytes);
  if (digestOf('CheckpointContents', contents) !== summary.contentDigest)
    throw new MalformedAnswer('its contents are not those of its summary');
  const digests = decodeCheckpointContents(contents).entries.map(({ digest }) => digest);
  const checkpoint = checkpointOf(
    { ...summary, recorded: { ...recordedPartsOf(summary), contents } },
    digestOf('CheckpointSummary', bytes),
    summary.networkTotalTransactions - digests.length,
  );
  return { checkpoint, digests };
}

export function checkpointQuestion(sequenceNumber: number): Question<RecordedCheckpoint | undefined> {
  return {
    name: `checkpoints/${sequenceNumber}`,
    subject: `checkpoint ${sequenceNumber}`,
    field: {
      shared: { name: 'multiGetCheckpoints', selection: CHECKPOINT_SELECTION },
      key: String(sequenceNumber),
    },
    nullMayBePruned: true,
    read: (json) => (json === null ? undefined : readCheckpoint(json)),
  };
}

export function checkpointNumberQuestion(digest: Digest): Question<number | undefined> {
  return {
    name: `checkpoints/${digest}`,
    subject: `the checkpoint ${digest}`,
    field: `checkpoint(digest:"${digest}"){sequenceNumber}`,
    nullMayBePruned: true,
    read: (json) => (json === null ? undefined : numberAt(json, 'sequenceNumber')),
  };
}

export interface RecordedEpoch {
  readonly referenceGasPrice: bigint;
  readonly startTimestampMs: number;
  readonly protocolVersion: number;
}

export function epochQuestion(epoch: number): Question<RecordedEpoch> {
  return {
    name: `epochs/${epoch}`,
    subject: `epoch ${epoch}`,
    field: `epoch(epochId:${epoch}){referenceGasPrice startTimestamp protocolConfigs{protocolVersion}}`,
    read(json) {
      const price = textAt(json, 'referenceGasPrice');
      const startTimestampMs = Date.parse(textAt(json, 'startTimestamp'));
      if (!/^\d+$/.test(price) || Number.isNaN(startTimestampMs))
        throw new MalformedAnswer('it has no price or start');
      const protocolVersion = numberAt(json, 'protocolConfigs', 'protocolVersion');
      return { referenceGasPrice: BigInt(price), startTimestampMs, protocolVersion };
    },
  };
}

/** The number of the last checkpoint of a finished epoch. */
export function epochEndQuestion(epoch: number): Question<number> {
  return {
    name: `epochs/${epoch}-end`,
    subject: `the end of epoch ${epoch}`,
    field: `epoch(epochId:${epoch}){checkpoints(last:1){nodes{sequenceNumber}}}`,
    read: (json) => numberAt(listAt(json, 'checkpoints', 'nodes')[0], 'sequenceNumber'),
  };
}

function decodeEvent(node: unknown): MoveEvent {
  return decodeBcs(bytesAt(node, 'eventBcs'), readEvent);
}

function eventsField(after: string | undefined): string {
  return `events(${pageArguments(after)}){${PAGE_INFO} nodes{eventBcs}}`;
}

export interface RecordedTransaction {
  readonly transaction: Transaction;
  readonly effects: Uint8Array;
  readonly checkpoint: number;
  readonly events: Page<MoveEvent>;
}

export function transactionQuestion(digest: Digest): Question<RecordedTransaction | undefined> {
  const effects = `effects{effectsBcs checkpoint{sequenceNumber} ${eventsField(undefined)}}`;
  return {
    name: `transactions/${digest}`,
    subject: `the transaction ${digest}`,
    field: {
      shared: {
        name: 'multiGetTransactions',
        selection: `{transactionBcs signatures{signatureBytes} ${effects}}`,
      },
      key: `"${digest}"`,
    },
    nullMayBePruned: true,
    read(json) {
      if (json === null) return undefined;
      const signatures = listAt(json, 'signatures').map((signature) => bytesAt(signature, 'signatureBytes'));
      const transaction = decodeTransaction(bytesAt(json, 'transactionBcs'), signatures);
      if (transaction.digest !== digest)
        throw new MalformedAnswer(`its bytes are those of ${transaction.digest}`);
      return {
        transaction,
        effects: bytesAt(json, 'effects', 'effectsBcs'),
        checkpoint: numberAt(json, 'effects', 'checkpoint', 'sequenceNumber'),
        events: readPage(member(json, 'effects', 'events'), decodeEvent),
      };
    },
  };
}

export function laterEventsQuestion(digest: Digest, after: string | undefined): Question<Page<MoveEvent>> {
  return {
    name: hashedName('events', digest, after),
    subject: `the events of ${digest}`,
    field: `transactionEffects(digest:"${digest}"){${eventsField(after)}}`,
    read: (json) => readPage(member(json, 'events'), decodeEvent),
  };
}

export function effectsQuestion(digest: Digest): Question<Uint8Array> {
  return {
    name: `effects/${digest}`,
    subject: `the effects of ${digest}`,
    field: { shared: { name: 'multiGetTransactionEffects', selection: '{effectsBcs}' }, key: `"${digest}"` },
    read: (json) => bytesAt(json, 'effectsBcs'),
  };
}

/** The effects of the last transaction that matches. `name` is a field of `TransactionFilter`. */
export function lastEffectsQuestion(name: string, value: string): Question<Uint8Array | undefined> {
  return {
    name: hashedName('last', 'transaction', name, value),
    subject: `the last transaction with the ${name} ${value}`,
    field: `transactions(filter:{${name}:${JSON.stringify(value)}},last:1){nodes{effects{effectsBcs}}}`,
    read: (json) => listAt(json, 'nodes').map((node) => bytesAt(node, 'effects', 'effectsBcs'))[0],
  };
}

/** `name` is a field of `EventFilter`. */
export function lastEventQuestion(name: string, value: string): Question<MoveEvent | undefined> {
  return {
    name: hashedName('last', 'event', name, value),
    subject: `the last event with the ${name} ${value}`,
    field: `events(filter:{${name}:${JSON.stringify(value)}},last:1){nodes{eventBcs}}`,
    read: (json) => listAt(json, 'nodes').map(decodeEvent)[0],
  };
}

/** Whether the address owns nothing today, and no transaction that the upstream remembers has touched it. */
export function unusedAddressQuestion(address: Address): Question<boolean> {
  const lists = ['objects(first:1)', 'balances(first:1)', 'transactions(relation:AFFECTED,last:1)'];
  const selection = lists.map((list, index) => `l${index}:${list}{nodes{__typename}}`).join(' ');
  return {
    name: `addresses/${address}`,
    subject: `whether ${address} is in use`,
    field: `address(address:"${address}"){addressAt{${selection}}}`,
    weight: lists.length,
    read: (json) => lists.every((_, index) => listAt(json, 'addressAt', `l${index}`, 'nodes').length === 0),
  };
}

/** From which checkpoint on it remembers that. The answer moves, so it is asked along with each address. */
export function memoryQuestion(address: Address): Question<number> {
  const range = 'availableRange(type:"Query",field:"transactions",filters:["affectedAddress"])';
  return {
    name: `addresses/${address}-since`,
    subject: 'how far back its transactions reach',
    field: `serviceConfig{${range}{first{sequenceNumber}}}`,
    read: (json) => numberAt(json, 'availableRange', 'first', 'sequenceNumber'),
  };
}
