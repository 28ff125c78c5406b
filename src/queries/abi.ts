import { MOVE_STDLIB, type ObjectId, SUI_FRAMEWORK } from '../types/address.js';
import type { ExecutionError } from '../types/execution-error.js';
import type { StateReader } from '../types/state.js';
import type { Argument, MoveCall, Program } from '../types/transaction.js';
import { isStruct, structTag, type TypeTag } from '../types/type-tag.js';
import {
  type CleverError,
  type CompiledModule,
  decodeCleverError,
  type FunctionDefinition,
  readModule,
  type SignatureToken,
} from '../vm/index.js';

/** Decoded modules are cached by the identity of their bytes. */
export function findModule(
  state: StateReader,
  packageId: ObjectId,
  name: string,
): CompiledModule | undefined {
  const object = state.getObject(packageId);
  const bytes = object?.kind === 'package' ? object.modules.get(name) : undefined;
  return bytes && readModule(bytes);
}

export function findFunction(
  state: StateReader,
  call: Pick<MoveCall, 'package' | 'module' | 'function'>,
): FunctionDefinition | undefined {
  return findModule(state, call.package, call.module)?.functionsByName.get(call.function);
}

/** Whether a transaction can give a value of the type as bytes. */
export function isPureType(type: TypeTag): boolean {
  if (type.kind === 'vector') return isPureType(type.element);
  if (type.kind !== 'struct') return type.kind !== 'signer';
  const [element, ...others] = type.typeArguments;
  if (element)
    return others.length === 0 && isStruct(type, MOVE_STDLIB, 'option', 'Option') && isPureType(element);
  return (
    isStruct(type, MOVE_STDLIB, 'string', 'String') ||
    isStruct(type, MOVE_STDLIB, 'ascii', 'String') ||
    isStruct(type, SUI_FRAMEWORK, 'object', 'ID')
  );
}

/** The type of a parameter that takes bytes by value; `undefined` for objects and references. */
export function pureParameterType(
  token: SignatureToken,
  typeArguments: readonly TypeTag[],
): TypeTag | undefined {
  function tagOf(part: SignatureToken): TypeTag | undefined {
    switch (part.kind) {
      case 'reference':
        return undefined;
      case 'typeParameter':
        return typeArguments[part.index];
      case 'vector': {
        const element = tagOf(part.element);
        return element && { kind: 'vector', element };
      }
      case 'datatype': {
        const tags = part.typeArguments.map(tagOf);
        const { module, name } = part.handle;
        return tags.every((tag) => tag !== undefined)
          ? structTag(module.address, module.name, name, ...tags)
          : undefined;
      }
      default:
        return part;
    }
  }
  const type = tagOf(token);
  return type && isPureType(type) ? type : undefined;
}

/**
 * The type that the commands imply for each input, as JSON-RPC works it out: the last use wins, type
 * arguments are not followed, and a call to an unknown function ends the search.
 */
export function impliedInputTypes(state: StateReader, program: Program): Map<number, TypeTag> {
  const types = new Map<number, TypeTag>();
  const imply = (argument: Argument | undefined, type: TypeTag | undefined): void => {
    if (argument?.kind === 'Input' && type) types.set(argument.index, type);
  };
  for (const command of program.commands) {
    if (command.kind === 'TransferObjects') imply(command.address, { kind: 'address' });
    if (command.kind === 'SplitCoins') for (const amount of command.amounts) imply(amount, { kind: 'u64' });
    if (command.kind !== 'MoveCall') continue;
    const definition = findFunction(state, command);
    if (!definition) break;
    for (const [index, token] of definition.handle.parameters.entries()) {
      imply(command.arguments[index], pureParameterType(token, []));
    }
  }
  return types;
}

export function cleverErrorOf(state: StateReader, error: ExecutionError): CleverError | undefined {
  if (error.kind !== 'MoveAbort') return undefined;
  const module = findModule(state, error.location.package, error.location.module);
  return module && decodeCleverError(module, error.code);
}
