import type { Argument, Command, Input } from '../../types/transaction.js';
import { shortType } from '../../types/type-tag.js';
import {
  Ability,
  type MoveFunction,
  type PackageLoader,
  PRIMITIVE_TYPES,
  type RuntimeType,
  type SignatureType,
} from '../../vm/index.js';
import { redeemReservation } from './coin-reservations.js';
import { argumentFailure, failure, forEachCommand } from './failures.js';
import { frameworkType, isCoin, isTxContext } from './framework-types.js';
import type { LoadedCommand, PackagePayload } from './loading.js';
import type { ProgramRun } from './run.js';
import {
  type CoinReservation,
  type Operation,
  type Slot,
  type SlotSource,
  type TypedArgument,
  type TypedCommand,
  type TypedProgram,
  valueSlot,
} from './typed-program.js';

/** What an argument names: a slot, or the index of an input that takes its type from each use. */
type Place = Slot | number;

interface CommandShape {
  readonly operation: Operation;
  readonly arguments: TypedArgument[];
  readonly results: readonly SignatureType[];
}

const RESULT: SlotSource = { kind: 'result' };

function byValue(type: RuntimeType): SignatureType {
  return { type, reference: undefined };
}

function describe({ type, reference }: SignatureType): string {
  return `${reference === 'mutable' ? '&mut ' : reference ? '&' : ''}${shortType(type.tag)}`;
}

function isImplicit({ type, reference }: SignatureType): boolean {
  return reference !== undefined && isTxContext(type);
}

/** `undefined` when the slot cannot give what is expected. */
function chooseUse(slot: Slot, expected: SignatureType): TypedArgument['use'] | undefined {
  if (slot.type !== expected.type) return undefined;
  const isCopyable = slot.type.has(Ability.Copy);
  if (!slot.reference) return expected.reference ? 'borrow' : isCopyable ? 'copy' : 'move';
  if (!expected.reference) return isCopyable ? 'copy' : undefined;
  return slot.reference === 'mutable' || expected.reference === 'immutable' ? 'copy' : undefined;
}

/** Gives each argument of each command a slot and a type. */
class Typer implements TypedProgram {
  readonly txContext: Slot;
  readonly gas: Slot;
  readonly fixedInputs: Slot[] = [];
  readonly inferredInputs: Slot[] = [];
  readonly reservations: CoinReservation[] = [];
  readonly commands: TypedCommand[] = [];
  readonly #places: Place[];
  readonly #inferred: (Map<RuntimeType, Slot> | undefined)[] = [];
  #commandIndex = 0;

