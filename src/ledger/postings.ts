import { namedPackages } from '../types/commands.js';
import type { MoveEvent } from '../types/event.js';
import { owningAddress } from '../types/object.js';
import { inputObjectId, programOf } from '../types/transaction.js';
import { canonicalType } from '../types/type-tag.js';
import type { TransactionRecord } from './records.js';

const NONE: readonly number[] = [];

/** For each named index and key, the ascending sequence numbers of the items that have the key. */
export class Postings<Item, Index extends string> {
  readonly #lists = new Map<Index, Map<string, number[]>>();

  constructor(readonly visitKeys: (item: Item, visit: (index: Index, key: string) => void) => void) {}

  /** The live list, which later commits and reverts change: do not hold it across an `await`. */
  get(index: Index, key: string): readonly number[] {
    return this.#lists.get(index)?.get(key) ?? NONE;
  }

  add(item: Item, sequence: number): void {
    this.visitKeys(item, (index, key) => {
      let lists = this.#lists.get(index);
      if (!lists) {
        lists = new Map();
        this.#lists.set(index, lists);
      }
      const list = lists.get(key);
      if (!list) lists.set(key, [sequence]);
      else if (list[list.length - 1] !== sequence) list.push(sequence);
    });
  }

  /** Undoes the latest `add`. */
  remove(item: Item, sequence: number): void {
    this.visitKeys(item, (index, key) => {
      const lists = this.#lists.get(index);
      const list = lists?.get(key);
      if (list?.[list.length - 1] !== sequence) return;
      if (list.length === 1) lists?.delete(key);
      else list.pop();
    });
  }

  /** Forgets the oldest item. Its numbers stay in a list, where scans pass them by, until they are half of it. */
  drop(item: Item, sequence: number): void {
    this.visitKeys(item, (index, key) => {
      const lists = this.#lists.get(index);
      const list = lists?.get(key);
      if (!list || (list[list.length >> 1] as number) > sequence) return;
      const kept = list.filter((each) => each > sequence);
      if (kept.length === 0) lists?.delete(key);
      else lists?.set(key, kept);
    });
  }

  clear(): void {
    this.#lists.clear();
  }
}

export type TransactionIndex =
  | 'sender'
  /** The address of any accumulator write, and the owner of a written object that is no party object. */
  | 'recipient'
  /** The sender, the sponsor, and whoever owned or owns a changed object or balance. */
  | 'affectedAddress'
  /** Inputs, gas coins and the packages that commands name. */
  | 'inputObject'
  /** Created, mutated or unwrapped. */
  | 'writtenObject'
  /** Written, wrapped or deleted. */
  | 'affectedObject'
  /** Keyed by `package`, `package::module` and `package::module::function`. */
  | 'call'
  /** Keyed by the kind's name; every kind but `ProgrammableTransaction` is also under `System`. */
  | 'kind';

export function visitTransactionKeys(
  { transaction, effects }: Pick<TransactionRecord, 'transaction' | 'effects'>,
  visit: (index: TransactionIndex, key: string) => void,
): void {
  const { kind, sender, gas } = transaction.data;
  visit('kind', kind.kind);
  visit('sender', sender);
  visit('affectedAddress', sender);
  visit('affectedAddress', gas.owner);
  if (kind.kind !== 'ProgrammableTransaction') visit('kind', 'System');
  else for (const coin of gas.payment) visit('inputObject', coin.id);

  const program = programOf(kind);
  for (const input of program?.inputs ?? []) {
    const id = inputObjectId(input);
    if (id !== undefined && input.kind !== 'Receiving') visit('inputObject', id);
  }
  for (const id of namedPackages(program?.commands ?? [])) visit('inputObject', id);
  for (const command of program?.commands ?? []) {
    if (command.kind !== 'MoveCall') continue;
    visit('call', command.package);
    visit('call', `${command.package}::${command.module}`);
    visit('call', `${command.package}::${command.module}::${command.function}`);
  }

  for (const { id, input, output } of effects.changedObjects) {
    if (output?.kind === 'AccumulatorWrite') {
      visit('recipient', output.address);
      if ('amount' in output) visit('affectedAddress', output.address);
      continue;
    }
    visit('affectedObject', id);
    if (output) visit('writtenObject', id);
    const previousOwner = input && owningAddress(input.owner);
    if (previousOwner) visit('affectedAddress', previousOwner);
    if (output?.kind !== 'ObjectWrite') continue;
    const owner = owningAddress(output.owner);
    if (owner) visit('affectedAddress', owner);
    if (output.owner.kind === 'address') visit('recipient', output.owner.address);
  }
}

export type EventIndex =
  | 'sender'
  /** The emitting `package` and `package::module`. */
  | 'emitter'
  /** The type's `package`, `package::module` and `package::module::name`, whatever its type arguments. */
  | 'typePrefix'
  /** The whole type, in `canonicalType` form. */
  | 'type';

export function visitEventKeys(event: MoveEvent, visit: (index: EventIndex, key: string) => void): void {
  const { address, module, name } = event.type;
  visit('sender', event.sender);
  visit('emitter', event.packageId);
  visit('emitter', `${event.packageId}::${event.module}`);
  visit('typePrefix', address);
  visit('typePrefix', `${address}::${module}`);
  visit('typePrefix', `${address}::${module}::${name}`);
  visit('type', canonicalType(event.type));
}
