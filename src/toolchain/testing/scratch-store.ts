import type { Sources } from '../packages/sources.js';

// The test VM is older than `sui::scratch`. In tests, entries are child objects of a parent that does not
// exist, and a scenario's effects never list children. They cannot be cleared all at once, so their addresses
// depend on a count of ended transactions.

const STORE_MODULE = `module sui::scratch_store;

use sui::dynamic_field as children;

const PARENT: address = @0x${Buffer.from('sui-mock-node test scratch store').toString('hex')};
const COUNTER: address = @0x${Buffer.from('sui-mock-node test scratch count').toString('hex')};

public struct Entry<V> { id: UID, value: V }

public(package) fun locate(key: address): address {
    if (!has(COUNTER)) put(COUNTER, 0u256);
    children::hash_type_and_key(sui::address::from_u256(read(COUNTER)), key)
}

public(package) fun clear() { if (has(COUNTER)) put(COUNTER, take<u256>(COUNTER) + 1) }

public(package) fun has(slot: address): bool { children::has_child_object(PARENT, slot) }

public(package) fun has_type<V>(slot: address): bool { children::has_child_object_with_ty<Entry<V>>(PARENT, slot) }

public(package) fun put<V>(slot: address, value: V) {
    children::add_child_object(PARENT, Entry { id: object::new_uid_from_hash(slot), value })
}

public(package) fun take<V>(slot: address): V {
    let Entry { id, value } = children::remove_child_object(PARENT, slot);
    id.delete();
    value
}

public(package) fun read<V: copy>(slot: address): V {
    let value = take<V>(slot);
    put(slot, copy value);
    value
}
`;

const STORE = 'sui::scratch_store';
const LOCATE = `let slot = ${STORE}::locate(key);`;
const REQUIRE_ENTRY =
  `${LOCATE} assert!(${STORE}::has(slot), EEntryDoesNotExist); ` +
  `assert!(${STORE}::has_type<V>(slot), EEntryTypeMismatch);`;

/** The aborts are in these bodies, because a test expects them from `sui::scratch`. */
const BODIES: Readonly<Record<string, string>> = {
  add_impl: `${LOCATE} assert!(!${STORE}::has(slot), EEntryAlreadyExists); ${STORE}::put(slot, value)`,
  read_impl: `${REQUIRE_ENTRY} ${STORE}::read(slot)`,
  remove_impl: `${REQUIRE_ENTRY} ${STORE}::take(slot)`,
  exists_impl: `${LOCATE} ${STORE}::has(slot)`,
  exists_with_type_impl: `${LOCATE} ${STORE}::has_type<V>(slot)`,
};

/** Gives the natives of `sui::scratch` Move bodies, if the sources of 0x2 include it. */
export function withScratchStore(sources: Sources): Sources {
  if (sources['sources/scratch.move'] === undefined) return sources;
  const edited = (module: string, edit: (source: string) => string): Sources => {
    const path = `sources/${module}.move`;
    return sources[path] === undefined ? {} : { [path]: edit(sources[path]) };
  };
  return {
    ...sources,
    'sources/scratch_store.move': STORE_MODULE,
    ...edited('scratch', (source) =>
      source.replace(/native (fun (\w+)[^;]*);/g, (_, signature, name) => `${signature} { ${BODIES[name]} }`),
    ),
    // A scratch value need not have `store`, and the natives do not check abilities.
    ...edited('dynamic_field', (source) => source.replaceAll('<Child: key>', '<Child>')),
    ...edited('test_scenario', (source) =>
      source.replace(/(?<!fun )end_transaction\(\)/g, () => `{ ${STORE}::clear(); end_transaction() }`),
    ),
  };
}
