import { VmError } from './errors.js';
import { HostBudget } from './host-budget.js';
import { RUNTIME_LIMITS } from './limits.js';

/** The meter counts in thousandths of the gas unit that the gas price applies to. */
export const INTERNAL_UNITS_PER_GAS_UNIT = 1000;

/** A unit costs `price` until the running total passes `end`. */
interface Tier {
  readonly end: number;
  readonly price: number;
}

const INSTRUCTION_TIERS: readonly Tier[] = [
  { end: 20_000, price: 1 },
  { end: 50_000, price: 2 },
  { end: 100_000, price: 10 },
  { end: 200_000, price: 50 },
  { end: 10_000_000, price: 100 },
  { end: Number.POSITIVE_INFINITY, price: 1000 },
];

/** By the total size of all that was ever pushed: Sui never takes a popped value off this count. */
const STACK_SIZE_TIERS: readonly Tier[] = [
  { end: 100_000, price: 1 },
  { end: 500_000, price: 2 },
  { end: 1_000_000, price: 5 },
  { end: 100_000_000, price: 100 },
  { end: Number.POSITIVE_INFINITY, price: 1000 },
];

/** Once the stack has been this high, pushes cost double. Sui's next tier lies above the stack's limit. */
const TALL_STACK = 1000;

/** After this many calls, what a native charges counts as that many instructions. */
const CHEAP_NATIVE_CALLS = 700;

function tierAt(tiers: readonly Tier[], total: number): Tier {
  return tiers.find((tier) => total <= tier.end) as Tier;
}

/** Sui's computation meter for one transaction. Every amount is in internal units. */
export class GasMeter {
  /** Equal to `limit` once gas has run out. */
  used = 0;
  instructions = 0;
  stackSize = 0;
  #instructionTier: Tier = INSTRUCTION_TIERS[0] as Tier;
  #sizeTier: Tier = STACK_SIZE_TIERS[0] as Tier;
  #pushPrice = 1;
  #nativeCalls = 0;

  /** Without a limit, as for system transactions, the meter counts but never runs out. */
  constructor(
    readonly limit: number = Number.POSITIVE_INFINITY,
    readonly host: HostBudget = new HostBudget(Number.isFinite(limit)),
  ) {}

  get remaining(): number {
    return this.limit - this.used;
  }

  /** A flat charge, outside the tiers. */
  deduct(units: number): void {
    this.used += units;
    if (this.used > this.limit) this.#runOut();
  }

  /** One step that runs `instructions` and pushes `pushes` values of abstract size `size` in all. */
  charge(instructions: number, pushes: number, size: number): void {
    this.instructions += instructions;
    this.stackSize += size;
    if (this.instructions > this.#instructionTier.end) {
      this.#instructionTier = tierAt(INSTRUCTION_TIERS, this.instructions);
    }
    if (this.stackSize > this.#sizeTier.end) this.#sizeTier = tierAt(STACK_SIZE_TIERS, this.stackSize);
    this.deduct(
      instructions * this.#instructionTier.price + pushes * this.#pushPrice + size * this.#sizeTier.price,
    );
  }

  /** A straight run of instructions, during which the operand stack reaches `height`. */
  chargeBlock(instructions: number, pushes: number, size: number, height: number): void {
    if (height > TALL_STACK) this.#reach(height);
    const instructionRoom = this.#instructionTier.end - this.instructions;
    const sizeRoom = this.#sizeTier.end - this.stackSize;
    if (instructions <= instructionRoom && size <= sizeRoom) {
      this.charge(instructions, pushes, size);
      return;
    }
    // Sui charges one instruction at a time, so what still fits in a tier pays that tier's price.
    const fittingInstructions = Math.min(instructions, instructionRoom);
    const fittingSize = Math.min(size, sizeRoom);
    this.charge(fittingInstructions, pushes, fittingSize);
    this.charge(instructions - fittingInstructions, 0, size - fittingSize);
  }

  /** Counts a native call, whose entry Sui charges as an instruction of its own. */
  enterNative(): void {
    this.#nativeCalls++;
    this.charge(1, 0, 0);
  }

  chargeNative(units: number): void {
    if (this.#nativeCalls > CHEAP_NATIVE_CALLS) this.charge(units, 0, 0);
    else this.deduct(units);
  }

  #reach(height: number): void {
    this.#pushPrice = 2;
    if (height > RUNTIME_LIMITS.operandStack) {
      throw new VmError(
        'OperandStackOverflow',
        `The operand stack holds more than ${RUNTIME_LIMITS.operandStack} values`,
      );
    }
  }

  #runOut(): never {
    this.used = this.limit;
    throw new VmError('OutOfGas', 'The gas budget does not cover the computation');
  }
}
