import { ADDRESS_LENGTH } from '../../types/address.js';
import { codecOf, moveAbort, type RuntimeType, VmError } from '../../vm/index.js';

const TAG_NODE_SIZE = 24;

/** The abstract size of a type's `TypeTag`, by which natives charge. */
export function typeTagSize(type: RuntimeType): number {
  return TAG_NODE_SIZE + structTagSize(type);
}

/** Without the outer `TypeTag`, as for the type of an object or an event. */
export function structTagSize(type: RuntimeType): number {
  const handle = type.datatype?.definition.handle;
  let size = handle ? ADDRESS_LENGTH + handle.module.name.length + handle.name.length : 0;
  for (const argument of type.typeArguments) size += typeTagSize(argument);
  return size;
}

/** Natives abort with their module's own code when a type is too large to serialise. */
export function requireLayout(type: RuntimeType, abortCode: number): void {
  try {
    codecOf(type);
  } catch (error) {
    throw error instanceof VmError ? moveAbort(abortCode) : error;
  }
}
