import { isSystemPackage } from '../../types/address.js';
import { BcsError } from '../../types/bcs-reader.js';
import { constantValue, isConstantType } from '../bytecode/constants.js';
import {
  allFields,
  type CompiledModule,
  type DatatypeHandle,
  type FunctionHandle,
  sameModule,
} from '../bytecode/module.js';
import { formatModule, formatToken, walkToken } from '../bytecode/tokens.js';
import { invalidBytecode } from '../errors.js';
import { addEdge, reachableFrom } from './graph.js';
import { VERIFIER_LIMITS } from './limits.js';
import type { WorkMeter } from './work-meter.js';

export function checkConstants(module: CompiledModule): void {
  for (const constant of module.constants) {
    const type = formatToken(constant.type);
    if (!isConstantType(constant.type)) throw invalidBytecode(`a constant cannot have type ${type}`);
    try {
      constantValue(constant);
    } catch (error) {
      throw error instanceof BcsError
        ? invalidBytecode(`a constant is not a ${type}: ${error.message}`)
        : error;
    }
  }
}

export function checkFriends({ friends, self }: CompiledModule): void {
  for (const friend of friends) {
    if (sameModule(friend, self)) throw invalidBytecode('it is its own friend');
    if (friend.address !== self.address)
      throw invalidBytecode(`its friend ${formatModule(friend)} is in another package`);
  }
}

export function checkBodiesExist(module: CompiledModule): void {
  for (const { handle, fields, isNative } of module.structs) {
    if (fields.length === 0)
      throw invalidBytecode(`struct ${handle.name} ${isNative ? 'is native' : 'has no fields'}`);
  }
  const native = module.functions.find((definition) => !definition.code);
  if (native && !isSystemPackage(module.self.address)) {
    throw invalidBytecode(`${native.handle.name} is native, which only the framework's functions can be`);
  }
}

export function checkNoRecursiveTypes(module: CompiledModule, meter: WorkMeter): void {
  const mentions = new Map<DatatypeHandle, Set<DatatypeHandle>>();
  for (const definition of module.datatypesByName.values()) {
    for (const field of allFields(definition)) {
      walkToken(field.type, (token) => {
        if (token.kind === 'datatype') addEdge(mentions, definition.handle, token.handle);
      });
    }
  }
  for (const handle of mentions.keys()) {
    if (reachableFrom(handle, (each) => mentions.get(each) ?? [], meter).has(handle)) {
      throw invalidBytecode(`${handle.name} contains itself`);
    }
  }
}

/** Recursion that wraps a type parameter, as `f<T>` calling `f<vector<T>>`, needs endless instances. */
export function checkNoInstantiationLoops(module: CompiledModule, meter: WorkMeter): void {
  const indexes = new Map(module.functions.map(({ handle, index }) => [handle, index]));
  const nodeOf = (handle: FunctionHandle, parameter: number): number =>
    (indexes.get(handle) as number) * VERIFIER_LIMITS.typeParameters + parameter;
  const flows = new Map<number, Set<number>>();
  /** From a callee's parameter to the caller's parameters that its argument wraps. */
  const wrapped = new Map<number, Set<number>>();

  for (const { handle, code } of module.functions) {
    for (const instruction of code?.instructions ?? []) {
      if (instruction.op !== 'Call' || !indexes.has(instruction.use.function)) continue;
      instruction.use.typeArguments.forEach((argument, position) => {
        const target = nodeOf(instruction.use.function, position);
        walkToken(argument, (token) => {
          if (token.kind !== 'typeParameter') return;
          addEdge(flows, nodeOf(handle, token.index), target);
          if (token !== argument) addEdge(wrapped, target, nodeOf(handle, token.index));
        });
      });
    }
  }
  for (const [target, sources] of wrapped) {
    const reached = reachableFrom(target, (node) => flows.get(node) ?? [], meter);
    if ([...sources].some((source) => reached.has(source))) {
      const name = module.functions[Math.floor(target / VERIFIER_LIMITS.typeParameters)]?.handle.name;
      throw invalidBytecode(`${name} is called recursively with ever larger types`);
    }
  }
}
