/// A map from keys of one type to objects of one type. Each object stays visible under its own ID.
module sui::object_table;

use sui::dynamic_object_field;

const ETableNotEmpty: u64 = 0;

public struct ObjectTable<phantom K: copy + drop + store, phantom V: key + store> has key, store {
    id: UID,
    size: u64,
}

public fun new<K: copy + drop + store, V: key + store>(ctx: &mut TxContext): ObjectTable<K, V> {
    ObjectTable { id: object::new(ctx), size: 0 }
}

public fun destroy_empty<K: copy + drop + store, V: key + store>(table: ObjectTable<K, V>) {
    assert!(table.is_empty(), ETableNotEmpty);
    let ObjectTable { id, .. } = table;
    id.delete()
}

public fun length<K: copy + drop + store, V: key + store>(table: &ObjectTable<K, V>): u64 { table.size }

public fun is_empty<K: copy + drop + store, V: key + store>(table: &ObjectTable<K, V>): bool {
    table.size == 0
}

public fun contains<K: copy + drop + store, V: key + store>(table: &ObjectTable<K, V>, key: K): bool {
    dynamic_object_field::exists(&table.id, key)
}

public fun value_id<K: copy + drop + store, V: key + store>(table: &ObjectTable<K, V>, key: K): Option<ID> {
    dynamic_object_field::id(&table.id, key)
}

#[syntax(index)]
public fun borrow<K: copy + drop + store, V: key + store>(table: &ObjectTable<K, V>, key: K): &V {
    dynamic_object_field::borrow(&table.id, key)
}

#[syntax(index)]
public fun borrow_mut<K: copy + drop + store, V: key + store>(table: &mut ObjectTable<K, V>, key: K): &mut V {
    dynamic_object_field::borrow_mut(&mut table.id, key)
}

public fun add<K: copy + drop + store, V: key + store>(table: &mut ObjectTable<K, V>, key: K, value: V) {
    table.size = table.size + 1;
    dynamic_object_field::add(&mut table.id, key, value)
}

public fun remove<K: copy + drop + store, V: key + store>(table: &mut ObjectTable<K, V>, key: K): V {
    // The field goes first, so that an empty table reports a missing key and not an underflow.
    let removed = dynamic_object_field::remove(&mut table.id, key);
    table.size = table.size - 1;
    removed
}
