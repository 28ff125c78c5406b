import { GasMeter, HostBudget, type MoveFunction, Tracer } from '../../vm/index.js';

/** Of calls that returned, in internal units and with their callees. */
export interface CallGas {
  calls: number;
  min: number;
  max: number;
  total: number;
}

/** By `address::module::function`. */
export type GasProfile = Map<string, CallGas>;

export function addCallGas(profile: GasProfile, name: string, gas: CallGas): void {
  const { calls, min, max, total } = profile.get(name) ?? { ...gas, calls: 0, total: 0 };
  profile.set(name, {
    calls: calls + gas.calls,
    min: Math.min(min, gas.min),
    max: Math.max(max, gas.max),
    total: total + gas.total,
  });
}

/** Knows which functions are running, and keeps none of their values. */
export class StackTracker extends Tracer {
  override enter(callee: MoveFunction): undefined {
    this.stack.push(callee);
  }

  override leave(): void {
    this.stack.pop();
  }
}

/**
 * Sui's prices rise up to a thousandfold as one meter runs on, so a test's own meter would price a call by its place
 * in the test. This charges a second one as well, which can start again as a transaction's would.
 */
export class TwinMeter extends GasMeter {
  fresh = new GasMeter();

  constructor(readonly own: GasMeter) {
    super(Number.POSITIVE_INFINITY, new HostBudget(false));
  }

  override charge(instructions: number, pushes: number, size: number): void {
    this.own.charge(instructions, pushes, size);
    this.fresh.charge(instructions, pushes, size);
  }

  override chargeBlock(instructions: number, pushes: number, size: number, height: number): void {
    this.own.chargeBlock(instructions, pushes, size, height);
    this.fresh.chargeBlock(instructions, pushes, size, height);
  }

  override enterNative(): void {
    this.own.enterNative();
    this.fresh.enterNative();
  }

  override chargeNative(units: number): void {
    this.own.chargeNative(units);
    this.fresh.chargeNative(units);
  }
}

/** Each call from a test into the functions that `nameOf` knows is metered as the start of a transaction. */
export class GasRecorder extends Tracer {
  readonly #usedAtEntry: number[] = [];

  constructor(
    readonly meter: TwinMeter,
    readonly nameOf: (callee: MoveFunction) => string | undefined,
    readonly profile: GasProfile,
  ) {
    super();
  }

  override enter(callee: MoveFunction): undefined {
    this.stack.push(callee);
    if (this.nameOf(callee) === undefined) return;
    if (this.#usedAtEntry.length === 0) this.meter.fresh = new GasMeter();
    this.#usedAtEntry.push(this.meter.fresh.used);
  }

  override leave(_call: unknown, results: unknown): void {
    const name = this.nameOf(this.stack.pop() as MoveFunction);
    if (name === undefined) return;
    const gas = this.meter.fresh.used - (this.#usedAtEntry.pop() as number);
    if (results) addCallGas(this.profile, name, { calls: 1, min: gas, max: gas, total: gas });
  }
}
