/// Gives objects their owner: an address, a party, everyone (shared) or no one (frozen).
///
/// The bytecode verifier only lets the module that defines `T` call the plain functions. Their
/// `public_` twins are open to all, for types with `store`.
module sui::transfer;

use sui::party::Party;

// The natives raise codes 0 to 5.

/// Only an object created in the same transaction can become shared.
#[allow(unused_const)]
const ESharedNonNewObject: u64 = 0;
#[allow(unused_const)]
const EBCSSerializationFailure: u64 = 1;
#[allow(unused_const)]
const EReceivingObjectTypeMismatch: u64 = 2;
/// The parent does not own the object at that version.
#[allow(unused_const)]
const EUnableToReceiveObject: u64 = 3;
#[allow(unused_const)]
const ESharedObjectOperationNotSupported: u64 = 4;
#[allow(unused_const)]
const ENotSupported: u64 = 5;
#[error(code = 6)]
const EInvalidPartyPermissions: vector<u8> = b"Party transfer is currently limited to one party.";

/// A transaction's claim on an object that was sent to another object's address.
public struct Receiving<phantom T: key> has drop {
    id: ID,
    version: u64,
}

public fun transfer<T: key>(obj: T, recipient: address) { transfer_impl(obj, recipient) }

public fun public_transfer<T: key + store>(obj: T, recipient: address) {
    transfer_impl(obj, recipient)
}

public fun party_transfer<T: key>(obj: T, party: Party) { send_to_party!(obj, party) }

public fun public_party_transfer<T: key + store>(obj: T, party: Party) { send_to_party!(obj, party) }

public fun freeze_object<T: key>(obj: T) { freeze_object_impl(obj) }

public fun public_freeze_object<T: key + store>(obj: T) { freeze_object_impl(obj) }

public fun share_object<T: key>(obj: T) { share_object_impl(obj) }

public fun public_share_object<T: key + store>(obj: T) { share_object_impl(obj) }

/// Takes an object out of `parent`'s address. The mutable reference is the proof of authority.
public fun receive<T: key>(parent: &mut UID, to_receive: Receiving<T>): T {
    receive_impl(parent.to_address(), to_receive.id, to_receive.version)
}

public fun public_receive<T: key + store>(parent: &mut UID, to_receive: Receiving<T>): T {
    receive_impl(parent.to_address(), to_receive.id, to_receive.version)
}

public fun receiving_object_id<T: key>(receiving: &Receiving<T>): ID { receiving.id }

macro fun send_to_party<$T: key>($obj: $T, $party: Party) {
    let party = $party;
    assert!(party.is_single_owner(), EInvalidPartyPermissions);
    let (default_permissions, members, permissions) = party.into_native();
    party_transfer_impl($obj, default_permissions, members, permissions)
}

public(package) native fun transfer_impl<T: key>(obj: T, recipient: address);
public(package) native fun freeze_object_impl<T: key>(obj: T);
public(package) native fun share_object_impl<T: key>(obj: T);
public(package) native fun party_transfer_impl<T: key>(
    obj: T,
    default_permissions: u64,
    addresses: vector<address>,
    permissions: vector<u64>,
);
native fun receive_impl<T: key>(parent: address, to_receive: ID, version: u64): T;

#[test_only]
public(package) fun make_receiver<T: key>(id: ID, version: u64): Receiving<T> {
    Receiving { id, version }
}
