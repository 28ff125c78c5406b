import { findFunction, isPureType, pureParameterType } from '../../../src/queries/abi.js';
import { balanceOf } from '../../../src/types/framework-types.js';
import type { Argument, Command, Input, Program, WithdrawalSource } from '../../../src/types/transaction.js';
import { type TypeTag, typesEqual } from '../../../src/types/type-tag.js';
import { dereferenced } from '../../../src/vm/index.js';
import { isIndex, paged, pagedList, pageOfRange } from '../connection.js';
import { NO_FIELDS, properties, type Resolvers, type ResolverTable } from '../resolver.js';
import { packagesOf, type Scope, type Scoped } from '../scope.js';
import { asType, moduleSource, sourceByRef } from '../sources.js';

type ProgramSource = Program & Scoped;

const WITHDRAW_FROM: Readonly<Record<WithdrawalSource['kind'], string>> = {
  Sender: 'SENDER',
  Sponsor: 'SPONSOR',
  SenderAllowance: 'SENDER_ALLOWANCE',
};

/** The type of each input whose uses all agree on one. A call to an unknown function leaves none known. */
function agreedInputTypes({ scope, commands }: ProgramSource): Map<number, TypeTag | undefined> {
  const state = packagesOf(scope);
  const types = new Map<number, TypeTag | undefined>();
  const use = (argument: Argument | undefined, type: TypeTag | undefined): void => {
    if (argument?.kind !== 'Input') return;
    const earlier = types.has(argument.index) ? types.get(argument.index) : type;
    types.set(argument.index, earlier && type && typesEqual(earlier, type) ? type : undefined);
  };
  for (const command of commands) {
    if (command.kind === 'TransferObjects') use(command.address, { kind: 'address' });
    if (command.kind === 'SplitCoins') for (const amount of command.amounts) use(amount, { kind: 'u64' });
    if (command.kind === 'MakeMoveVec' && command.type && isPureType(command.type)) {
      for (const element of command.elements) use(element, command.type);
    }
    if (command.kind !== 'MoveCall') continue;
    const definition = findFunction(state, command);
    if (!definition) return new Map();
    for (const [index, token] of definition.handle.parameters.entries()) {
      use(command.arguments[index], pureParameterType(dereferenced(token), command.typeArguments));
    }
  }
  return types;
}

function inputSource(scope: Scope, input: Input, type: TypeTag | undefined): unknown {
  switch (input.kind) {
    case 'Pure':
      return type ? asType('MoveValue', { scope, type, bytes: input.bytes }) : asType('Pure', input);
    case 'ImmOrOwnedObject':
      return asType('OwnedOrImmutable', { object: sourceByRef(scope, input.ref) });
    case 'Receiving':
      return asType('Receiving', { object: sourceByRef(scope, input.ref) });
    case 'SharedObject':
      return asType('SharedInput', { ...input, address: input.id, mutable: input.mutability === 'Mutable' });
    case 'FundsWithdrawal': {
      const { source } = input;
      return asType('BalanceWithdraw', {
        reservation: asType('WithdrawMaxAmountU64', { amount: input.amount }),
        type: { scope, type: balanceOf(input.coinType) },
        withdrawFrom: WITHDRAW_FROM[source.kind],
        ...(source.kind === 'SenderAllowance' && {
          funder: { scope, id: source.funder },
          allowance: { scope, id: source.allowance },
        }),
      });
    }
  }
}

export function argumentSource(argument: Argument): unknown {
  if (argument.kind === 'GasCoin') return asType('GasCoin', {});
  if (argument.kind === 'Input') return asType('Input', { ix: argument.index });
  return asType('TxResult', {
    cmd: argument.command,
    ix: argument.kind === 'NestedResult' ? argument.result : undefined,
  });
}

function commandFields(scope: Scope, command: Command): object {
  switch (command.kind) {
    case 'MoveCall':
      return {
        function: { module: moduleSource(scope, command.package, command.module), name: command.function },
        arguments: command.arguments.map(argumentSource),
      };
    case 'TransferObjects':
      return { inputs: command.objects.map(argumentSource), address: argumentSource(command.address) };
    case 'SplitCoins':
      return { coin: argumentSource(command.coin), amounts: command.amounts.map(argumentSource) };
    case 'MergeCoins':
      return { coin: argumentSource(command.destination), coins: command.sources.map(argumentSource) };
    case 'MakeMoveVec':
      return {
        type: command.type && { scope, type: command.type },
        elements: command.elements.map(argumentSource),
      };
    case 'Publish':
      return command;
    case 'Upgrade':
      return { ...command, currentPackage: command.package, upgradeTicket: argumentSource(command.ticket) };
  }
}

const program: Resolvers<ProgramSource> = {
  inputs: paged(isIndex, {}, (source, page) => {
    const { scope, inputs } = source;
    const types = agreedInputTypes(source);
    return pageOfRange(page, inputs.length, (index) =>
      inputSource(scope, inputs[index] as Input, types.get(index)),
    );
  }),

  commands: pagedList(
    ({ commands }) => commands,
    (command, { scope }) => asType(`${command.kind}Command`, commandFields(scope, command)),
  ),
};

export const programTypes: ResolverTable = {
  ProgrammableTransaction: program,
  ProgrammableSystemTransaction: program,
  Pure: properties('bytes'),
  OwnedOrImmutable: properties('object'),
  Receiving: properties('object'),
  SharedInput: properties('address', 'initialSharedVersion', 'mutable'),
  BalanceWithdraw: properties('reservation', 'type', 'withdrawFrom', 'funder', 'allowance'),
  WithdrawMaxAmountU64: properties('amount'),
  GasCoin: NO_FIELDS,
  Input: properties('ix'),
  TxResult: properties('cmd', 'ix'),
  MoveCallCommand: properties('function', 'arguments'),
  TransferObjectsCommand: properties('inputs', 'address'),
  SplitCoinsCommand: properties('coin', 'amounts'),
  MergeCoinsCommand: properties('coin', 'coins'),
  MakeMoveVecCommand: properties('type', 'elements'),
  PublishCommand: properties('modules', 'dependencies'),
  UpgradeCommand: properties('modules', 'dependencies', 'currentPackage', 'upgradeTicket'),
};
