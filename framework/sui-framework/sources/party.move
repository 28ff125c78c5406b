/// Who may use a party object, and how. So far a party has exactly one member, who may do anything.
module sui::party;

use sui::vec_map::{Self, VecMap};

const NOTHING: u64 = 0;
/// One bit each to read, write, delete and transfer.
const EVERYTHING: u64 = 0xf;

public struct Party has copy, drop {
    /// For senders who are not members.
    default: Permissions,
    members: VecMap<address, Permissions>,
}

public struct Permissions(u64) has copy, drop;

public fun single_owner(owner: address): Party {
    Party {
        default: Permissions(NOTHING),
        members: vec_map::from_keys_values(vector[owner], vector[Permissions(EVERYTHING)]),
    }
}

/// `transfer::party_transfer` as a method of the party.
public macro fun transfer<$T: key>($self: Party, $obj: $T) {
    let party = $self;
    sui::transfer::party_transfer<$T>($obj, party)
}

/// `transfer::public_party_transfer` as a method of the party.
public macro fun public_transfer<$T: key + store>($self: Party, $obj: $T) {
    let party = $self;
    sui::transfer::public_party_transfer<$T>($obj, party)
}

public(package) fun is_single_owner(party: &Party): bool {
    let (default, _, permissions) = (*party).into_native();
    default == NOTHING && permissions == vector[EVERYTHING]
}

/// The default permissions, the members, and each member's permissions.
public(package) fun into_native(party: Party): (u64, vector<address>, vector<u64>) {
    let (members, permissions) = party.members.into_keys_values();
    (party.default.0, members, permissions.map_ref!(|bits| bits.0))
}
