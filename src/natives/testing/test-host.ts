import { type Address, type ObjectId, ZERO_ADDRESS } from '../../types/address.js';
import { ZERO_DIGEST } from '../../types/digest.js';
import type { MoveObject, Owner } from '../../types/object.js';
import { EMPTY_STATE, type StateReader } from '../../types/state.js';
import type { StructTag } from '../../types/type-tag.js';
import {
  Ability,
  type GasMeter,
  type NativeModule,
  PackageLoader,
  type RuntimeType,
  type Tracer,
} from '../../vm/index.js';
import { AccumulatorLog } from '../sui/accumulator-log.js';
import { EventLog } from '../sui/event-log.js';
import type { ScratchEntry, SuiHost } from '../sui/host.js';
import { SYSTEM_LIMITS } from '../sui/limits.js';
import { ObjectRuntime } from '../sui/object-runtime.js';
import type { TransactionContext } from '../sui/transaction-context.js';
import { Inventories } from './inventories.js';

/** What a unit test gets from whoever runs it. */
export interface TestEnvironment {
  /** Takes what `std::debug` prints. */
  readonly printer: Pick<Tracer, 'print'>;
  randomBytes(length: number): Uint8Array;
}

export type TestNatives = NativeModule<TestHost>;

/** What the natives share during one unit test, which may play many transactions. As on Sui, it has no chain. */
export class TestHost implements SuiHost {
  /** Objects that have a receiving ticket, and settings as the last transaction left them. */
  readonly stored = new Map<ObjectId, MoveObject>();
  readonly state: StateReader = { ...EMPTY_STATE, getObject: (id) => this.stored.get(id) };
  readonly inventories = new Inventories();
  readonly objects: ObjectRuntime;
  readonly scratch = new Map<Address, ScratchEntry>();
  events = new EventLog(ZERO_ADDRESS);
  accumulators = new AccumulatorLog();
  context: TransactionContext = {
    sender: ZERO_ADDRESS,
    sponsor: undefined,
    digest: new Uint8Array(32),
    epoch: 0n,
    epochTimestampMs: 0n,
    referenceGasPrice: 0n,
    gasPrice: 0n,
    gasBudget: 0n,
    idsCreated: 0,
  };

  constructor(
    meter: GasMeter,
    readonly environment: TestEnvironment,
  ) {
    // Sui gives tests the object limits of a system transaction.
    this.objects = new ObjectRuntime(this.state, this.inventories.taken, new Map(), SYSTEM_LIMITS, meter);
  }

  get packages(): PackageLoader {
    return new PackageLoader(this.state);
  }

  store(id: ObjectId, owner: Owner, type: RuntimeType, contents: Uint8Array): void {
    this.stored.set(id, {
      kind: 'move',
      id,
      version: 0n,
      digest: ZERO_DIGEST,
      owner,
      previousTransaction: ZERO_DIGEST,
      storageRebate: 0n,
      type: type.tag as StructTag,
      hasPublicTransfer: type.has(Ability.Store),
      contents,
    });
  }

  /** Forgets what lasts for one transaction, apart from its objects. */
  clearTransaction(): void {
    this.events = new EventLog(ZERO_ADDRESS);
    this.accumulators = new AccumulatorLog();
    this.scratch.clear();
  }
}
