import type {
  BalanceChange,
  DryRunTransactionBlockResponse,
  SuiEvent,
  SuiObjectChange,
  SuiTransactionBlockResponse,
} from '@mysten/sui/jsonRpc';
import { toBase64 } from '../../../../src/types/bytes.js';
import type { MoveEvent } from '../../../../src/types/event.js';
import { debugExecutionError } from '../../../../src/types/execution-error-debug.js';
import type { StateReader } from '../../../../src/types/state.js';
import { programOf } from '../../../../src/types/transaction.js';
import { parseStructTag, parseTypeTag } from '../../../../src/types/type-tag-parser.js';
import { readModule } from '../../../../src/vm/bytecode/read-module.js';
import { renderOwner, rpcType, unlessEmpty } from '../../../json-rpc/render/basics.js';
import { renderEffects } from '../../../json-rpc/render/effects.js';
import { renderEvent } from '../../../json-rpc/render/event.js';
import { renderTransactionData } from '../../../json-rpc/render/transaction.js';
import { Proto } from '../../../proto/messages.js';
import type { Executed, Simulated } from '../executed.js';
import { serdeEffects, serdeEvent, serdeTransactionData } from './serde.js';
import { valueJson } from './value-json.js';

// Sui's CLI gets a result over gRPC and puts it into JSON-RPC's shape itself, so it differs from that API's:
// changes are in the order of their IDs, a wrapped object reads as deleted, and empty lists are left out.

/** The CLI looks up no function, so inputs have no type from the first call on. */
const NO_PACKAGES = { getObject: () => undefined } as unknown as StateReader;

function timestampOf({ message: { timestamp } }: Executed): string | undefined {
  return timestamp && String(timestamp.seconds * 1000n + BigInt(timestamp.nanos) / 1_000_000n);
}

function moveEventOf({
  packageId = '',
  module = '',
  sender = '',
  eventType = '',
  contents,
}: Proto.Event): MoveEvent {
  return {
    packageId,
    module,
    sender,
    type: parseStructTag(eventType),
    contents: contents?.value ?? new Uint8Array(),
  };
}

function eventsOf(executed: Executed): SuiEvent[] {
  return (executed.message.events?.events ?? []).map((event, index) => ({
    ...(renderEvent(
      moveEventOf(event),
      valueJson(event.json) ?? {},
      executed.transaction.digest,
      index,
    ) as SuiEvent),
    timestampMs: timestampOf(executed),
  }));
}

function publishedModules({ transaction }: Executed): string[] {
  const commands = programOf(transaction.data.kind)?.commands ?? [];
  const modules = commands.flatMap((command) => ('modules' in command ? command.modules : []));
  return [...new Set(modules.map((bytes) => readModule(bytes).self.name))].sort();
}

export function objectChangesOf(executed: Executed): SuiObjectChange[] {
  const { effects, transaction, message } = executed;
  const { sender } = transaction.data;
  return effects.changedObjects.flatMap(({ id, input, output, idOperation }, index): object[] => {
    if (output?.kind === 'PackageWrite') {
      const { version, digest } = output;
      return [
        {
          type: 'published',
          packageId: id,
          version: String(version),
          digest,
          modules: publishedModules(executed),
        },
      ];
    }
    const type = message.effects?.changedObjects[index]?.objectType;
    if (!type || output?.kind === 'AccumulatorWrite') return [];
    const identity = { objectType: rpcType(parseTypeTag(type)), objectId: id };
    if (!output) return [{ type: 'deleted', sender, ...identity, version: '0' }];
    const isCreated = idOperation === 'Created';
    return [
      {
        type: isCreated ? 'created' : 'mutated',
        sender,
        owner: renderOwner(output.owner),
        ...identity,
        version: String(effects.lamportVersion),
        previousVersion: isCreated ? undefined : String(input?.version ?? 0),
        digest: output.digest,
      },
    ];
  }) as SuiObjectChange[];
}

function balanceChangesOf({ message }: Executed): BalanceChange[] {
  return message.balanceChanges.map(({ address = '', coinType = '', amount = '0' }) => ({
    owner: { AddressOwner: address },
    coinType: rpcType(parseTypeTag(coinType)),
    amount,
  }));
}

export function transactionResponse(executed: Executed): SuiTransactionBlockResponse {
  const { transaction, effects, message } = executed;
  return {
    digest: transaction.digest,
    transaction: {
      data: renderTransactionData(NO_PACKAGES, transaction.data),
      txSignatures: transaction.signatures.map(toBase64),
    },
    effects: renderEffects(effects),
    events: unlessEmpty(eventsOf(executed)),
    objectChanges: unlessEmpty(objectChangesOf(executed)),
    balanceChanges: unlessEmpty(balanceChangesOf(executed)),
    timestampMs: timestampOf(executed),
    checkpoint: message.checkpoint?.toString(),
  } as SuiTransactionBlockResponse;
}

export function dryRunResponse(executed: Executed): DryRunTransactionBlockResponse {
  const { transaction, effects } = executed;
  return {
    effects: renderEffects(effects),
    events: eventsOf(executed),
    objectChanges: objectChangesOf(executed),
    balanceChanges: balanceChangesOf(executed),
    input: renderTransactionData(NO_PACKAGES, transaction.data),
    executionErrorSource: effects.failure ? debugExecutionError(effects.failure.error) : null,
  } as DryRunTransactionBlockResponse;
}

export function cleverErrorOf({ message }: Executed): Proto.CleverError | undefined {
  const details = message.effects?.status?.error?.errorDetails;
  return details?.oneofKind === 'abort' ? details.abort.cleverError : undefined;
}

export function devInspectResponse(simulated: Simulated): Record<string, unknown> {
  const { transaction, effects, message, commandOutputs } = simulated;
  const events = message.events?.events ?? [];
  const clever = cleverErrorOf(simulated);
  return {
    transaction: {
      transaction: serdeTransactionData(transaction.data),
      signatures: [],
      effects: serdeEffects(effects),
      clever_error: clever ? Proto.CleverError.toJson(clever) : null,
      events: events.length > 0 ? { data: events.map((event) => serdeEvent(moveEventOf(event))) } : null,
      event_json: events.map(({ json }) => valueJson(json)),
      changed_objects: message.effects?.changedObjects.map((change) => Proto.ChangedObject.toJson(change)),
      unchanged_loaded_runtime_objects: message.effects?.unchangedLoadedRuntimeObjects.map((reference) =>
        Proto.ObjectReference.toJson(reference),
      ),
      balance_changes: message.balanceChanges.map(({ address, coinType, amount }) => ({
        address,
        coin_type: coinType,
        amount,
      })),
      checkpoint: null,
    },
    command_outputs: commandOutputs.map((output) => Proto.CommandResult.toJson(output)),
    suggested_gas_price: null,
  };
}
