import type { Address, ObjectId } from '../types/address.js';
import { type BcsWriter, encodeBcs } from '../types/bcs-writer.js';
import { refOf, type SuiObject } from '../types/object.js';
import type { Argument, Command, Input, Program } from '../types/transaction.js';
import type { TypeTag } from '../types/type-tag.js';

export const GAS_COIN: Argument = { kind: 'GasCoin' };

/** Builds the programs that the node itself sends, without loading the SDK. */
export class ProgramBuilder implements Program {
  readonly inputs: Input[] = [];
  readonly commands: Command[] = [];

  input(input: Input): Argument {
    return { kind: 'Input', index: this.inputs.push(input) - 1 };
  }

  pure(write: (writer: BcsWriter) => void): Argument {
    return this.input({ kind: 'Pure', bytes: encodeBcs(write) });
  }

  address(address: Address): Argument {
    return this.pure((writer) => writer.address(address));
  }

  u64(value: bigint | number): Argument {
    return this.pure((writer) => writer.u64(value));
  }

  /** A shared object is taken mutably. */
  object(object: SuiObject): Argument {
    const { id, owner } = object;
    if (owner.kind !== 'shared') return this.input({ kind: 'ImmOrOwnedObject', ref: refOf(object) });
    return this.input({
      kind: 'SharedObject',
      id,
      initialSharedVersion: owner.initialSharedVersion,
      mutability: 'Mutable',
    });
  }

  command(command: Command): Argument & { kind: 'Result' } {
    return { kind: 'Result', command: this.commands.push(command) - 1 };
  }

  call(
    packageId: ObjectId,
    target: `${string}::${string}`,
    typeArguments: TypeTag[],
    ...args: Argument[]
  ): Argument {
    const [module = '', name = ''] = target.split('::');
    return this.command({
      kind: 'MoveCall',
      package: packageId,
      module,
      function: name,
      typeArguments,
      arguments: args,
    });
  }

  transfer(objects: Argument[], recipient: Address): void {
    this.command({ kind: 'TransferObjects', objects, address: this.address(recipient) });
  }
}
