/// A map with keys and objects of any types. Each object stays visible in storage under its own ID.
module sui::object_bag;

use sui::dynamic_object_field;

const EBagNotEmpty: u64 = 0;

public struct ObjectBag has key, store {
    id: UID,
    size: u64,
}

public fun new(ctx: &mut TxContext): ObjectBag { ObjectBag { id: object::new(ctx), size: 0 } }

public fun destroy_empty(bag: ObjectBag) {
    assert!(bag.is_empty(), EBagNotEmpty);
    let ObjectBag { id, .. } = bag;
    id.delete()
}

public fun length(bag: &ObjectBag): u64 { bag.size }

public fun is_empty(bag: &ObjectBag): bool { bag.size == 0 }

public fun contains<K: copy + drop + store>(bag: &ObjectBag, key: K): bool {
    dynamic_object_field::exists(&bag.id, key)
}

public fun contains_with_type<K: copy + drop + store, V: key + store>(bag: &ObjectBag, key: K): bool {
    dynamic_object_field::exists_with_type<K, V>(&bag.id, key)
}

public fun value_id<K: copy + drop + store>(bag: &ObjectBag, key: K): Option<ID> {
    dynamic_object_field::id(&bag.id, key)
}

#[syntax(index)]
public fun borrow<K: copy + drop + store, V: key + store>(bag: &ObjectBag, key: K): &V {
    dynamic_object_field::borrow(&bag.id, key)
}

#[syntax(index)]
public fun borrow_mut<K: copy + drop + store, V: key + store>(bag: &mut ObjectBag, key: K): &mut V {
    dynamic_object_field::borrow_mut(&mut bag.id, key)
}

public fun add<K: copy + drop + store, V: key + store>(bag: &mut ObjectBag, key: K, value: V) {
    bag.size = bag.size + 1;
    dynamic_object_field::add(&mut bag.id, key, value)
}

public fun remove<K: copy + drop + store, V: key + store>(bag: &mut ObjectBag, key: K): V {
    // The field goes first, so that an empty bag reports a missing key and not an underflow.
    let removed = dynamic_object_field::remove(&mut bag.id, key);
    bag.size = bag.size - 1;
    removed
}
