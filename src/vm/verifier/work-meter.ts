import { VmError } from '../errors.js';

/** Far more than the largest package a compiler writes needs, and used up in about a second. */
const STEPS_PER_PACKAGE = 40_000_000;
const MICROSECONDS_PER_STEP = 0.025;

/** Bounds the passes whose work can grow faster than the size of a package. */
export class WorkMeter {
  #left = STEPS_PER_PACKAGE;

  /** What the work so far is taken to have cost. */
  get microseconds(): number {
    return (STEPS_PER_PACKAGE - this.#left) * MICROSECONDS_PER_STEP;
  }

  spend(steps: number): void {
    this.#left -= steps;
    if (this.#left < 0) throw new VmError('VerificationTimeout', 'it is too complex to verify');
  }
}
