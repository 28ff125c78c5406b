import { shortAddress } from '../types/address.js';
import type { FunctionHandle } from './bytecode/module.js';
import { formatMember } from './bytecode/tokens.js';
import { VmError } from './errors.js';
import type { GasMeter } from './gas-meter.js';
import { HEAP_BYTES } from './host-budget.js';
import type { MoveFunction, SignatureType } from './move-function.js';
import type { RuntimeType } from './runtime-type.js';
import type { VmSession } from './session.js';
import type { Tracer } from './trace.js';
import { argumentList, type Runner } from './translate/calling-convention.js';
import { abstractSize, REFERENCE_SIZE } from './value-size.js';
import type { MoveValue } from './values.js';

/** What a native knows of the call it serves. `Host` is whatever a higher layer gives the session. */
export class NativeCall<Host = unknown> {
  readonly host: Host;
  readonly meter: GasMeter;
  readonly tracer: Tracer | undefined;
  readonly typeArguments: readonly RuntimeType[];

  constructor(
    session: VmSession<Host>,
    /** The native itself: its `parameters` and `returns` give the types of its values. */
    readonly callee: MoveFunction,
  ) {
    this.host = session.host;
    this.meter = session.meter;
    this.tracer = session.tracer;
    this.typeArguments = callee.typeArguments;
  }

  typeArgument(index = 0): RuntimeType {
    return this.typeArguments[index] as RuntimeType;
  }

  /** Takes the internal units that Sui's protocol configuration lists. Charge before doing the work. */
  charge(units: number): void {
    this.meter.chargeNative(units);
  }
}

/**
 * Declares its Move arguments as further parameters, typed as `MoveValue` describes. Returns nothing, the one
 * result, or an array of several. Fails by throwing `moveAbort(code)` or another `VmError`.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: a native without results has no return statement
export type NativeFunction<Host = unknown> = (call: NativeCall<Host>, ...args: never[]) => MoveValue | void;

/** By function name. */
export type NativeModule<Host = unknown> = Readonly<Record<string, NativeFunction<Host>>>;

/** By module, with the short address: `'0x1::hash'`. */
export type NativeTable<Host = unknown> = Readonly<Record<string, NativeModule<Host>>>;

function resultSize({ type, reference }: SignatureType, value: MoveValue): number {
  return reference ? REFERENCE_SIZE : abstractSize(type, value);
}

function chargeResults(meter: GasMeter, returns: readonly SignatureType[], result: MoveValue): void {
  let size = 0;
  for (let index = 0; index < returns.length; index++) {
    const value = returns.length === 1 ? result : ((result as MoveValue[])[index] as MoveValue);
    size += resultSize(returns[index] as SignatureType, value);
  }
  meter.charge(0, returns.length, size);
  // Large results are bytes, each of which takes an element.
  meter.host.allocate(size * HEAP_BYTES.element);
}

/** Looks the native up on each call, since sessions with different tables share functions. */
export function nativeRunner(handle: FunctionHandle): Runner {
  const moduleKey = `${shortAddress(handle.module.address)}::${handle.module.name}`;
  return (session, self, _depth, _height, ...passed) => {
    try {
      const natives = session.natives[moduleKey];
      if (!natives || !Object.hasOwn(natives, handle.name)) {
        throw new VmError('Unsupported', `The native function ${formatMember(handle)} is not supported`);
      }
      session.meter.enterNative();
      const native = natives[handle.name] as NativeFunction;
      const result = native(
        new NativeCall(session, self),
        ...(argumentList(handle, passed) as never[]),
      ) as MoveValue;
      chargeResults(session.meter, self.returns, result);
      return result;
    } catch (error) {
      throw self.unwind(error, 0);
    }
  };
}
