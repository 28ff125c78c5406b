/// The shared object at `0xacc`. Its dynamic fields hold the settled value of every accumulator:
/// one for each pair of a type and an address.
module sui::accumulator;

use sui::dynamic_field;

public use fun accumulator_u128_exists as AccumulatorRoot.u128_exists;
public use fun accumulator_u128_read as AccumulatorRoot.u128_read;
public use fun destroy_u128 as U128.destroy;
public use fun is_zero_u128 as U128.is_zero;
public use fun root_add_accumulator as AccumulatorRoot.add_accumulator;
public use fun root_borrow_accumulator as AccumulatorRoot.borrow_accumulator;
public use fun root_borrow_accumulator_mut as AccumulatorRoot.borrow_accumulator_mut;
public use fun root_has_accumulator as AccumulatorRoot.has_accumulator;
public use fun root_id as AccumulatorRoot.id;
public use fun root_id_mut as AccumulatorRoot.id_mut;
public use fun root_remove_accumulator as AccumulatorRoot.remove_accumulator;
public use fun update_u128 as U128.update;

const ENotSystemAddress: u64 = 0;

public struct AccumulatorRoot has key {
    id: UID,
}

public struct Key<phantom T> has copy, drop, store {
    address: address,
}

/// A sum of `u64` amounts, wide enough never to overflow.
public struct U128 has store {
    value: u128,
}

/// Called by the node at genesis.
#[allow(unused_function)]
fun create(ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    transfer::share_object(AccumulatorRoot { id: object::sui_accumulator_root_object_id() })
}

public(package) fun root_id(root: &AccumulatorRoot): &UID { &root.id }

public(package) fun root_id_mut(root: &mut AccumulatorRoot): &mut UID { &mut root.id }

public(package) fun accumulator_key<T>(address: address): Key<T> { Key { address } }

/// The ID that the accumulator's field has, or will have. It needs no access to the root.
public(package) fun accumulator_address<T>(address: address): address {
    dynamic_field::hash_type_and_key(object::sui_accumulator_root_address(), Key<T> { address })
}

public(package) fun root_has_accumulator<K, V: store>(root: &AccumulatorRoot, key: Key<K>): bool {
    dynamic_field::exists_with_type<_, V>(&root.id, key)
}

public(package) fun root_add_accumulator<K, V: store>(root: &mut AccumulatorRoot, key: Key<K>, value: V) {
    dynamic_field::add(&mut root.id, key, value)
}

public(package) fun root_borrow_accumulator<K, V: store>(root: &AccumulatorRoot, key: Key<K>): &V {
    dynamic_field::borrow(&root.id, key)
}

public(package) fun root_borrow_accumulator_mut<K, V: store>(
    root: &mut AccumulatorRoot,
    key: Key<K>,
): &mut V {
    dynamic_field::borrow_mut(&mut root.id, key)
}

public(package) fun root_remove_accumulator<K, V: store>(root: &mut AccumulatorRoot, key: Key<K>): V {
    dynamic_field::remove(&mut root.id, key)
}

public(package) fun accumulator_u128_exists<T>(root: &AccumulatorRoot, address: address): bool {
    dynamic_field::exists_with_type<Key<T>, U128>(&root.id, Key { address })
}

public(package) fun accumulator_u128_read<T>(root: &AccumulatorRoot, address: address): u128 {
    dynamic_field::borrow<Key<T>, U128>(&root.id, Key { address }).value
}

public(package) fun create_u128(value: u128): U128 { U128 { value } }

public(package) fun is_zero_u128(sum: &U128): bool { sum.value == 0 }

public(package) fun update_u128(sum: &mut U128, merge: u128, split: u128) {
    sum.value = sum.value + merge - split
}

public(package) fun destroy_u128(sum: U128) { let U128 { .. } = sum; }

public(package) native fun emit_deposit_event<T>(accumulator: address, recipient: address, amount: u64);

public(package) native fun emit_withdraw_event<T>(accumulator: address, owner: address, amount: u64);

/// Shares the root at `0xacc`. The sender must be `0x0`.
#[test_only]
public fun create_for_testing(ctx: &TxContext) { create(ctx) }
