import type { BcsReader } from './bcs-reader.js';
import type { BcsWriter } from './bcs-writer.js';
import { readObjectRef, writeObjectRef } from './object-bcs.js';
import type { Argument, Command, Input, Program, WithdrawalSource } from './transaction.js';
import { readTypeTag, writeTypeTag } from './type-tag-bcs.js';

const ARGUMENT_KINDS = ['GasCoin', 'Input', 'Result', 'NestedResult'] as const;
const INPUT_KINDS = ['Pure', 'Object', 'FundsWithdrawal'] as const;
const OBJECT_INPUT_KINDS = ['ImmOrOwnedObject', 'SharedObject', 'Receiving'] as const;
const MUTABILITIES = ['Immutable', 'Mutable', 'NonExclusiveWrite'] as const;
const WITHDRAWAL_SOURCES = ['Sender', 'Sponsor', 'SenderAllowance'] as const;
const COMMAND_KINDS = [
  'MoveCall',
  'TransferObjects',
  'SplitCoins',
  'MergeCoins',
  'Publish',
  'MakeMoveVec',
  'Upgrade',
] as const;

function writeArgument(writer: BcsWriter, argument: Argument): void {
  writer.uleb(ARGUMENT_KINDS.indexOf(argument.kind));
  if (argument.kind === 'Input') writer.u16(argument.index);
  else if (argument.kind === 'Result') writer.u16(argument.command);
  else if (argument.kind === 'NestedResult') writer.u16(argument.command).u16(argument.result);
}

function readArgument(reader: BcsReader): Argument {
  const kind = reader.variantOf(ARGUMENT_KINDS);
  switch (kind) {
    case 'GasCoin':
      return { kind };
    case 'Input':
      return { kind, index: reader.u16() };
    case 'Result':
      return { kind, command: reader.u16() };
    case 'NestedResult':
      return { kind, command: reader.u16(), result: reader.u16() };
  }
}

function writeInput(writer: BcsWriter, input: Input): void {
  if (input.kind === 'Pure') {
    writer.uleb(INPUT_KINDS.indexOf(input.kind)).bytes(input.bytes);
  } else if (input.kind === 'FundsWithdrawal') {
    // The reservation and the type are enums of one variant each.
    writeTypeTag(
      writer.uleb(INPUT_KINDS.indexOf(input.kind)).uleb(0).u64(input.amount).uleb(0),
      input.coinType,
    );
    writer.uleb(WITHDRAWAL_SOURCES.indexOf(input.source.kind));
    if (input.source.kind === 'SenderAllowance')
      writer.address(input.source.funder).address(input.source.allowance);
  } else {
    writer.uleb(INPUT_KINDS.indexOf('Object')).uleb(OBJECT_INPUT_KINDS.indexOf(input.kind));
    if (input.kind !== 'SharedObject') writeObjectRef(writer, input.ref);
    else
      writer.address(input.id).u64(input.initialSharedVersion).uleb(MUTABILITIES.indexOf(input.mutability));
  }
}

function readWithdrawal(reader: BcsReader): Input {
  reader.variant(1);
  const amount = reader.u64();
  reader.variant(1);
  const coinType = readTypeTag(reader);
  const kind = reader.variantOf(WITHDRAWAL_SOURCES);
  const source: WithdrawalSource =
    kind === 'SenderAllowance' ? { kind, funder: reader.address(), allowance: reader.address() } : { kind };
  return { kind: 'FundsWithdrawal', amount, coinType, source };
}

function readInput(reader: BcsReader): Input {
  const group = reader.variantOf(INPUT_KINDS);
  if (group === 'Pure') return { kind: group, bytes: reader.bytes() };
  if (group === 'FundsWithdrawal') return readWithdrawal(reader);
  const kind = reader.variantOf(OBJECT_INPUT_KINDS);
  if (kind !== 'SharedObject') return { kind, ref: readObjectRef(reader) };
  return {
    kind,
    id: reader.address(),
    initialSharedVersion: reader.u64(),
    mutability: reader.variantOf(MUTABILITIES),
  };
}

interface PackageCode {
  readonly modules: readonly Uint8Array[];
  readonly dependencies: readonly string[];
}

export function writePackageCode(writer: BcsWriter, code: PackageCode): void {
  writer.vector(code.modules, (_, module) => writer.bytes(module));
  writer.vector(code.dependencies, (_, id) => writer.address(id));
}

export function readPackageCode(reader: BcsReader): PackageCode {
  return {
    modules: reader.vector(() => reader.bytes()),
    dependencies: reader.vector(() => reader.address()),
  };
}

function writeCommand(writer: BcsWriter, command: Command): void {
  writer.uleb(COMMAND_KINDS.indexOf(command.kind));
  switch (command.kind) {
    case 'MoveCall':
      writer.address(command.package).string(command.module).string(command.function);
      writer.vector(command.typeArguments, writeTypeTag).vector(command.arguments, writeArgument);
      break;
    case 'TransferObjects':
      writeArgument(writer.vector(command.objects, writeArgument), command.address);
      break;
    case 'SplitCoins':
      writeArgument(writer, command.coin);
      writer.vector(command.amounts, writeArgument);
      break;
    case 'MergeCoins':
      writeArgument(writer, command.destination);
      writer.vector(command.sources, writeArgument);
      break;
    case 'Publish':
      writePackageCode(writer, command);
      break;
    case 'MakeMoveVec':
      writer.option(command.type, writeTypeTag).vector(command.elements, writeArgument);
      break;
    case 'Upgrade':
      writePackageCode(writer, command);
      writeArgument(writer.address(command.package), command.ticket);
      break;
  }
}

function readCommand(reader: BcsReader): Command {
  const kind = reader.variantOf(COMMAND_KINDS);
  switch (kind) {
    case 'MoveCall':
      return {
        kind,
        package: reader.address(),
        module: reader.string(),
        function: reader.string(),
        typeArguments: reader.vector(readTypeTag),
        arguments: reader.vector(readArgument),
      };
    case 'TransferObjects':
      return { kind, objects: reader.vector(readArgument), address: readArgument(reader) };
    case 'SplitCoins':
      return { kind, coin: readArgument(reader), amounts: reader.vector(readArgument) };
    case 'MergeCoins':
      return { kind, destination: readArgument(reader), sources: reader.vector(readArgument) };
    case 'Publish':
      return { kind, ...readPackageCode(reader) };
    case 'MakeMoveVec':
      return { kind, type: reader.option(readTypeTag), elements: reader.vector(readArgument) };
    case 'Upgrade':
      return { kind, ...readPackageCode(reader), package: reader.address(), ticket: readArgument(reader) };
  }
}

export function writeProgram(writer: BcsWriter, program: Program): void {
  writer.vector(program.inputs, writeInput).vector(program.commands, writeCommand);
}

export function readProgram(reader: BcsReader): Program {
  return { inputs: reader.vector(readInput), commands: reader.vector(readCommand) };
}
