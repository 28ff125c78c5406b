import type { ChainNode } from '../../../src/node/node.js';
import { GAS_COIN } from '../../../src/node/program-builder.js';
import { type ObjectId, SUI_FRAMEWORK, SUI_SYSTEM, SYSTEM_STATE_ID } from '../../../src/types/address.js';
import { toBase64 } from '../../../src/types/bytes.js';
import { coinTypeOf } from '../../../src/types/framework-types.js';
import { refOf } from '../../../src/types/object.js';
import {
  type Argument,
  type Command,
  programOf,
  type TransactionData,
} from '../../../src/types/transaction.js';
import { encodeTransactionData } from '../../../src/types/transaction-bcs.js';
import { shortType, type TypeTag, typesEqual } from '../../../src/types/type-tag.js';
import { parseTypeTag } from '../../../src/types/type-tag-parser.js';
import { ResolutionError } from '../../resolver/resolution-error.js';
import { callFailed } from '../errors.js';
import { addressOf, bytesOf, type U64Input, u64Of } from '../params.js';
import { renderRef } from '../render/basics.js';
import { TransactionBuilder } from '../transaction-builder.js';
import type { Methods } from './context.js';

interface Common {
  signer?: string;
  sender?: string;
  gas?: string;
  gas_budget: U64Input;
}

interface Payment {
  input_coins: string[];
  recipients: string[];
  amounts: U64Input[];
}

interface CallInput {
  packageObjectId: string;
  module: string;
  function: string;
  typeArguments?: string[];
  arguments: unknown[];
}

type BatchStep =
  | { transferObjectRequestParams: { recipient: string; objectId: string } }
  | { moveCallRequestParams: CallInput };

function packagesIn(type: TypeTag | undefined): ObjectId[] {
  if (type?.kind === 'vector') return packagesIn(type.element);
  return type?.kind === 'struct' ? [type.address, ...type.typeArguments.flatMap(packagesIn)] : [];
}

function packagesOf(command: Command): readonly ObjectId[] {
  if (command.kind === 'MoveCall') return [command.package, ...command.typeArguments.flatMap(packagesIn)];
  return command.kind === 'Publish' ? command.dependencies : [];
}

function renderBuilt(data: TransactionData): object {
  const { inputs = [], commands = [] } = programOf(data.kind) ?? {};
  const objects = inputs.flatMap((input): object[] => {
    if (input.kind === 'ImmOrOwnedObject') return [{ ImmOrOwnedMoveObject: renderRef(input.ref) }];
    if (input.kind !== 'SharedObject') return [];
    const { id, initialSharedVersion, mutability } = input;
    return [
      {
        SharedMoveObject: {
          id,
          initial_shared_version: String(initialSharedVersion),
          mutable: mutability === 'Mutable',
        },
      },
    ];
  });
  const packages = [...new Set(commands.flatMap(packagesOf))].sort().map((id) => ({ MovePackage: id }));
  const gas = data.gas.payment.map(renderRef);
  return {
    txBytes: toBase64(encodeTransactionData(data)),
    gas,
    inputObjects: [...objects, ...packages, ...gas.map((ref) => ({ ImmOrOwnedMoveObject: ref }))],
  };
}

/** `build` adds the commands. If it returns coins, they pay for gas; otherwise a gas coin is chosen. */
function building<Params>(
  build: (builder: TransactionBuilder, params: Params & Common) => unknown,
): Methods[string] {
  const built = (params: Params & Common, node: ChainNode): object => {
    const builder = new TransactionBuilder(node);
    const gasCoins = build(builder, params);
    const sender = addressOf(params.signer ?? params.sender ?? '');
    const budget = u64Of(params.gas_budget);
    if (!Array.isArray(gasCoins))
      return renderBuilt(builder.finish(sender, budget, params.gas && addressOf(params.gas)));
    if (gasCoins.length === 0) throw callFailed('Empty input coins for Pay related transaction');
    return renderBuilt(
      builder.finishWith(
        sender,
        budget,
        gasCoins.map((id) => refOf(builder.read(addressOf(id)))),
      ),
    );
  };
  return (params: Params & Common, { node }) => {
    try {
      return built(params, node);
    } catch (error) {
      throw error instanceof ResolutionError ? callFailed(error.message) : error;
    }
  };
}

function addCall(builder: TransactionBuilder, call: CallInput): void {
  const typeArguments = (call.typeArguments ?? []).map(parseTypeTag);
  builder.moveCall(
    { package: addressOf(call.packageObjectId), module: call.module, function: call.function, typeArguments },
    call.arguments,
  );
}

function coinTypeAt(builder: TransactionBuilder, id: ObjectId): TypeTag {
  const object = builder.read(id);
  const coinType = object.kind === 'move' ? coinTypeOf(object.type) : undefined;
  if (coinType) return coinType;
  throw callFailed(
    `Expecting either Coin<T> input coin objects. Received [${object.kind === 'move' ? shortType(object.type) : 'package'}]`,
  );
}

/** Calls a function of `sui::pay` on a coin and one more argument. */
function callPay(builder: TransactionBuilder, name: string, coin: string, other: () => Argument): void {
  const id = addressOf(coin);
  const target = {
    package: SUI_FRAMEWORK,
    module: 'pay',
    function: name,
    typeArguments: [coinTypeAt(builder, id)],
  };
  builder.command({ kind: 'MoveCall', ...target, arguments: [builder.objectAt(id), other()] });
}

