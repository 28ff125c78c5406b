/// A map of any size with one key type and one value type. Entries are dynamic fields, and a missing
/// or repeated key aborts in `sui::dynamic_field`.
module sui::table;

use sui::dynamic_field;

const ETableNotEmpty: u64 = 0;

public struct Table<phantom K: copy + drop + store, phantom V: store> has key, store {
    id: UID,
    size: u64,
}

public fun new<K: copy + drop + store, V: store>(ctx: &mut TxContext): Table<K, V> {
    Table { id: object::new(ctx), size: 0 }
}

public fun length<K: copy + drop + store, V: store>(table: &Table<K, V>): u64 { table.size }

public fun is_empty<K: copy + drop + store, V: store>(table: &Table<K, V>): bool { table.size == 0 }

public fun contains<K: copy + drop + store, V: store>(table: &Table<K, V>, k: K): bool {
    dynamic_field::exists_with_type<K, V>(&table.id, k)
}

#[syntax(index)]
public fun borrow<K: copy + drop + store, V: store>(table: &Table<K, V>, k: K): &V {
    dynamic_field::borrow(&table.id, k)
}

#[syntax(index)]
public fun borrow_mut<K: copy + drop + store, V: store>(table: &mut Table<K, V>, k: K): &mut V {
    dynamic_field::borrow_mut(&mut table.id, k)
}

public fun add<K: copy + drop + store, V: store>(table: &mut Table<K, V>, k: K, v: V) {
    table.size = table.size + 1;
    dynamic_field::add(&mut table.id, k, v)
}

public fun remove<K: copy + drop + store, V: store>(table: &mut Table<K, V>, k: K): V {
    // The field goes first, so that a missing key aborts there and not as an underflow.
    let removed = dynamic_field::remove(&mut table.id, k);
    table.size = table.size - 1;
    removed
}

public fun destroy_empty<K: copy + drop + store, V: store>(table: Table<K, V>) {
    assert!(table.is_empty(), ETableNotEmpty);
    let Table { id, .. } = table;
    id.delete()
}

/// Deletes the table but not its entries, whose storage is then never rebated.
public fun drop<K: copy + drop + store, V: drop + store>(table: Table<K, V>) {
    let Table { id, .. } = table;
    id.delete()
}
