import type { GasMeter } from './gas-meter.js';
import type { HitCounter } from './hit-counter.js';
import type { MoveFunction } from './move-function.js';
import type { NativeTable } from './native.js';
import type { Tracer } from './trace.js';
import { resultList, takesArgumentArray } from './translate/calling-convention.js';
import type { MoveValue } from './values.js';

/** What the Move calls of one transaction share. */
export interface VmSession<Host = unknown> {
  readonly natives: NativeTable<Host>;
  readonly host: Host;
  readonly meter: GasMeter;
  readonly tracer?: Tracer | undefined;
  readonly counter?: HitCounter | undefined;
}

/**
 * Runs a function and gives its results. The arguments must have the types of `callee.parameters`; those
 * passed by value now belong to the callee. A failure of the Move code is thrown as a `VmError`.
 */
export function callFunction<Host>(
  session: VmSession<Host>,
  callee: MoveFunction,
  args: MoveValue[],
): MoveValue[] {
  const { handle } = callee.definition;
  if (args.length !== handle.parameters.length) {
    throw new TypeError(`${handle.name} takes ${handle.parameters.length} arguments, not ${args.length}`);
  }
  const { tracer, counter } = session;
  const entry =
    tracer || counter
      ? callee.linkage.twin(Boolean(tracer), Boolean(counter)).instantiate(callee, callee.typeArguments)
      : callee;
  const passed = takesArgumentArray(handle) ? [args] : args;
  return resultList(handle, entry.run(session as VmSession, entry, 0, 0, ...passed));
}
