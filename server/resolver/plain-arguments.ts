import { GAS_COIN } from '../../src/node/program-builder.js';
import { isPureType } from '../../src/queries/abi.js';
import { MOVE_STDLIB } from '../../src/types/address.js';
import { coinTypeOf, frameworkTypeArguments, SUI_TYPE } from '../../src/types/framework-types.js';
import type { Argument } from '../../src/types/transaction.js';
import { shortType, type TypeTag, typesEqual } from '../../src/types/type-tag.js';
import { parseTypeTag } from '../../src/types/type-tag-parser.js';
import { Ability, hasAbilities, type RuntimeType, type SignatureType } from '../../src/vm/index.js';
import { type ObjectUse, objectInput } from './inputs.js';
import {
  addressFrom,
  base64From,
  encodePlainValue,
  integerFrom,
  isForm,
  optionalOf,
  optionContent,
  refuse,
  textFrom,
} from './plain-values.js';
import type { ProgramResolver } from './program-resolver.js';
import { ResolutionError } from './resolution-error.js';

/** What a place in a command takes. */
export type Expected = SignatureType | 'an object' | 'a coin';

export function describeExpected(expected: Expected): string {
  if (typeof expected === 'string') return expected;
  const borrow = expected.reference && (expected.reference === 'mutable' ? '&mut ' : '&');
  return `${borrow ?? ''}${shortType(expected.type.tag)}`;
}

export function byValue(type: RuntimeType): SignatureType {
  return { type, reference: undefined };
}

function receivedBy(expected: Expected): TypeTag | undefined {
  if (typeof expected === 'string') return undefined;
  return frameworkTypeArguments(expected.type.tag, 'transfer', 'Receiving')?.[0];
}

function useAt(expected: Expected): ObjectUse {
  if (receivedBy(expected)) return 'receiving';
  return typeof expected !== 'string' && expected.reference === 'immutable' ? 'immutable' : 'mutable';
}

function fits(type: TypeTag, expected: Expected): boolean {
  if (typeof expected === 'string') return expected === 'an object' || coinTypeOf(type) !== undefined;
  return typesEqual(type, receivedBy(expected) ?? expected.type.tag);
}

/** Turns JSON into the arguments of commands. A vector or an option of objects takes a command of its own. */
export class PlainArguments {
  constructor(
    private readonly program: ProgramResolver,
    /** For each of the caller's commands so far, its index in the program. */
    private readonly commandIndexes: readonly number[],
  ) {}

  resolve(value: unknown, expected: Expected): Argument {
    const reference = this.#reference(value, expected);
    if (reference) return reference;
    if (typeof expected === 'string') return this.#object(value, expected);
    const { type } = expected;
    if (isPureType(type.tag)) {
      const input = { kind: 'Pure', bytes: encodePlainValue(value, type.tag) } as const;
      // A function that writes to an input would change it for every argument with the same bytes.
      return expected.reference === 'mutable' ? this.program.separateInput(input) : this.program.input(input);
    }
    if (type.kind === 'vector') return this.#vector(value, type.element);
    if (optionalOf(type.tag)) return this.#option(value, type.typeArguments[0] as RuntimeType);
    if (hasAbilities(type.abilities, Ability.Key) || receivedBy(expected))
      return this.#object(value, expected);
    throw new ResolutionError(
      'only a Move call can make one, so give the {"result": …} of an earlier command',
    );
  }

  #reference(value: unknown, expected: Expected): Argument | undefined {
    const { program } = this;
    if (isForm(value, 'gas') && value.gas === true) return GAS_COIN;
    if (isForm(value, 'result')) return this.#result(value.result);
    if (isForm(value, 'pure')) return program.input({ kind: 'Pure', bytes: base64From(value.pure) });
    if (isForm(value, 'object'))
      return program.objectAt(addressFrom(value.object, 'an object ID'), useAt(expected));
    return isForm(value, 'withdrawal') ? this.#withdrawal(value.withdrawal) : undefined;
  }

  #result(given: unknown): Argument {
    const path: unknown[] = Array.isArray(given) && given.length === 2 ? given : [given];
    if (!path.every((index) => typeof index === 'number'))
      refuse(given, "a command's index, or that and the index of one of its results");
    const [index = 0, result] = path.map((each) => Number(integerFrom(each, 'u16')));
    const command = this.commandIndexes[index];
    if (command === undefined)
      throw new ResolutionError(`command ${index} does not come before it; commands count from 0`);
    return result === undefined ? { kind: 'Result', command } : { kind: 'NestedResult', command, result };
  }

  #withdrawal(given: unknown): Argument {
    const isTyped = isForm(given, 'amount', 'coinType');
    if (!isTyped && !isForm(given, 'amount')) refuse(given, '{"amount", "coinType"}');
    const coinType = 'coinType' in given ? parseTypeTag(textFrom(given.coinType)) : SUI_TYPE;
    return this.program.input({
      kind: 'FundsWithdrawal',
      amount: integerFrom(given.amount, 'u64'),
      coinType,
      source: { kind: 'Sender' },
    });
  }

  #object(value: unknown, expected: Expected): Argument {
    if (value === 'gas') return GAS_COIN;
    const object = this.program.read(addressFrom(value, 'an object ID'));
    const { id, owner } = object;
    if (object.kind === 'package') throw new ResolutionError(`${id} is a package`);
    if (!fits(object.type, expected)) throw new ResolutionError(`${id} is a ${shortType(object.type)}`);
    if (owner.kind === 'object')
      throw new ResolutionError(`${id} is in a dynamic field, and only Move code can take it from there`);
    return this.program.input(objectInput(object, useAt(expected)));
  }

  #vector(value: unknown, element: RuntimeType): Argument {
    if (!Array.isArray(value)) refuse(value, 'an array');
    const elements = value.map((each) => this.resolve(each, byValue(element)));
    return this.program.command({ kind: 'MakeMoveVec', type: element.tag, elements });
  }

  #option(value: unknown, inner: RuntimeType): Argument {
    const content = optionContent(value, inner.tag).map((each) => this.resolve(each, byValue(inner)));
    const target = content.length === 0 ? 'option::none' : 'option::some';
    return this.program.call(MOVE_STDLIB, target, [inner.tag], ...content);
  }
}
