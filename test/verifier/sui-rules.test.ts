import { deserialize, serialize } from '@mysten/move-bytecode-template';
import { beforeAll, describe, expect, test } from 'vitest';
import { readModule } from '../../src/vm/index.js';
import { verifyPackage } from '../../src/vm/verifier/index.js';
import { compileSource, FRAMEWORK, failureOf, findFrameworkModule } from '../vm/harness.js';
import { intern, verify } from './assembler.js';

// The compiler refuses most of what these rules forbid, so each case edits a valid package.
const SOURCE = `
module p::thing {
  use sui::coin::Coin;
  use sui::sui::SUI;
  public struct THING has drop {}
  public struct Other has drop { flag: bool }
  public struct Item has key, store { id: UID }
  public struct Shell has store { id: UID }
  public struct Note has copy, drop { text: u8 }
  public enum Mode has store { On }
  fun init(_: THING, _: &mut TxContext) {}
  fun setup(_: THING, _: &mut TxContext) {}
  public fun relay(witness: THING, ctx: &mut TxContext) { setup(witness, ctx) }
  public fun make(flag: bool, ctx: &mut TxContext): Item {
    let id = if (flag) object::new(ctx) else object::new(ctx);
    Item { id }
  }
  public fun derive(parent: &mut UID): Item { Item { id: sui::derived_object::claim(parent, 1u8) } }
  public fun rewrap(flag: bool, old: Shell, ctx: &mut TxContext): Shell {
    let Shell { id } = old;
    let id = if (flag) { id.delete(); object::new(ctx) } else id;
    Shell { id }
  }
  public fun other(): Other { Other { flag: true } }
  public fun send(item: Item) { transfer::transfer(item, @0x1) }
  public fun pay(coin: Coin<SUI>) { transfer::public_transfer(coin, @0x1) }
  public fun tell() { sui::event::emit(Note { text: 1 }); std::internal::permit<Note>(); }
  public(package) fun shared(): u8 { 1 }
  public fun identity(): ID { object::id_from_address(@0x1) }
}
module p::user {
  public fun call(): u8 { p::thing::shared() }
}`;

let compiled: Uint8Array[];
beforeAll(async () => {
  compiled = await compileSource(SOURCE);
});

/** Verifies the package after `change` has edited the JSON form of module `thing`. */
function verifyChanged(change: (module) => unknown) {
  verify(
    ...compiled.map((bytes) => {
      if (readModule(bytes).self.name !== 'thing') return bytes;
      const module = deserialize(bytes);
      change(module);
      return serialize(module);
    }),
  );
}

const indexOf = (m, table: string, name: string) =>
  m[table].findIndex((each) => m.identifiers[each.name] === name);
const datatype = (m, name: string) => m.datatype_handles[indexOf(m, 'datatype_handles', name)];
const handle = (m, name: string) => m.function_handles[indexOf(m, 'function_handles', name)];
const definition = (m, name: string) =>
  m.function_defs.find((each) => m.function_handles[each.function] === handle(m, name));
const rename = (m, from: string, to: string) => m.identifiers.splice(m.identifiers.indexOf(from), 1, to);

function instantiateWithId(m, name: string) {
  const instance = m.function_instantiations.find(
    (each) => m.function_handles[each.handle] === handle(m, name),
  );
  instance.type_parameters = intern(m.signatures, [{ Datatype: indexOf(m, 'datatype_handles', 'ID') }]);
}

test('the framework and the unchanged package pass', () => {
  for (const modules of FRAMEWORK)
    expect(() => verifyPackage(modules.map(readModule), findFrameworkModule)).not.toThrow();
  expect(() => verifyChanged(() => {})).not.toThrow();
});

