import { toBase64 } from '../../../../src/types/bytes.js';
import type { Effects, Failure, ObjectChange } from '../../../../src/types/effects.js';
import type { MoveEvent } from '../../../../src/types/event.js';
import type { ExecutionError, MoveLocation } from '../../../../src/types/execution-error.js';
import { debugExecutionError } from '../../../../src/types/execution-error-debug.js';
import {
  addressBalanceCoinTypeOf,
  coinTypeOf,
  isSui,
  STAKED_SUI_TYPE,
} from '../../../../src/types/framework-types.js';
import type { ObjectRef, SuiObject } from '../../../../src/types/object.js';
import {
  type Command,
  type Expiration,
  type Input,
  programOf,
  type Transaction,
  type TransactionData,
} from '../../../../src/types/transaction.js';
import { type StructTag, type TypeTag, typesEqual } from '../../../../src/types/type-tag.js';
import { renderGas, renderOwner } from '../../../json-rpc/render/basics.js';
import { renderArgument, renderCommand } from '../../../json-rpc/render/program.js';
import { unsupported } from '../../errors.js';

// Where `--json` has no form of its own for a result, Sui's CLI prints its Rust structures as serde lays them out.

function serdeStruct({ address, module, name, typeArguments }: StructTag): object {
  return { address: address.slice(2), module, name, type_args: typeArguments.map(serdeType) };
}

function serdeType(type: TypeTag): unknown {
  if (type.kind === 'struct') return { struct: serdeStruct(type) };
  return type.kind === 'vector' ? { vector: serdeType(type.element) } : type.kind;
}

function serdeObjectType(type: StructTag): unknown {
  const coin = coinTypeOf(type);
  if (coin) return isSui(coin) ? 'GasCoin' : { Coin: serdeType(coin) };
  const balance = addressBalanceCoinTypeOf(type);
  if (balance)
    return isSui(balance) ? 'SuiBalanceAccumulatorField' : { BalanceAccumulatorField: serdeType(balance) };
  return typesEqual(type, STAKED_SUI_TYPE) ? 'StakedSui' : { Other: serdeStruct(type) };
}

export function serdeObjectData(object: SuiObject): object {
  const { id, version } = object;
  if (object.kind === 'move') {
    const { type, hasPublicTransfer, contents } = object;
    return {
      Move: {
        type_: serdeObjectType(type),
        has_public_transfer: hasPublicTransfer,
        version,
        contents: [...contents],
      },
    };
  }
  return {
    Package: {
      id,
      version,
      module_map: Object.fromEntries(Array.from(object.modules, ([name, bytes]) => [name, [...bytes]])),
      type_origin_table: object.typeOrigins.map((origin) => ({
        module_name: origin.module,
        datatype_name: origin.name,
        package: origin.package,
      })),
      linkage_table: Object.fromEntries(
        Array.from(object.linkage, ([original, linked]) => [
          original,
          { upgraded_id: linked.id, upgraded_version: linked.version },
        ]),
      ),
    },
  };
}

export function serdeObject(object: SuiObject): object {
  return {
    data: serdeObjectData(object),
    owner: renderOwner(object.owner),
    previous_transaction: object.previousTransaction,
    storage_rebate: object.storageRebate,
  };
}

function serdeRef({ id, version, digest }: ObjectRef): unknown[] {
  return [id, version, digest];
}

function serdeInput(input: Input): object {
  switch (input.kind) {
    case 'Pure':
      return { Pure: [...input.bytes] };
    case 'SharedObject': {
      const { id, initialSharedVersion, mutability } = input;
      return { Object: { SharedObject: { id, initial_shared_version: initialSharedVersion, mutability } } };
    }
    case 'FundsWithdrawal': {
      const { kind, ...allowance } = input.source;
      return {
        FundsWithdrawal: {
          reservation: { MaxAmountU64: input.amount },
          type_arg: { Balance: serdeType(input.coinType) },
          withdraw_from: kind === 'SenderAllowance' ? { [kind]: allowance } : kind,
        },
      };
    }
    default:
      return { Object: { [input.kind]: serdeRef(input.ref) } };
  }
}

function serdeCommandFields(command: Command): unknown {
  switch (command.kind) {
    case 'MoveCall':
      return {
        package: command.package,
        module: command.module,
        function: command.function,
        type_arguments: command.typeArguments.map(serdeType),
        arguments: command.arguments.map(renderArgument),
      };
    case 'MakeMoveVec':
      return [command.type ? serdeType(command.type) : null, command.elements.map(renderArgument)];
    case 'Publish':
    case 'Upgrade': {
      const code = [command.modules.map((bytes) => [...bytes]), command.dependencies];
      return command.kind === 'Publish' ? code : [...code, command.package, renderArgument(command.ticket)];
    }
    default:
      return renderCommand(command);
  }
}

