import { GAS } from '../../types/protocol.js';
import { GasMeter, HostBudget, INTERNAL_UNITS_PER_GAS_UNIT } from '../../vm/index.js';

/** What `sui move test` divides its gas limit by. */
export const TEST_GAS_PRICE = 500n;

/** The clock is read this often. A native may take milliseconds, so it counts for more. */
const CHARGES_BETWEEN_CHECKS = 4096;
const CHARGES_PER_NATIVE = 128;

/** It is no `VmError`, so no test can expect it. */
export class TimeIsUp extends Error {}

/** In internal units. However high the limit, a test may compute no more than a transaction. */
export function computationLimit(gasLimit: bigint = GAS.maxBudget): number {
  const units = gasLimit / TEST_GAS_PRICE;
  return (
    Number(units < GAS.maxComputationUnits ? units : GAS.maxComputationUnits) * INTERNAL_UNITS_PER_GAS_UNIT
  );
}

/** Time spent waiting for a processor does not count, so that a busy machine fails no test. */
export class Stopwatch {
  readonly #startedAt = performance.now();
  readonly #startUsage = process.cpuUsage();

  get elapsedMs(): number {
    return performance.now() - this.#startedAt;
  }

  hasPassed(limitMs: number): boolean {
    if (this.elapsedMs <= limitMs) return false;
    const { user, system } = process.cpuUsage(this.#startUsage);
    return (user + system) / 1000 > limitMs;
  }
}

/** Gas ends an endless loop. The clock is for natives that JavaScript runs far more slowly than their price. */
export class TestMeter extends GasMeter {
  readonly #stopwatch = new Stopwatch();
  #untilCheck = CHARGES_BETWEEN_CHECKS;

  constructor(
    limit: number,
    readonly timeoutMs: number,
  ) {
    // A test plays many transactions, so the node's bounds on one do not apply.
    super(limit, new HostBudget(false));
  }

  override deduct(units: number): void {
    super.deduct(units);
    if (--this.#untilCheck > 0) return;
    this.#untilCheck = CHARGES_BETWEEN_CHECKS;
    if (this.#stopwatch.hasPassed(this.timeoutMs)) throw new TimeIsUp();
  }

  override enterNative(): void {
    this.#untilCheck -= CHARGES_PER_NATIVE;
    super.enterNative();
  }
}