describe("Sui's rules", () => {
  test.each<[string, RegExp, (module) => unknown]>([
    ['an object whose first field is not id', /first field must be id/, (m) => rename(m, 'id', 'uid')],
    ['an object without a UID', /Note has key/, (m) => Object.assign(datatype(m, 'Note'), { abilities: 11 })],
    [
      'an enum with key',
      /enum Mode cannot have key/,
      (m) => Object.assign(datatype(m, 'Mode'), { abilities: 12 }),
    ],
    [
      'an object around a UID that may be old',
      /function rewrap: .*UID of a new Shell/,
      (m) => Object.assign(datatype(m, 'Shell'), { abilities: 12 }),
    ],
    [
      "a private transfer of another module's type",
      /pay calls 0x2::transfer::transfer with 0x2::coin::Coin<0x2::sui::SUI>/,
      (m) => {
        const instance = m.function_instantiations.find(
          (each) => m.function_handles[each.handle] === handle(m, 'public_transfer'),
        );
        instance.handle = indexOf(m, 'function_handles', 'transfer');
      },
    ],
    [
      "a permit for another module's type",
      /0x1::internal::permit with 0x2::object::ID/,
      (m) => instantiateWithId(m, 'permit'),
    ],
    [
      "an event of another module's type",
      /0x2::event::emit with 0x2::object::ID/,
      (m) => {
        instantiateWithId(m, 'emit');
        definition(m, 'tell').code.code.splice(0, 2, { Call: indexOf(m, 'function_handles', 'identity') });
      },
    ],
    [
      'a public init',
      /init must be private/,
      (m) => Object.assign(definition(m, 'init'), { visibility: 'Public' }),
    ],
    [
      'an entry init',
      /not an entry function/,
      (m) => Object.assign(definition(m, 'init'), { is_entry: true }),
    ],
    ['a generic init', /cannot have type parameters/, (m) => handle(m, 'init').type_parameters.push(0)],
    [
      'an init without a context',
      /last parameter of init/,
      (m) => Object.assign(handle(m, 'init'), { parameters: intern(m.signatures, []) }),
    ],
    [
      'an init without its witness',
      /must take the one-time witness THING/,
      (m) =>
        Object.assign(handle(m, 'init'), {
          parameters: intern(m.signatures, m.signatures[handle(m, 'init').parameters].slice(1)),
        }),
    ],
    ['an init with what is no witness', /only a one-time witness/, (m) => rename(m, 'THING', 'Thing')],
    [
      'a call of init',
      /relay calls init/,
      (m) => {
        rename(m, 'init', 'former');
        rename(m, 'setup', 'init');
      },
    ],
    [
      'a witness with copy',
      /must have only drop/,
      (m) => Object.assign(datatype(m, 'THING'), { abilities: 3 }),
    ],
    [
      'a witness built by hand',
      /relay builds the one-time witness/,
      (m) => {
        const struct = m.struct_defs.findIndex(
          (each) => m.datatype_handles[each.struct_handle] === datatype(m, 'THING'),
        );
        definition(m, 'relay').code.code.unshift('LdFalse', { Pack: struct }, 'Pop');
      },
    ],
  ])('%s', (_, message, change) => {
    const failure = failureOf(() => verifyChanged(change));
    expect(failure.message).toMatch(message);
    expect(failure.error).toEqual({ kind: 'SuiMoveVerificationError' });
  });
});

describe('linking', () => {
  test.each<[string, RegExp, (module) => unknown]>([
    ['a missing module', /module 0x2::gone is not among/, (m) => rename(m, 'coin', 'gone')],
    ['a missing type', /type 0x2::coin::Gone does not exist/, (m) => rename(m, 'Coin', 'Gone')],
    ['a missing function', /0x2::event::gone does not exist/, (m) => rename(m, 'emit', 'gone')],
    [
      'an ability that the type does not have',
      /0x2::coin::Coin has other abilities/,
      (m) => Object.assign(datatype(m, 'Coin'), { abilities: 15 }),
    ],
    [
      'a constraint left out',
      /public_transfer has another signature/,
      (m) => handle(m, 'public_transfer').type_parameters.fill(0),
    ],
    [
      'another signature',
      /0x2::object::id_to_address has another signature/,
      (m) => rename(m, 'id_from_address', 'id_to_address'),
    ],
    [
      "a call of another package's friend function",
      /transfer_impl is not visible/,
      (m) => rename(m, 'public_transfer', 'transfer_impl'),
    ],
    [
      'a call from a module that is no friend',
      /Module user: .*shared is not visible/,
      (m) => m.friend_decls.pop(),
    ],
    [
      'a call of a private function',
      /shared is not visible/,
      (m) => Object.assign(definition(m, 'shared'), { visibility: 'Private' }),
    ],
    ['a cycle of modules', /depends on itself/, (m) => m.module_handles.push(m.friend_decls[0])],
  ])('%s', (_, message, change) => {
    const failure = failureOf(() => verifyChanged(change));
    expect(failure.message).toMatch(message);
    expect(failure.error).toEqual({ kind: 'VMVerificationOrDeserializationError' });
  });
});
