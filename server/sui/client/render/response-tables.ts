import type {
  BalanceChange,
  DryRunTransactionBlockResponse,
  GasCostSummary,
  ObjectOwner,
  OwnedObjectRef,
  SuiEvent,
  SuiObjectChange,
  SuiObjectRef,
  SuiTransactionBlockResponse,
  TransactionBlockData,
  TransactionEffects,
} from '@mysten/sui/jsonRpc';
import { jsonTable, table } from '../../tables.js';
import { kindText } from './program-tables.js';

// Scripts cut IDs out of these tables by their labels, so the labels and their order are Sui's.

const CHANGE_TITLES = { created: 'Created', deleted: 'Deleted', mutated: 'Mutated', published: 'Published' };
const SINGLE_KEY_FLAGS = 3;
const SIGNATURE_LENGTH = 64;

function bracketed(fields: Record<string, unknown>, ...more: string[]): string {
  const lines = Object.entries(fields).flatMap(([label, value]) =>
    value === undefined ? [] : `${label}: ${value}`,
  );
  return [' ┌──', ...[...lines, ...more].map((line) => ` │ ${line}`), ' └──'].join('\n');
}

function ownerText(owner: ObjectOwner): string {
  if (owner === 'Immutable') return owner;
  if ('AddressOwner' in owner) return `Account Address ( ${owner.AddressOwner} )`;
  if ('ObjectOwner' in owner) return `Object ID: ( ${owner.ObjectOwner} )`;
  if ('Shared' in owner) return `Shared( ${owner.Shared.initial_shared_version} )`;
  const party = owner.ConsensusAddressOwner;
  return `ConsensusAddressOwner( ${party.start_version}, ${party.owner} )`;
}

function referenceText(item: SuiObjectRef | OwnedObjectRef): string {
  const { objectId, version, digest } = 'reference' in item ? item.reference : item;
  const owner = 'owner' in item ? `${ownerText(item.owner)} ` : undefined;
  return bracketed({ ID: `${objectId} `, Owner: owner, Version: version, Digest: digest });
}

function dataText({ sender, gasData, transaction }: TransactionBlockData): string {
  return [
    `Sender: ${sender}`,
    `Gas Owner: ${gasData.owner}`,
    `Gas Budget: ${gasData.budget} MIST`,
    `Gas Price: ${gasData.price} MIST`,
    'Gas Payment:',
    ...gasData.payment.map(referenceText),
    '',
    kindText(transaction),
    '',
  ].join('\n');
}

/** Of a plain signature, Sui shows neither the flag nor the key. */
function signatureText(signature: string): string {
  const bytes = Buffer.from(signature, 'base64');
  return (bytes[0] ?? 0) < SINGLE_KEY_FLAGS ? bytes.toString('base64', 1, 1 + SIGNATURE_LENGTH) : signature;
}

export function gasText(gas: GasCostSummary, unit: string): string {
  return [
    'Gas Cost Summary:',
    `   Storage Cost: ${gas.storageCost}${unit}`,
    `   Computation Cost: ${gas.computationCost}${unit}`,
    `   Storage Rebate: ${gas.storageRebate}${unit}`,
    `   Non-refundable Storage Fee: ${gas.nonRefundableStorageFee}${unit}`,
  ].join('\n');
}

function effectsTable(effects: TransactionEffects): string {
  const { status, dependencies } = effects;
  const section = (title: string, items?: (SuiObjectRef | OwnedObjectRef)[]): string[] =>
    items ? [`${title} Objects: `, ...items.map(referenceText)] : [];
  return table([
    'Transaction Effects',
    `Digest: ${effects.transactionDigest}`,
    `Status: ${status.error === undefined ? 'Success' : `Failure { error: ${JSON.stringify(status.error)} }`}`,
    `Executed Epoch: ${effects.executedEpoch}`,
    ...section('\nCreated', effects.created),
    ...section('Mutated', effects.mutated),
    ...section('Shared', effects.sharedObjects),
    ...section('Deleted', effects.deleted),
    ...section('Wrapped', effects.wrapped),
    ...section('Unwrapped', effects.unwrapped),
    `Gas Object: \n${referenceText(effects.gasObject)}`,
    gasText(effects.gasUsed, ' MIST'),
    ...(dependencies ? ['\nTransaction Dependencies:', ...dependencies.map((digest) => `   ${digest}`)] : []),
  ]);
}

