import { impliedInputTypes } from '../../../src/queries/abi.js';
import { layoutOf, onlyField, textOf, wrapperOf } from '../../../src/queries/move-values.js';
import { QueryError } from '../../../src/queries/query-error.js';
import { MOVE_STDLIB } from '../../../src/types/address.js';
import { BcsError } from '../../../src/types/bcs-reader.js';
import { decodeValue } from '../../../src/types/decoded-value.js';
import type { DecodedValue } from '../../../src/types/layout.js';
import type { StateReader } from '../../../src/types/state.js';
import type { Argument, Command, Input, Program, WithdrawalSource } from '../../../src/types/transaction.js';
import { isStruct, shortType, type TypeTag } from '../../../src/types/type-tag.js';
import { rpcType, unlessEmpty } from './basics.js';

export function renderArgument(argument: Argument): unknown {
  switch (argument.kind) {
    case 'GasCoin':
      return argument.kind;
    case 'Input':
      return { Input: argument.index };
    case 'Result':
      return { Result: argument.command };
    case 'NestedResult':
      return { NestedResult: [argument.command, argument.result] };
  }
}

export function renderCommand(command: Command): unknown {
  const all = (args: readonly Argument[]): unknown[] => args.map(renderArgument);
  switch (command.kind) {
    case 'MoveCall':
      return {
        package: command.package,
        module: command.module,
        function: command.function,
        type_arguments: unlessEmpty(command.typeArguments.map(shortType)),
        arguments: unlessEmpty(all(command.arguments)),
      };
    case 'TransferObjects':
      return [all(command.objects), renderArgument(command.address)];
    case 'SplitCoins':
      return [renderArgument(command.coin), all(command.amounts)];
    case 'MergeCoins':
      return [renderArgument(command.destination), all(command.sources)];
    case 'Publish':
      return command.dependencies;
    case 'Upgrade':
      return [command.dependencies, command.package, renderArgument(command.ticket)];
    case 'MakeMoveVec':
      return [command.type ? shortType(command.type) : null, all(command.elements)];
  }
}

/** Sui shows an optional input as the vector it is made of. */
export function withoutOptions(type: TypeTag): TypeTag {
  const optional =
    type.kind === 'struct' && isStruct(type, MOVE_STDLIB, 'option', 'Option') && type.typeArguments[0];
  const element = type.kind === 'vector' ? type.element : optional;
  return element ? { kind: 'vector', element: withoutOptions(element) } : type;
}

function pureJson(value: DecodedValue): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Uint8Array || Array.isArray(value))
    return Array.from(value as Iterable<DecodedValue>, pureJson);
  if (wrapperOf(value.type) !== 'String') return pureJson(onlyField(value));
  const text = textOf(value);
  if (text === undefined) throw new BcsError('malformed utf8');
  return text;
}

/** Bytes that do not fit their type are shown as they are. A `vector<u8>` that is UTF-8 is shown as text. */
function pureValue(state: StateReader, bytes: Uint8Array, type: TypeTag): unknown {
  try {
    const value = decodeValue(bytes, layoutOf(state, type));
    return (value instanceof Uint8Array ? textOf(value) : undefined) ?? pureJson(value);
  } catch (error) {
    if (error instanceof BcsError || error instanceof QueryError) return Array.from(bytes);
    throw error;
  }
}

function renderSource(source: WithdrawalSource): unknown {
  if (source.kind !== 'SenderAllowance') return source.kind.toLowerCase();
  return { senderAllowance: { funder: source.funder, allowance: source.allowance } };
}

function renderInput(state: StateReader, input: Input, impliedType: TypeTag | undefined): object {
  switch (input.kind) {
    case 'Pure': {
      if (!impliedType) return { type: 'pure', valueType: null, value: Array.from(input.bytes) };
      const type = withoutOptions(impliedType);
      return { type: 'pure', valueType: rpcType(type), value: pureValue(state, input.bytes, type) };
    }
    case 'ImmOrOwnedObject':
    case 'Receiving': {
      const { id, version, digest } = input.ref;
      const objectType = input.kind === 'Receiving' ? 'receiving' : 'immOrOwnedObject';
      return { type: 'object', objectType, objectId: id, version: String(version), digest };
    }
    case 'SharedObject':
      return {
        type: 'object',
        objectType: 'sharedObject',
        objectId: input.id,
        initialSharedVersion: String(input.initialSharedVersion),
        mutable: input.mutability === 'Mutable',
      };
    case 'FundsWithdrawal':
      return {
        type: 'fundsWithdrawal',
        reservation: { maxAmountU64: String(input.amount) },
        typeArg: { balance: shortType(input.coinType) },
        withdrawFrom: renderSource(input.source),
      };
  }
}

export function renderProgram(state: StateReader, program: Program): object {
  const types = impliedInputTypes(state, program);
  return {
    inputs: program.inputs.map((input, index) => renderInput(state, input, types.get(index))),
    transactions: program.commands.map((command) => ({ [command.kind]: renderCommand(command) })),
  };
}