  constructor(
    readonly run: ProgramRun,
    readonly packages: PackageLoader,
    inputs: readonly (Slot | undefined)[],
  ) {
    this.txContext = valueSlot(frameworkType(packages, 'tx_context', 'TxContext'), { kind: 'txContext' });
    const gasType = frameworkType(packages, 'coin', 'Coin', frameworkType(packages, 'sui', 'SUI'));
    this.gas = valueSlot(gasType, { kind: 'gas' }, { kind: 'GasCoin' });
    this.#places = inputs.map((slot, index) => {
      if (!slot) return index;
      this.fixedInputs.push(slot);
      if (slot.source.kind !== 'withdrawal' || !run.coinReservations?.has(index)) return slot;
      const command = redeemReservation(packages, slot, this.txContext);
      const coin = command.results[0] as Slot;
      this.commands.push(command);
      this.reservations.push({ coin, owner: slot.source.owner });
      return coin;
    });
  }

  add(loaded: LoadedCommand): void {
    const { index } = loaded;
    this.#commandIndex = index;
    const shape = this.#shape(loaded);
    const results = shape.results.map(({ type, reference }, result): Slot => {
      return { type, reference, source: RESULT, argument: { kind: 'NestedResult', command: index, result } };
    });
    this.commands.push({
      index,
      isImplied: false,
      operation: shape.operation,
      arguments: shape.arguments,
      results,
    });
  }

  #shape({ command, callee, elementType, payload }: LoadedCommand): CommandShape {
    switch (command.kind) {
      case 'MoveCall':
        return this.#call(callee as MoveFunction, command.arguments);
      case 'TransferObjects':
        return this.#transfer(this.#locate([...command.objects, command.address]));
      case 'SplitCoins':
      case 'MergeCoins':
        return this.#coinCommand(command);
      case 'MakeMoveVec':
        return this.#vector(elementType, command.elements);
      case 'Publish': {
        const results = this.run.mode === 'system' ? [] : [this.#packageType('UpgradeCap')];
        return { operation: { kind: 'Publish', payload: payload as PackagePayload }, arguments: [], results };
      }
      case 'Upgrade':
        return {
          operation: { kind: 'Upgrade', payload: payload as PackagePayload, package: command.package },
          arguments: [this.#pass(0, this.#place(command.ticket, 0), this.#packageType('UpgradeTicket'))],
          results: [this.#packageType('UpgradeReceipt')],
        };
    }
  }

  #call(callee: MoveFunction, given: readonly Argument[]): CommandShape {
    const places = this.#locate(given);
    const expected = callee.parameters.filter((parameter) => !isImplicit(parameter)).length;
    if (places.length !== expected) {
      const { name } = callee.definition.handle;
      const count = `${expected} argument${expected === 1 ? '' : 's'}`;
      throw failure(
        { kind: 'ArityMismatch' },
        `Expected ${count} calling function '${name}', but found ${places.length}`,
      );
    }
    let next = 0;
    const args = callee.parameters.map((parameter, position) =>
      isImplicit(parameter)
        ? this.#pass(position, this.txContext, parameter)
        : this.#pass(next, places[next++] as Place, parameter),
    );
    return { operation: { kind: 'MoveCall', callee }, arguments: args, results: callee.returns };
  }

  #transfer(places: readonly Place[]): CommandShape {
    const args = places.map((place, index) => {
      if (index === places.length - 1) return this.#pass(index, place, byValue(PRIMITIVE_TYPES.address));
      if (!isValueWith(place, Ability.Key | Ability.Store)) {
        const message = 'TransferObjects takes only objects with both key and store';
        throw argumentFailure(index, { kind: 'InvalidTransferObject' }, message);
      }
      return this.#pass(index, place, place);
    });
    return { operation: { kind: 'TransferObjects' }, arguments: args, results: [] };
  }

  #coinCommand(command: Command & { kind: 'SplitCoins' | 'MergeCoins' }): CommandShape {
    const isSplit = command.kind === 'SplitCoins';
    const places = this.#locate(
      isSplit ? [command.coin, ...command.amounts] : [command.destination, ...command.sources],
    );
    const target = places[0] as Place;
    if (typeof target === 'number' || !isCoin(target.type)) {
      throw argumentFailure(0, { kind: 'TypeMismatch' }, `${command.kind} takes a coin first`);
    }
    const coin = byValue(target.type);
    const operand = isSplit ? byValue(PRIMITIVE_TYPES.u64) : coin;
    const args = places.map((place, index) =>
      this.#pass(index, place, index === 0 ? { type: coin.type, reference: 'mutable' } : operand),
    );
    const results = isSplit ? command.amounts.map(() => coin) : [];
    return { operation: { kind: command.kind }, arguments: args, results };
  }

  #vector(named: RuntimeType | undefined, elements: readonly Argument[]): CommandShape {
    const type = named ?? this.#firstObjectType(elements[0]);
    const args = this.#locate(elements).map((place, index) => this.#pass(index, place, byValue(type)));
    return { operation: { kind: 'MakeMoveVec' }, arguments: args, results: [byValue(type.vector)] };
  }

  #firstObjectType(first: Argument | undefined): RuntimeType {
    const place = first && this.#place(first, 0);
    if (place !== undefined && isValueWith(place, Ability.Key)) return place.type;
    const message = 'MakeMoveVec needs a type unless its elements are objects';
    throw argumentFailure(0, { kind: 'InvalidMakeMoveVecNonObjectArgument' }, message);
  }

  #packageType(name: string): SignatureType {
    return byValue(frameworkType(this.packages, 'package', name));
  }

  /** A command's arguments must all exist before any is typed. */
  #locate(args: readonly Argument[]): Place[] {
    return args.map((argument, index) => this.#place(argument, index));
  }

  #place(argument: Argument, index: number): Place {
    if (argument.kind === 'GasCoin') return this.gas;
    if (argument.kind === 'Input') {
      const place = this.#places[argument.index];
      if (place !== undefined) return place;
      const error = { kind: 'IndexOutOfBounds', idx: argument.index } as const;
      throw argumentFailure(index, error, `There is no input ${argument.index}`);
    }
    // Sui reports positions that count the commands it puts first for coin reservations.
    const resultIdx = argument.command + this.reservations.length;
    const results = this.commands[resultIdx]?.results;
    if (!results) {
      const message = `Command ${argument.command} does not come before this one`;
      throw argumentFailure(index, { kind: 'IndexOutOfBounds', idx: resultIdx }, message);
    }
    const isWhole = argument.kind === 'Result';
    const slot = isWhole ? results.length === 1 && results[0] : results[argument.result];
    if (slot) return slot;
    throw argumentFailure(
      index,
      isWhole
        ? { kind: 'InvalidResultArity', resultIdx }
        : { kind: 'SecondaryIndexOutOfBounds', resultIdx, secondaryIdx: argument.result },
      `Command ${argument.command} has ${results.length} result${results.length === 1 ? '' : 's'}`,
    );
  }

  #pass(index: number, place: Place, expected: SignatureType): TypedArgument {
    const slot = typeof place === 'number' ? this.#infer(place, expected.type, index) : place;
    const use = chooseUse(slot, expected);
    if (!use) {
      const message = `Expected ${describe(expected)}, but found ${describe(slot)}`;
      throw argumentFailure(index, { kind: 'TypeMismatch' }, message);
    }
    return { index, slot, use, type: expected.type, reference: expected.reference };
  }

  #infer(inputIndex: number, type: RuntimeType, argumentIndex: number): Slot {
    const byType = this.#inferred[inputIndex] ?? new Map<RuntimeType, Slot>();
    const known = byType.get(type);
    if (known) return known;
    const input = this.run.program.inputs[inputIndex] as Input & { kind: 'Pure' | 'Receiving' };
    const firstUse = { command: this.#commandIndex, argument: argumentIndex };
    const source: SlotSource =
      input.kind === 'Pure'
        ? { kind: 'pure', bytes: input.bytes, firstUse }
        : { kind: 'receiving', ref: input.ref, firstUse };
    const slot = valueSlot(type, source, { kind: 'Input', index: inputIndex });
    this.#inferred[inputIndex] = byType.set(type, slot);
    this.inferredInputs.push(slot);
    return slot;
  }
}

function isValueWith(place: Place, abilities: number): place is Slot {
  return typeof place !== 'number' && !place.reference && place.type.has(abilities);
}

export function typeProgram(
  run: ProgramRun,
  packages: PackageLoader,
  inputs: readonly (Slot | undefined)[],
  commands: readonly LoadedCommand[],
): TypedProgram {
  const typer = new Typer(run, packages, inputs);
  forEachCommand(commands, (command) => typer.add(command));
  return typer;
}
