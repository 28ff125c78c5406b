import type { Address, ObjectId } from '../../types/address.js';
import type { StateReader } from '../../types/state.js';
import type { MoveValue, NativeModule, PackageLoader, RuntimeType } from '../../vm/index.js';
import type { AccumulatorLog } from './accumulator-log.js';
import type { EventLog } from './event-log.js';
import type { ObjectRuntime } from './object-runtime.js';
import { type TransactionContext, takeFreshId } from './transaction-context.js';

export interface ScratchEntry {
  readonly type: RuntimeType;
  readonly value: MoveValue;
}

/** What the framework's natives share while one program runs. */
export interface SuiHost {
  /** The chain as it was before the program. */
  readonly state: StateReader;
  readonly packages: PackageLoader;
  readonly context: TransactionContext;
  readonly objects: ObjectRuntime;
  readonly events: EventLog;
  readonly accumulators: AccumulatorLog;
  readonly scratch: Map<Address, ScratchEntry>;
}

export type SuiNatives = NativeModule<SuiHost>;

export function newObjectId(host: SuiHost): ObjectId {
  const id = takeFreshId(host.context);
  host.objects.recordNewId(id);
  return id;
}
