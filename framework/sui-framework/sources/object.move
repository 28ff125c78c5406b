/// The identity of objects.
module sui::object;

use std::bcs;

public use fun id_to_address as ID.to_address;
public use fun id_to_bytes as ID.to_bytes;
public use fun uid_as_inner as UID.as_inner;
public use fun uid_to_address as UID.to_address;
public use fun uid_to_bytes as UID.to_bytes;
public use fun uid_to_inner as UID.to_inner;

const ENotSystemAddress: u64 = 0;

/// Names an object. Anyone can make one, so it proves nothing.
public struct ID has copy, drop, store {
    bytes: address,
}

/// The first field of every object. No two are ever equal.
public struct UID has store {
    id: ID,
}

public fun new(ctx: &mut TxContext): UID { uid_at!(ctx.fresh_object_address()) }

/// Ends the object's life. Its dynamic fields stay in storage, out of reach.
public fun delete(id: UID) {
    let UID { id: inner } = id;
    delete_impl(inner.bytes)
}

public fun id<T: key>(obj: &T): ID { borrow_uid(obj).id }

public fun borrow_id<T: key>(obj: &T): &ID { &borrow_uid(obj).id }

public fun id_address<T: key>(obj: &T): address { borrow_uid(obj).id.bytes }

public fun id_bytes<T: key>(obj: &T): vector<u8> { bcs::to_bytes(borrow_uid(obj)) }

public fun id_from_address(bytes: address): ID { ID { bytes } }

/// Aborts in `sui::address` unless there are 32 bytes.
public fun id_from_bytes(bytes: vector<u8>): ID { ID { bytes: sui::address::from_bytes(bytes) } }

public fun id_to_address(id: &ID): address { id.bytes }

public fun id_to_bytes(id: &ID): vector<u8> { bcs::to_bytes(id) }

public fun uid_as_inner(uid: &UID): &ID { &uid.id }

public fun uid_to_inner(uid: &UID): ID { uid.id }

public fun uid_to_address(uid: &UID): address { uid.id.bytes }

public fun uid_to_bytes(uid: &UID): vector<u8> { bcs::to_bytes(uid) }

/// For an address derived by hashing. The caller makes sure that no live object has it.
public(package) fun new_uid_from_hash(bytes: address): UID {
    record_new_uid(bytes);
    uid_at!(bytes)
}

// The system's singletons, at their fixed addresses.

/// Called by the node at genesis.
#[allow(unused_function)]
fun sui_system_state(ctx: &TxContext): UID {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    uid_at!(@0x5)
}

public(package) fun clock(): UID { uid_at!(@0x6) }

public(package) fun authenticator_state(): UID { uid_at!(@0x7) }

public(package) fun randomness_state(): UID { uid_at!(@0x8) }

#[allow(unused_function)]
fun bridge(): UID { uid_at!(@0x9) }

public(package) fun address_alias_state(): UID { uid_at!(@0xa) }

public(package) fun sui_coin_registry_address(): address { @0xc }

public(package) fun sui_coin_registry_object_id(): UID { uid_at!(sui_coin_registry_address()) }

public(package) fun sui_display_registry_address(): address { @0xd }

public(package) fun sui_display_registry_object_id(): UID { uid_at!(sui_display_registry_address()) }

public(package) fun forwarding_address_registry(): UID { uid_at!(@0xfa) }

public(package) fun sui_deny_list_object_id(): UID { uid_at!(@0x403) }

public(package) fun sui_accumulator_root_address(): address { @0xacc }

public(package) fun sui_accumulator_root_object_id(): UID { uid_at!(sui_accumulator_root_address()) }

macro fun uid_at($address: address): UID { UID { id: ID { bytes: $address } } }

native fun borrow_uid<T: key>(obj: &T): &UID;
native fun delete_impl(id: address);
native fun record_new_uid(id: address);

#[test_only]
public fun last_created(ctx: &TxContext): ID { ID { bytes: ctx.last_created_object_id() } }
