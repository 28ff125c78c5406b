import type { ChainNode } from '../../src/node/node.js';
import { pureParameterType } from '../../src/queries/abi.js';
import { argumentsOf } from '../../src/types/commands.js';
import type { Argument, Command, Input } from '../../src/types/transaction.js';
import { shortType, type TypeTag } from '../../src/types/type-tag.js';
import { dereferenced } from '../../src/vm/index.js';
import type { Draft } from './draft.js';
import { liveObject, type ObjectUse, objectInput, useOf } from './inputs.js';
import { addressFrom, encodePlainValue, optionalOf } from './plain-values.js';
import { type ArgumentPlace, ResolutionError } from './resolution-error.js';
import {
  readAddress,
  readCommand,
  readDigest,
  readExpiration,
  readInput,
  readOptionalU64,
  readRef,
  type SdkInput,
  type SdkJson,
  type UnresolvedObject,
} from './sdk-json.js';
import { parametersOf } from './signatures.js';

/** What one place in a command says about the input that it takes. */
interface Need {
  readonly use: ObjectUse;
  readonly pureType?: TypeTag | undefined;
}

type Use = Need & ArgumentPlace;

function naming<Result>(where: string, place: ArgumentPlace | undefined, resolve: () => Result): Result {
  try {
    return resolve();
  } catch (error) {
    throw error instanceof ResolutionError ? new ResolutionError(`${where}: ${error.message}`, place) : error;
  }
}

/** In the order of `argumentsOf`. As in the SDK, a signature is read only when an input depends on it. */
function needsOf(node: ChainNode, command: Command, isOpen: (argument: Argument) => boolean): Need[] {
  const args = argumentsOf(command);
  if (command.kind === 'MoveCall') {
    if (!args.some(isOpen)) return args.map(() => ({ use: 'immutable' }));
    return parametersOf(node, command, args.length).map((parameter) => ({
      use: useOf(parameter),
      pureType: pureParameterType(dereferenced(parameter), command.typeArguments),
    }));
  }
  return args.map((_, position): Need => {
    if (command.kind === 'SplitCoins' && position > 0) return { use: 'mutable', pureType: { kind: 'u64' } };
    const isAddress = command.kind === 'TransferObjects' && position === command.objects.length;
    return { use: 'mutable', pureType: isAddress ? { kind: 'address' } : undefined };
  });
}

function usesByInput(node: ChainNode, inputs: readonly SdkInput[], commands: readonly Command[]): Use[][] {
  const isOpen = (argument: Argument): boolean => {
    const input = argument.kind === 'Input' ? inputs[argument.index] : undefined;
    if (input && 'UnresolvedObject' in input) return typeof input.UnresolvedObject.mutable !== 'boolean';
    return input !== undefined && 'UnresolvedPure' in input;
  };
  const uses = inputs.map((): Use[] => []);
  for (const [index, command] of commands.entries()) {
    const needs = naming(`Command ${index}`, { command: index }, () => needsOf(node, command, isOpen));
    for (const [position, argument] of argumentsOf(command).entries()) {
      if (argument.kind === 'Input')
        uses[argument.index]?.push({ ...(needs[position] as Need), command: index, argument: position });
    }
  }
  return uses;
}

/** To the SDK an option is an array, and a string is never hex. */
function asPlain(value: unknown, type: TypeTag): unknown {
  const optional = optionalOf(type);
  if (typeof value === 'string' && type.kind === 'vector') return { text: value };
  if (value instanceof Uint8Array) return [...value];
  if (typeof value === 'bigint') return String(value);
  if (!Array.isArray(value)) return value;
  if (optional && value.length <= 1) return value.length === 0 ? null : { some: asPlain(value[0], optional) };
  return type.kind === 'vector' ? value.map((each) => asPlain(each, type.element)) : value;
}

function resolveObject(node: ChainNode, given: UnresolvedObject, uses: readonly Need[]): Input {
  const id = readAddress(given.objectId);
  const needs = (use: ObjectUse): boolean => uses.some((each) => each.use === use);
  const isMutable = given.mutable || needs('mutable');
  const initialSharedVersion = readOptionalU64(given.initialSharedVersion);
  if (initialSharedVersion !== undefined)
    return {
      kind: 'SharedObject',
      id,
      initialSharedVersion,
      mutability: isMutable ? 'Mutable' : 'Immutable',
    };
  const use = needs('receiving') ? 'receiving' : isMutable ? 'mutable' : 'immutable';
  const input = objectInput(liveObject(node, id), use);
  if (!('ref' in input)) return input;
  const version = readOptionalU64(given.version) ?? input.ref.version;
  return {
    ...input,
    ref: { id, version, digest: given.digest ? readDigest(given.digest) : input.ref.digest },
  };
}

function resolveInput(node: ChainNode, input: SdkInput, uses: readonly Use[], pureType?: TypeTag): Input {
  if (!('UnresolvedPure' in input || 'UnresolvedObject' in input)) return readInput(input);
  const value = 'UnresolvedPure' in input ? input.UnresolvedPure.value : input.UnresolvedObject.objectId;
  if (pureType) return { kind: 'Pure', bytes: encodePlainValue(asPlain(value, pureType), pureType) };
  if ('UnresolvedObject' in input) return resolveObject(node, input.UnresolvedObject, uses);
  return resolveObject(node, { objectId: addressFrom(value, 'an object ID') }, uses);
}

/** Completes the inputs as the SDK's own `build` would, and keeps their order. */
export function resolveSdkTransaction(node: ChainNode, json: SdkJson): Omit<Draft, 'sender'> {
  const commands = json.commands.map((command, index) =>
    naming(`Command ${index}`, { command: index }, () => readCommand(command)),
  );
  const uses = usesByInput(node, json.inputs, commands);
  const inputs = json.inputs.map((input, index) => {
    const own = uses[index] as Use[];
    const use = own.find(({ pureType }) => pureType) ?? own[0];
    if (!use) return naming(`Input ${index}`, undefined, () => resolveInput(node, input, own));
    const { command, argument, pureType } = use;
    const expected = pureType && shortType(pureType);
    return naming(
      `Command ${command}, argument ${argument}${expected ? ` must be ${expected}` : ''}`,
      { command, argument, expected },
      () => resolveInput(node, input, own, pureType),
    );
  });
  const { budget, price, owner, payment } = json.gasData;
  const gas = naming('gasData', undefined, () => ({
    budget: readOptionalU64(budget),
    price: readOptionalU64(price),
    owner: owner ? readAddress(owner) : undefined,
    payment: payment?.map(readRef),
  }));
  const expiration = naming('expiration', undefined, () => readExpiration(json.expiration));
  return { program: { inputs, commands }, gas, expiration };
}