function serdeExpiration(expiration: Expiration): unknown {
  if (expiration.kind === 'None') return 'None';
  if (expiration.kind === 'Epoch') return { Epoch: expiration.epoch };
  if (expiration.kind !== 'ValidDuring') throw unsupported(`--json for the expiration ${expiration.kind}`);
  return {
    ValidDuring: {
      min_epoch: expiration.minEpoch ?? null,
      max_epoch: expiration.maxEpoch ?? null,
      min_timestamp: expiration.minTimestamp ?? null,
      max_timestamp: expiration.maxTimestamp ?? null,
      chain: expiration.chain,
      nonce: expiration.nonce,
    },
  };
}

export function serdeTransactionData({ kind, sender, gas, expiration }: TransactionData): object {
  const program = programOf(kind);
  if (!program) throw unsupported(`--json for a transaction of the kind ${kind.kind}`);
  const commands = program.commands.map((command) => ({ [command.kind]: serdeCommandFields(command) }));
  return {
    V1: {
      kind: { [kind.kind]: { inputs: program.inputs.map(serdeInput), commands } },
      sender,
      gas_data: {
        payment: gas.payment.map(serdeRef),
        owner: gas.owner,
        price: gas.price,
        budget: gas.budget,
      },
      expiration: serdeExpiration(expiration),
    },
  };
}

export function serdeSignedTransaction({ data, signatures }: Transaction): object {
  const intent = { scope: 0, version: 0, app_id: 0 };
  return [
    {
      intent_message: { intent, value: serdeTransactionData(data) },
      tx_signatures: signatures.map(toBase64),
    },
  ];
}

function serdeLocation(location: MoveLocation): object {
  return {
    module: { address: location.package.slice(2), name: location.module },
    function: location.function,
    instruction: location.instruction,
    function_name: location.functionName ?? null,
  };
}

function serdeError(error: ExecutionError): unknown {
  if (error.kind === 'MoveAbort') return { MoveAbort: [serdeLocation(error.location), error.code] };
  if (error.kind === 'MovePrimitiveRuntimeError')
    return { [error.kind]: error.location ? serdeLocation(error.location) : null };
  // Every other error is made of variants with named fields, so its `Debug` text has serde's names and nesting.
  const json = debugExecutionError(error).replace(/"[^"]*"|\w+( \{)?|\}/g, (token, opening?: string) => {
    if (opening) return `{"${token.slice(0, -opening.length)}": {`;
    return token === '}' ? '}}' : /^"|^\d+$/.test(token) ? token : `"${token}"`;
  });
  return JSON.parse(json);
}

function serdeStatus(failure: Failure | undefined): unknown {
  return failure
    ? { Failure: { error: serdeError(failure.error), command: failure.command ?? null } }
    : 'Success';
}

function serdeOutput(output: ObjectChange['output']): unknown {
  if (!output) return 'NotExist';
  if (output.kind === 'ObjectWrite') return { ObjectWrite: [output.digest, renderOwner(output.owner)] };
  if (output.kind === 'PackageWrite') return { PackageWrite: [output.version, output.digest] };
  const value =
    'amount' in output
      ? { Integer: output.amount }
      : { EventDigest: output.events.map(({ index, digest }) => [index, digest]) };
  const address = { address: output.address, ty: serdeType(output.type) };
  return { AccumulatorWriteV1: { address, operation: output.operation, value } };
}

export function serdeEffects(effects: Effects): object {
  return {
    V2: {
      status: serdeStatus(effects.failure),
      executed_epoch: effects.epoch,
      gas_used: renderGas(effects.gasUsed),
      transaction_digest: effects.transactionDigest,
      gas_object_index: effects.gasObjectIndex ?? null,
      events_digest: effects.eventsDigest ?? null,
      dependencies: effects.dependencies,
      lamport_version: effects.lamportVersion,
      changed_objects: effects.changedObjects.map(({ id, input, output, idOperation }) => [
        id,
        {
          input_state: input
            ? { Exist: [[input.version, input.digest], renderOwner(input.owner)] }
            : 'NotExist',
          output_state: serdeOutput(output),
          id_operation: idOperation,
        },
      ]),
      unchanged_consensus_objects: effects.unchangedConsensusObjects.map((object) => [
        object.id,
        'version' in object
          ? { [object.kind]: 'digest' in object ? [object.version, object.digest] : object.version }
          : object.kind,
      ]),
      aux_data_digest: null,
    },
  };
}

export function serdeEvent({ packageId, module, sender, type, contents }: MoveEvent): object {
  return {
    package_id: packageId,
    transaction_module: module,
    sender,
    type_: serdeStruct(type),
    contents: [...contents],
  };
}
