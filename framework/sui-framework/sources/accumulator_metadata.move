/// Counts the accumulator root's fields, so that the storage fund can account for them.
module sui::accumulator_metadata;

use sui::accumulator::AccumulatorRoot;
use sui::bag::Bag;
use sui::dynamic_field;

/// More fields were destroyed than ever existed.
const EInvariantViolation: u64 = 0;

/// Names the root's dynamic field that holds the count.
public struct AccumulatorObjectCountKey() has copy, drop, store;

// Nothing makes the next four any more, but a published type cannot be withdrawn.

#[allow(unused_field)]
public struct OwnerKey has copy, drop, store {
    owner: address,
}

#[allow(unused_field)]
public struct Owner has store {
    balances: Bag,
    owner: address,
}

public struct MetadataKey<phantom T>() has copy, drop, store;

#[allow(unused_field)]
public struct Metadata<phantom T> has store {
    fields: Bag,
}

/// Called by the node after a settlement.
#[allow(unused_function)]
fun record_accumulator_object_changes(
    root: &mut AccumulatorRoot,
    objects_created: u64,
    objects_destroyed: u64,
) {
    let count = dynamic_field::borrow_mut_or_add!(root.id_mut(), AccumulatorObjectCountKey(), 0u64);
    let remaining = (*count + objects_created).checked_sub(objects_destroyed);
    *count = remaining.destroy_or!(abort EInvariantViolation);
}

#[allow(unused_function)]
fun get_accumulator_object_count(root: &AccumulatorRoot): u64 {
    dynamic_field::get_fold!<_, u64, u64>(root.id(), AccumulatorObjectCountKey(), 0, |count| *count)
}

#[test_only]
public(package) fun record_for_testing(root: &mut AccumulatorRoot, created: u64, destroyed: u64): u64 {
    record_accumulator_object_changes(root, created, destroyed);
    get_accumulator_object_count(root)
}
