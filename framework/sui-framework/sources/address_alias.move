/// Lets an address name the addresses whose signatures count as its own.
module sui::address_alias;

use sui::derived_object;
use sui::party;
use sui::vec_set::{Self, VecSet};

// Clients show these texts, so they are Sui's.
#[error(code = 0)]
const ENotSystemAddress: vector<u8> = b"Only the system can create the alias state object.";
#[error(code = 1)]
const ENoSuchAlias: vector<u8> = b"Given alias does not exist.";
#[error(code = 2)]
const EAliasAlreadyExists: vector<u8> = b"Alias already exists.";
#[error(code = 3)]
const ECannotRemoveLastAlias: vector<u8> = b"Cannot remove the last alias.";
#[error(code = 4)]
const ETooManyAliases: vector<u8> = b"The number of aliases exceeds the maximum allowed.";

const MOST_ALIASES: u64 = 8;

/// The shared object from which the ID of each `AddressAliases` is derived.
public struct AddressAliasState has key {
    id: UID,
    version: u64,
}

public struct AddressAliases has key {
    id: UID,
    aliases: VecSet<address>,
}

public struct AliasKey(address) has copy, drop, store;

/// The sender starts as its own only alias.
entry fun enable(state: &mut AddressAliasState, ctx: &TxContext) {
    let owner = ctx.sender();
    assert!(!derived_object::exists(&state.id, AliasKey(owner)), EAliasAlreadyExists);
    let id = derived_object::claim(&mut state.id, AliasKey(owner));
    let signers = AddressAliases { id, aliases: vec_set::singleton(owner) };
    transfer::party_transfer(signers, party::single_owner(owner))
}

entry fun add(signers: &mut AddressAliases, alias: address) {
    let aliases = &mut signers.aliases;
    assert!(!aliases.contains(&alias), EAliasAlreadyExists);
    assert!(aliases.length() < MOST_ALIASES, ETooManyAliases);
    aliases.insert(alias)
}

entry fun remove(signers: &mut AddressAliases, alias: address) {
    let aliases = &mut signers.aliases;
    assert!(aliases.contains(&alias), ENoSuchAlias);
    aliases.remove(&alias);
    assert!(!aliases.is_empty(), ECannotRemoveLastAlias)
}

entry fun replace_all(signers: &mut AddressAliases, aliases: vector<address>) {
    signers.aliases = vec_set::from_keys(aliases);
    assert!(!aliases.is_empty(), ECannotRemoveLastAlias);
    assert!(aliases.length() <= MOST_ALIASES, ETooManyAliases)
}

/// Called by the node.
#[allow(unused_function)]
fun create(ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    transfer::share_object(AddressAliasState { id: object::address_alias_state(), version: 0 })
}

#[test_only]
public fun create_for_testing(ctx: &TxContext) { create(ctx) }