function eventText(event: SuiEvent): string {
  const fields = {
    EventID: `${event.id.txDigest}:${event.id.eventSeq}`,
    PackageID: event.packageId,
    'Transaction Module': event.transactionModule,
    Sender: event.sender,
    EventType: event.type,
    Timestamp: event.timestampMs,
  };
  const json = jsonTable(event.parsedJson).split('\n');
  return bracketed(fields, 'ParsedJSON:', ...json.map((line) => `  ${line}`));
}

function eventsTable(events: SuiEvent[]): string {
  return table(
    events.length === 0
      ? ['No transaction block events']
      : ['Transaction Block Events', ...events.map(eventText)],
  );
}

function changeText(change: SuiObjectChange): string {
  if (change.type === 'published') {
    const { packageId, version, digest, modules } = change;
    return bracketed({
      PackageID: `${packageId} `,
      Version: version,
      Digest: digest,
      Modules: modules.join(', '),
    });
  }
  return bracketed({
    ObjectID: change.objectId,
    Sender: `${change.sender} `,
    Owner: 'owner' in change ? ownerText(change.owner) : undefined,
    ObjectType: `${change.objectType} `,
    Version: change.version,
    Digest: 'digest' in change ? change.digest : undefined,
  });
}

function objectChangesTable(changes: SuiObjectChange[]): string {
  const rows = Object.entries(CHANGE_TITLES).flatMap(([type, title]) => {
    const items = changes.filter((change) => change.type === type);
    return items.length === 0 ? [] : [`${title} Objects: `, ...items.map(changeText)];
  });
  return table(rows.length === 0 ? ['No object changes'] : ['Object Changes', ...rows]);
}

function balanceChangesTable(changes: BalanceChange[]): string {
  const rows = changes.map(({ owner, coinType, amount }) =>
    bracketed({ Owner: `${ownerText(owner)} `, CoinType: `${coinType} `, Amount: amount }),
  );
  return table(rows.length === 0 ? ['No balance changes'] : ['Balance Changes', ...rows]);
}

export function responseTables(response: SuiTransactionBlockResponse): string {
  const { digest, transaction, effects, events, objectChanges, balanceChanges } = response;
  const signatures = transaction?.txSignatures.map((signature) => `   ${signatureText(signature)}\n`) ?? [];
  return [
    `Transaction Digest: ${digest}`,
    transaction && table(['Transaction Data', dataText(transaction.data), 'Signatures:', ...signatures]),
    effects && effectsTable(effects),
    events && eventsTable(events),
    objectChanges && objectChangesTable(objectChanges),
    balanceChanges && balanceChangesTable(balanceChanges),
  ]
    .filter(Boolean)
    .join('\n');
}

export function dryRunTables(response: DryRunTransactionBlockResponse, estimate: bigint): string {
  const { error } = response.effects.status;
  const status = `Dry run completed, execution status: ${error === undefined ? 'success' : `failure due to ${error}`}`;
  return [
    status,
    table(['Dry Run Transaction Data', dataText(response.input)]),
    effectsTable(response.effects),
    eventsTable(response.events),
    objectChangesTable(response.objectChanges),
    balanceChangesTable(response.balanceChanges),
    status,
    `Estimated gas cost (includes a small buffer): ${estimate} MIST`,
    ...(response.executionErrorSource ? [`Execution error: ${response.executionErrorSource}`] : []),
  ].join('\n');
}
