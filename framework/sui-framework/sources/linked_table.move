/// A table whose entries also form a doubly linked list, so that they can be walked in order.
module sui::linked_table;

use sui::dynamic_field;

const ETableNotEmpty: u64 = 0;
const ETableIsEmpty: u64 = 1;

public struct LinkedTable<K: copy + drop + store, phantom V: store> has key, store {
    id: UID,
    size: u64,
    head: Option<K>,
    tail: Option<K>,
}

/// The value of the dynamic field that an entry's key names.
public struct Node<K: copy + drop + store, V: store> has store {
    prev: Option<K>,
    next: Option<K>,
    value: V,
}

public fun new<K: copy + drop + store, V: store>(ctx: &mut TxContext): LinkedTable<K, V> {
    LinkedTable { id: object::new(ctx), size: 0, head: option::none(), tail: option::none() }
}

public fun destroy_empty<K: copy + drop + store, V: store>(table: LinkedTable<K, V>) {
    assert!(table.is_empty(), ETableNotEmpty);
    let LinkedTable { id, .. } = table;
    id.delete()
}

/// The entries' fields stay in storage, where nothing can reach them.
public fun drop<K: copy + drop + store, V: drop + store>(table: LinkedTable<K, V>) {
    let LinkedTable { id, .. } = table;
    id.delete()
}

// === Reading ===

public fun length<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>): u64 { table.size }

public fun is_empty<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>): bool { table.size == 0 }

public fun contains<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>, key: K): bool {
    dynamic_field::exists_with_type<K, Node<K, V>>(&table.id, key)
}

public fun front<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>): &Option<K> { &table.head }

public fun back<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>): &Option<K> { &table.tail }

public fun prev<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>, key: K): &Option<K> {
    &table.node(key).prev
}

public fun next<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>, key: K): &Option<K> {
    &table.node(key).next
}

#[syntax(index)]
public fun borrow<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>, key: K): &V {
    &table.node(key).value
}

#[syntax(index)]
public fun borrow_mut<K: copy + drop + store, V: store>(table: &mut LinkedTable<K, V>, key: K): &mut V {
    &mut table.node_mut(key).value
}

// === Adding ===

public fun push_front<K: copy + drop + store, V: store>(table: &mut LinkedTable<K, V>, key: K, value: V) {
    let next = table.head;
    table.splice(key, Node { prev: option::none(), next, value })
}

public fun push_back<K: copy + drop + store, V: store>(table: &mut LinkedTable<K, V>, key: K, value: V) {
    let prev = table.tail;
    table.splice(key, Node { prev, next: option::none(), value })
}

public fun insert_before<K: copy + drop + store, V: store>(
    table: &mut LinkedTable<K, V>,
    anchor: K,
    key: K,
    value: V,
) {
    let prev = table.node_mut(anchor).prev;
    table.splice(key, Node { prev, next: option::some(anchor), value })
}

public fun insert_after<K: copy + drop + store, V: store>(
    table: &mut LinkedTable<K, V>,
    anchor: K,
    key: K,
    value: V,
) {
    let next = table.node_mut(anchor).next;
    table.splice(key, Node { prev: option::some(anchor), next, value })
}

// === Removing ===

public fun remove<K: copy + drop + store, V: store>(table: &mut LinkedTable<K, V>, key: K): V {
    let Node<K, V> { prev, next, value } = dynamic_field::remove(&mut table.id, key);
    *table.link_after(prev) = next;
    *table.link_before(next) = prev;
    table.size = table.size - 1;
    value
}

public fun pop_front<K: copy + drop + store, V: store>(table: &mut LinkedTable<K, V>): (K, V) {
    let key = table.head.destroy_or!(abort ETableIsEmpty);
    (key, table.remove(key))
}

public fun pop_back<K: copy + drop + store, V: store>(table: &mut LinkedTable<K, V>): (K, V) {
    let key = table.tail.destroy_or!(abort ETableIsEmpty);
    (key, table.remove(key))
}

/// Stores a node and points the neighbours it names at it.
fun splice<K: copy + drop + store, V: store>(table: &mut LinkedTable<K, V>, key: K, node: Node<K, V>) {
    *table.link_after(node.prev) = option::some(key);
    *table.link_before(node.next) = option::some(key);
    dynamic_field::add(&mut table.id, key, node);
    table.size = table.size + 1;
}

// The table itself closes the ring: its head comes after "no entry", and its tail before.

fun link_after<K: copy + drop + store, V: store>(
    table: &mut LinkedTable<K, V>,
    key: Option<K>,
): &mut Option<K> {
    if (key.is_none()) &mut table.head else &mut table.node_mut(key.destroy_some()).next
}

fun link_before<K: copy + drop + store, V: store>(
    table: &mut LinkedTable<K, V>,
    key: Option<K>,
): &mut Option<K> {
    if (key.is_none()) &mut table.tail else &mut table.node_mut(key.destroy_some()).prev
}

fun node<K: copy + drop + store, V: store>(table: &LinkedTable<K, V>, key: K): &Node<K, V> {
    dynamic_field::borrow(&table.id, key)
}

fun node_mut<K: copy + drop + store, V: store>(table: &mut LinkedTable<K, V>, key: K): &mut Node<K, V> {
    dynamic_field::borrow_mut(&mut table.id, key)
}