function callSystem(builder: TransactionBuilder, name: string, others: () => Argument[]): void {
  const target = { package: SUI_SYSTEM, module: 'sui_system', function: name, typeArguments: [] };
  builder.command({
    kind: 'MoveCall',
    ...target,
    arguments: [builder.objectAt(SYSTEM_STATE_ID), ...others()],
  });
}

export const builderMethods: Methods = {
  unsafe_transferObject: building<{ object_id: string; recipient: string }>((builder, params) =>
    builder.transferObject(addressOf(params.object_id), addressOf(params.recipient)),
  ),

  unsafe_transferSui: building<{ sui_object_id: string; recipient: string; amount?: U64Input }>(
    (builder, { sui_object_id, recipient, amount }) => {
      const address = builder.address(addressOf(recipient));
      const amounts =
        amount === undefined ? undefined : [builder.pure((writer) => writer.u64(u64Of(amount)))];
      const coin = amounts ? builder.command({ kind: 'SplitCoins', coin: GAS_COIN, amounts }) : GAS_COIN;
      builder.command({ kind: 'TransferObjects', objects: [coin], address });
      return [sui_object_id];
    },
  ),

  unsafe_pay: building<Payment>((builder, { input_coins, recipients, amounts, gas }) => {
    const ids = input_coins.map(addressOf);
    if (gas && ids.includes(addressOf(gas))) {
      throw callFailed('Gas coin is in input coins of Pay transaction, use PaySui transaction instead!');
    }
    const [destination, ...sources] = ids.map((id) => builder.objectAt(id));
    if (!destination) throw callFailed('coins vector is empty');
    if (sources.length > 0) builder.command({ kind: 'MergeCoins', destination, sources });
    builder.pay(destination, recipients.map(addressOf), amounts.map(u64Of));
  }),

  unsafe_paySui: building<Payment>((builder, { input_coins, recipients, amounts }) => {
    builder.pay(GAS_COIN, recipients.map(addressOf), amounts.map(u64Of));
    return input_coins;
  }),

  unsafe_payAllSui: building<{ input_coins: string[]; recipient: string }>(
    (builder, { input_coins, recipient }) => {
      builder.command({
        kind: 'TransferObjects',
        objects: [GAS_COIN],
        address: builder.address(addressOf(recipient)),
      });
      return input_coins;
    },
  ),

  unsafe_splitCoin: building<{ coin_object_id: string; split_amounts: U64Input[] }>((builder, params) =>
    callPay(builder, 'split_vec', params.coin_object_id, () =>
      builder.pure((writer) => writer.vector(params.split_amounts, (_, amount) => writer.u64(u64Of(amount)))),
    ),
  ),

  unsafe_splitCoinEqual: building<{ coin_object_id: string; split_count: U64Input }>((builder, params) =>
    callPay(builder, 'divide_and_keep', params.coin_object_id, () =>
      builder.pure((writer) => writer.u64(u64Of(params.split_count))),
    ),
  ),

  unsafe_mergeCoins: building<{ primary_coin: string; coin_to_merge: string }>((builder, params) =>
    callPay(builder, 'join', params.primary_coin, () => builder.objectAt(addressOf(params.coin_to_merge))),
  ),

  unsafe_moveCall: building<
    Omit<CallInput, 'packageObjectId'> & { package_object_id: string; type_arguments: string[] }
  >((builder, params) =>
    addCall(builder, {
      ...params,
      packageObjectId: params.package_object_id,
      typeArguments: params.type_arguments,
    }),
  ),

  unsafe_batchTransaction: building<{ single_transaction_params: BatchStep[] }>((builder, params) => {
    if (params.single_transaction_params.length === 0)
      throw callFailed('Invalid Batch Transaction: Batch Transaction cannot be empty');
    for (const step of params.single_transaction_params) {
      if ('moveCallRequestParams' in step) {
        addCall(builder, step.moveCallRequestParams);
      } else {
        const { objectId, recipient } = step.transferObjectRequestParams;
        builder.transferObject(addressOf(objectId), addressOf(recipient));
      }
    }
  }),

  unsafe_publish: building<{ sender: string; compiled_modules: string[]; dependencies: string[] }>(
    (builder, params) => {
      const modules = params.compiled_modules.map((module) => bytesOf('compiled_modules', module));
      const cap = builder.command({
        kind: 'Publish',
        modules,
        dependencies: params.dependencies.map(addressOf),
      });
      builder.command({
        kind: 'TransferObjects',
        objects: [cap],
        address: builder.address(addressOf(params.sender)),
      });
    },
  ),

  unsafe_requestAddStake: building<{ coins: string[]; amount?: U64Input; validator: string }>(
    (builder, { coins, amount, validator }) => {
      const ids = coins.map(addressOf);
      const [coinType, ...otherTypes] = ids.map((id) => coinTypeAt(builder, id));
      if (!coinType) throw callFailed('Coins input should contain at lease one coin object.');
      if (!otherTypes.every((other) => typesEqual(other, coinType)))
        throw callFailed('All coins should be the same type');
      callSystem(builder, 'request_add_stake_mul_coin', () => [
        builder.command({
          kind: 'MakeMoveVec',
          type: undefined,
          elements: ids.map((id) => builder.objectAt(id)),
        }),
        builder.pure((writer) => writer.option(amount, (_, value) => writer.u64(u64Of(value)))),
        builder.address(addressOf(validator)),
      ]);
    },
  ),

  unsafe_requestWithdrawStake: building<{ staked_sui: string }>((builder, params) =>
    callSystem(builder, 'request_withdraw_stake', () => [builder.objectAt(addressOf(params.staked_sui))]),
  ),
};
