/// Objects whose address follows from a parent and a key, so that clients can compute it.
///
/// The parent only records the claim. It does not own the object.
module sui::derived_object;

use sui::dynamic_field;

#[error(code = 0)]
const EObjectAlreadyExists: vector<u8> = b"Derived object is already claimed.";

/// Names the parent's dynamic field that records a claim.
public struct Claimed(ID) has copy, drop, store;

/// Keeps derived addresses apart from those of dynamic fields with the same key.
public struct DerivedObjectKey<K: copy + drop + store>(K) has copy, drop, store;

public enum ClaimedStatus has store {
    Reserved,
}

/// Works once for each key, even if the object is deleted later.
public fun claim<K: copy + drop + store>(parent: &mut UID, key: K): UID {
    let record = claim_record(parent, key);
    if (dynamic_field::exists(parent, record)) abort EObjectAlreadyExists;
    dynamic_field::add(parent, record, ClaimedStatus::Reserved);
    object::new_uid_from_hash(record.0.to_address())
}

/// Whether the key has ever been claimed.
public fun exists<K: copy + drop + store>(parent: &UID, key: K): bool {
    dynamic_field::exists(parent, claim_record(parent, key))
}

public fun derive_address<K: copy + drop + store>(parent: ID, key: K): address {
    dynamic_field::hash_type_and_key(parent.to_address(), DerivedObjectKey(key))
}

fun claim_record<K: copy + drop + store>(parent: &UID, key: K): Claimed {
    Claimed(derive_address(parent.to_inner(), key).to_id())
}
