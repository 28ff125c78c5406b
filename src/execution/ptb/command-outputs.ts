import type { CommandOutput, TypedBytes } from '../../types/outcome.js';
import type { Argument } from '../../types/transaction.js';
import { type MoveValue, serializeRepeatedly, VmError } from '../../vm/index.js';
import type { SlotValues } from './slot-values.js';
import type { Slot, TypedCommand } from './typed-program.js';

/** Outputs cost no gas, and each of a thousand commands can borrow the same large value. */
const MAX_OUTPUT_BYTES = 8 * 2 ** 20;

/** What each command returned and what it left in its mutable arguments. */
export class CommandOutputs {
  readonly all: CommandOutput[] = [];
  #size = 0;

  constructor(readonly values: SlotValues) {}

  /** Call it just after the command ran. */
  add(command: TypedCommand): void {
    const mutatedArguments: (TypedBytes & { argument: Argument })[] = [];
    for (const { slot, reference } of command.arguments) {
      if (reference !== 'mutable' || !slot.argument || this.values.peek(slot) === undefined) continue;
      mutatedArguments.push({ argument: slot.argument, ...this.#read(slot) });
    }
    this.all.push({ returnValues: command.results.map((slot) => this.#read(slot)), mutatedArguments });
  }

  #read(slot: Slot): TypedBytes {
    const bytes = serializeRepeatedly(slot.type, this.values.peek(slot) as MoveValue, this.values.meter.host);
    this.#size += bytes.length;
    if (this.#size <= MAX_OUTPUT_BYTES) return { type: slot.type.tag, bytes };
    throw new VmError(
      'Unsupported',
      `sui-mock-node does not support a simulation whose commands return over ${MAX_OUTPUT_BYTES} bytes`,
    );
  }
}
