export * from './bytecode/module.js';
export { readModule, withSelfAddress } from './bytecode/read-module.js';
export { dereferenced, formatToken, isDatatypeToken, tokenAbilities } from './bytecode/tokens.js';
export { type CleverError, decodeCleverError, describeCleverError } from './clever-error.js';
export { moveAbort, VmError, type VmStatus } from './errors.js';
export { GasMeter, INTERNAL_UNITS_PER_GAS_UNIT } from './gas-meter.js';
export { HitCounter, hitLayout, outcomeCount } from './hit-counter.js';
export { HOST_LIMITS, HostBudget } from './host-budget.js';
export { RUNTIME_LIMITS } from './limits.js';
export type { Linkage } from './linkage.js';
export type { LoadedPackage } from './loaded-package.js';
export type { MoveFunction, SignatureType } from './move-function.js';
export type { NativeCall, NativeFunction, NativeModule, NativeTable } from './native.js';
export { PackageLoader } from './package-loader.js';
export {
  type Datatype,
  PRIMITIVE_TYPES,
  type RuntimeField,
  type RuntimeType,
  type RuntimeVariant,
} from './runtime-type.js';
export { callFunction, type VmSession } from './session.js';
export {
  describeCallStack,
  errorNameOf,
  type MappedModule,
  moduleLabel,
  type SourceFrame,
} from './source-frames.js';
export { StandaloneModules } from './standalone.js';
export { type CallTrace, type TracedValue, Tracer } from './trace.js';
export {
  codecOf,
  deserializeValue,
  serializeRepeatedly,
  serializeValue,
  type ValueCodec,
} from './value-bcs.js';
export { toDecodedValue } from './value-decoding.js';
export { abstractSize } from './value-size.js';
export { bytesToVector, copyValue, type MoveValue, Reference, valuesEqual, vectorToBytes } from './values.js';
