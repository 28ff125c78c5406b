import { findFunction, pureParameterType } from '../../src/queries/abi.js';
import type { StateReader } from '../../src/types/state.js';
import type { Argument, Command, MoveCall } from '../../src/types/transaction.js';
import { type TypeTag, typesEqual } from '../../src/types/type-tag.js';
import { formatToken, type SignatureToken } from '../../src/vm/index.js';
import { useOf } from '../resolver/inputs.js';
import { invalidArgument } from './status.js';

interface Use {
  readonly command: Command;
  /** Its place in the command's list of arguments; `undefined` for a lone coin, address or ticket. */
  readonly position: number | undefined;
}

function operandsOf(command: Command): readonly [lone: Argument | undefined, listed: readonly Argument[]] {
  switch (command.kind) {
    case 'MoveCall':
      return [undefined, command.arguments];
    case 'TransferObjects':
      return [command.address, command.objects];
    case 'SplitCoins':
      return [command.coin, command.amounts];
    case 'MergeCoins':
      return [command.destination, command.sources];
    case 'MakeMoveVec':
      return [undefined, command.elements];
    case 'Upgrade':
      return [command.ticket, []];
    case 'Publish':
      return [undefined, []];
  }
}

/** What the commands say about each input. As on Sui, only its first use in a command counts. */
export class InputUses {
  readonly #uses = new Map<number, Use[]>();

  constructor(
    private readonly state: StateReader,
    commands: readonly Command[],
  ) {
    for (const command of commands) {
      const [lone, listed] = operandsOf(command);
      if (lone) this.#add(lone, { command, position: undefined });
      for (const [position, argument] of listed.entries()) this.#add(argument, { command, position });
    }
  }

  isReceiving(input: number): boolean {
    return this.#of(input).some(
      ({ command, position }) =>
        command.kind === 'MoveCall' && useOf(this.#parameter(command, position)) === 'receiving',
    );
  }

  needsMutableAccess(input: number): boolean {
    return this.#of(input).some(({ command, position }) => {
      if (command.kind !== 'MoveCall')
        return command.kind !== 'TransferObjects' && command.kind !== 'Upgrade';
      const type = this.#parameter(command, position);
      return type.kind === 'reference'
        ? type.mutable
        : type.kind === 'datatype' || type.kind === 'typeParameter';
    });
  }

  literalType(input: number): TypeTag {
    const [type, ...others] = this.#of(input).map((use) => this.#literalTypeAt(use));
    if (!type) throw invalidArgument('unable to determine type of literal');
    if (others.every((other) => typesEqual(other, type))) return type;
    throw invalidArgument(
      'unable to resolve literal as it is used as multiple different types across commands',
    );
  }

  #literalTypeAt({ command, position }: Use): TypeTag {
    if (command.kind === 'TransferObjects' && position === undefined) return { kind: 'address' };
    if (command.kind === 'SplitCoins' && position !== undefined) return { kind: 'u64' };
    if (command.kind === 'MakeMoveVec') {
      if (command.type) return command.type;
      throw invalidArgument('unable to resolve literal as an unknown type');
    }
    if (command.kind !== 'MoveCall') throw invalidArgument('invalid use of literal');
    const parameter = this.#parameter(command, position);
    // Sui does not put the call's type arguments in, so a generic parameter takes no literal.
    const type = pureParameterType(parameter, []);
    if (!type) throw invalidArgument(`literal cannot be resolved into type ${formatToken(parameter)}`);
    return type;
  }

  #add(argument: Argument, use: Use): void {
    if (argument.kind !== 'Input') return;
    const uses = this.#of(argument.index);
    if (uses.at(-1)?.command !== use.command) uses.push(use);
    this.#uses.set(argument.index, uses);
  }

  #of(input: number): Use[] {
    return this.#uses.get(input) ?? [];
  }

  #parameter(call: MoveCall, position = 0): SignatureToken {
    const definition = findFunction(this.state, call);
    if (!definition)
      throw invalidArgument(`unable to find function ${call.package}::${call.module}::${call.function}`);
    const parameter = definition.handle.parameters[position];
    if (!parameter) throw invalidArgument('invalid input parameter');
    return parameter;
  }
}
