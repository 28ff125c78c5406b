import type { ChainNode } from '../../src/node/node.js';
import { ProgramBuilder } from '../../src/node/program-builder.js';
import type { ObjectId } from '../../src/types/address.js';
import { toHex } from '../../src/types/bytes.js';
import type { SuiObject } from '../../src/types/object.js';
import { TRANSACTION_LIMITS } from '../../src/types/protocol.js';
import { type Argument, type Command, type Input, inputObjectId } from '../../src/types/transaction.js';
import { liveObject, type ObjectUse, objectInput } from './inputs.js';
import { ResolutionError } from './resolution-error.js';

/** Lays out inputs as Sui's builder does, so the same calls give the same bytes. */
export class ProgramResolver extends ProgramBuilder {
  readonly #indexes = new Map<string, number>();

  constructor(readonly node: ChainNode) {
    super();
  }

  read(id: ObjectId): SuiObject {
    return liveObject(this.node, id);
  }

  /** Equal bytes, and one object, make one input. A shared object is mutable if any use needs that. */
  override input(input: Input): Argument {
    const key = input.kind === 'Pure' ? toHex(input.bytes) : inputObjectId(input);
    if (key === undefined) return this.separateInput(input);
    const index = this.#indexes.get(key);
    if (index === undefined) {
      this.#indexes.set(key, this.inputs.length);
      return this.separateInput(input);
    }
    if (this.inputs[index]?.kind !== input.kind)
      throw new ResolutionError(`Mismatched Object argument kind for object ${key}.`);
    if (input.kind === 'SharedObject' && input.mutability === 'Mutable') this.inputs[index] = input;
    return { kind: 'Input', index };
  }

  separateInput(input: Input): Argument {
    if (this.inputs.length >= TRANSACTION_LIMITS.maxSize / 4)
      throw new ResolutionError('The transaction has too many inputs');
    return super.input(input);
  }

  objectAt(id: ObjectId, use: ObjectUse = 'mutable'): Argument {
    return this.input(objectInput(this.read(id), use));
  }

  override command(command: Command): Argument & { kind: 'Result' } {
    if (this.commands.length >= TRANSACTION_LIMITS.maxCommands)
      throw new ResolutionError(`A transaction may have at most ${TRANSACTION_LIMITS.maxCommands} commands`);
    return super.command(command);
  }
}
