/// A map whose keys and values may each have any type. Entries are dynamic fields, and a missing,
/// repeated or mistyped one aborts in `sui::dynamic_field`.
module sui::bag;

use sui::dynamic_field;

const EBagNotEmpty: u64 = 0;

public struct Bag has key, store {
    id: UID,
    size: u64,
}

public fun new(ctx: &mut TxContext): Bag { Bag { id: object::new(ctx), size: 0 } }

public fun length(bag: &Bag): u64 { bag.size }

public fun is_empty(bag: &Bag): bool { bag.size == 0 }

public fun contains<K: copy + drop + store>(bag: &Bag, k: K): bool {
    dynamic_field::exists(&bag.id, k)
}

public fun contains_with_type<K: copy + drop + store, V: store>(bag: &Bag, k: K): bool {
    dynamic_field::exists_with_type<K, V>(&bag.id, k)
}

#[syntax(index)]
public fun borrow<K: copy + drop + store, V: store>(bag: &Bag, k: K): &V {
    dynamic_field::borrow(&bag.id, k)
}

#[syntax(index)]
public fun borrow_mut<K: copy + drop + store, V: store>(bag: &mut Bag, k: K): &mut V {
    dynamic_field::borrow_mut(&mut bag.id, k)
}

public fun add<K: copy + drop + store, V: store>(bag: &mut Bag, k: K, v: V) {
    bag.size = bag.size + 1;
    dynamic_field::add(&mut bag.id, k, v)
}

public fun remove<K: copy + drop + store, V: store>(bag: &mut Bag, k: K): V {
    // The field goes first, so that a missing key aborts there and not as an underflow.
    let removed = dynamic_field::remove(&mut bag.id, k);
    bag.size = bag.size - 1;
    removed
}

public fun destroy_empty(bag: Bag) {
    assert!(bag.is_empty(), EBagNotEmpty);
    let Bag { id, .. } = bag;
    id.delete()
}
