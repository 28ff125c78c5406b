/// The shared object at `0x403` that records which addresses may not use which regulated coins.
/// The node enforces it; this module only keeps the records.
///
/// A list is named by an index for the kind of asset (0 for coins) and a key (the coin's type name).
/// Version 1 keeps the lists in tables. Version 2 gives each list a `Config`, whose next-epoch value
/// governs spending and whose current-epoch value governs receiving.
module sui::deny_list;

use sui::bag::{Self, Bag};
use sui::config::{Self, Config};
use sui::dynamic_object_field;
use sui::table::{Self, Table};
use sui::vec_set::{Self, VecSet};

const ENotSystemAddress: u64 = 0;
const ENotDenied: u64 = 1;
/// Version 1 cannot list a system address. Sui gives this the same code as `ENotDenied`.
const EInvalidAddress: u64 = 1;

const COINS: u64 = 0;

public struct DenyList has key {
    id: UID,
    /// Version 1: a `PerTypeList` for each index.
    lists: Bag,
}

public struct PerTypeList has key, store {
    id: UID,
    /// How many lists name each address, so that most look-ups end here.
    denied_count: Table<address, u64>,
    denied_addresses: Table<vector<u8>, VecSet<address>>,
}

public struct ConfigWriteCap() has drop;

/// Names the dynamic object field that holds one list's `Config`.
public struct ConfigKey has copy, drop, store {
    per_type_index: u64,
    per_type_key: vector<u8>,
}

/// Names the setting that denies one address.
public struct AddressKey(address) has copy, drop, store;

/// Names the setting that denies every address.
public struct GlobalPauseKey() has copy, drop, store;

/// Emitted on the first write to a version 2 list.
public struct PerTypeConfigCreated has copy, drop, store {
    key: ConfigKey,
    config_id: ID,
}

/// Called by the node at genesis.
#[allow(unused_function)]
fun create(ctx: &mut TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    transfer::share_object(DenyList { id: object::sui_deny_list_object_id(), lists: v1_lists(ctx) })
}

// Version 2

public(package) fun v2_add(
    self: &mut DenyList,
    index: u64,
    key: vector<u8>,
    addr: address,
    ctx: &mut TxContext,
) {
    let list = self.open_config(index, key, ctx);
    self.raise(list, AddressKey(addr), ctx)
}

public(package) fun v2_remove(
    self: &mut DenyList,
    index: u64,
    key: vector<u8>,
    addr: address,
    ctx: &mut TxContext,
) {
    let list = self.open_config(index, key, ctx);
    self.lower(list, AddressKey(addr), ctx)
}

public(package) fun v2_contains_current_epoch(
    self: &DenyList,
    index: u64,
    key: vector<u8>,
    addr: address,
    ctx: &TxContext,
): bool {
    self.is_raised!(index, key, |list| config::read_setting(object::id(list), AddressKey(addr), ctx))
}

public(package) fun v2_contains_next_epoch(
    self: &DenyList,
    index: u64,
    key: vector<u8>,
    addr: address,
): bool {
    self.is_raised!(index, key, |list| list.read_setting_for_next_epoch(AddressKey(addr)))
}

public(package) fun v2_enable_global_pause(
    self: &mut DenyList,
    index: u64,
    key: vector<u8>,
    ctx: &mut TxContext,
) {
    let list = self.open_config(index, key, ctx);
    self.raise(list, GlobalPauseKey(), ctx)
}

public(package) fun v2_disable_global_pause(
    self: &mut DenyList,
    index: u64,
    key: vector<u8>,
    ctx: &mut TxContext,
) {
    let list = self.open_config(index, key, ctx);
    self.lower(list, GlobalPauseKey(), ctx)
}

public(package) fun v2_is_global_pause_enabled_current_epoch(
    self: &DenyList,
    index: u64,
    key: vector<u8>,
    ctx: &TxContext,
): bool {
    self.is_raised!(index, key, |list| config::read_setting(object::id(list), GlobalPauseKey(), ctx))
}

public(package) fun v2_is_global_pause_enabled_next_epoch(
    self: &DenyList,
    index: u64,
    key: vector<u8>,
): bool {
    self.is_raised!(index, key, |list| list.read_setting_for_next_epoch(GlobalPauseKey()))
}

/// Moves a list's addresses to version 2. Even an empty list gets its `Config`.
public(package) fun migrate_v1_to_v2(self: &mut DenyList, index: u64, key: vector<u8>, ctx: &mut TxContext) {
    let old: &mut PerTypeList = &mut self.lists[index];
    let mut denied = vec_set::empty();
    if (old.denied_addresses.contains(key)) denied = old.denied_addresses.remove(key);
    denied.keys().do_ref!(|addr| old.uncount(*addr));

    let list = self.open_config(index, key, ctx);
    denied.keys().do_ref!(|addr| self.raise(list, AddressKey(*addr), ctx))
}

/// Any write creates the list's `Config`, even one that removes nothing.
fun open_config(self: &mut DenyList, index: u64, key: vector<u8>, ctx: &mut TxContext): ConfigKey {
    let list = ConfigKey { per_type_index: index, per_type_key: key };
    if (!dynamic_object_field::exists(&self.id, list)) {
        let flags = config::new(&mut ConfigWriteCap(), ctx);
        sui::event::emit(PerTypeConfigCreated { key: list, config_id: object::id(&flags) });
        dynamic_object_field::internal_add(&mut self.id, list, flags);
    };
    list
}

/// A flag is either `true` or absent, so one that this epoch has set needs no second write.
fun raise<Flag: copy + drop + store>(self: &mut DenyList, list: ConfigKey, flag: Flag, ctx: &mut TxContext) {
    let flags = self.config_mut(list);
    if (flags.exists_with_type_for_next_epoch<_, _, bool>(flag, ctx)) return;
    flags.add_for_next_epoch(&mut ConfigWriteCap(), flag, true, ctx);
}

fun lower<Flag: copy + drop + store>(self: &mut DenyList, list: ConfigKey, flag: Flag, ctx: &mut TxContext) {
    self.config_mut(list).remove_for_next_epoch<_, _, bool>(&mut ConfigWriteCap(), flag, ctx);
}

fun config_mut(self: &mut DenyList, list: ConfigKey): &mut Config<ConfigWriteCap> {
    dynamic_object_field::internal_borrow_mut(&mut self.id, list)
}

macro fun is_raised(
    $self: &DenyList,
    $index: u64,
    $key: vector<u8>,
    $read: |&Config<ConfigWriteCap>| -> Option<bool>,
): bool {
    let (self, key) = ($self, ConfigKey { per_type_index: $index, per_type_key: $key });
    dynamic_object_field::exists(&self.id, key) &&
        $read(dynamic_object_field::internal_borrow(&self.id, key)).contains(&true)
}

// Version 1

public(package) fun v1_add(self: &mut DenyList, index: u64, key: vector<u8>, addr: address) {
    assert!(!is_reserved(addr), EInvalidAddress);
    let list: &mut PerTypeList = &mut self.lists[index];
    if (list.names(key, addr)) return;

    if (list.denied_addresses.contains(key)) list.denied_addresses[key].insert(addr)
    else list.denied_addresses.add(key, vec_set::singleton(addr));

    if (!list.denied_count.contains(addr)) return list.denied_count.add(addr, 1);
    let count = &mut list.denied_count[addr];
    *count = *count + 1;
}

public(package) fun v1_remove(self: &mut DenyList, index: u64, key: vector<u8>, addr: address) {
    assert!(!is_reserved(addr), EInvalidAddress);
    v1_per_type_list_remove(&mut self.lists[index], key, addr)
}

public(package) fun v1_contains(self: &DenyList, index: u64, key: vector<u8>, addr: address): bool {
    !is_reserved(addr) && names(&self.lists[index], key, addr)
}

/// Clients see this name in the abort. A list that was never written aborts in `dynamic_field`.
fun v1_per_type_list_remove(list: &mut PerTypeList, key: vector<u8>, addr: address) {
    assert!(list.denied_addresses[key].contains(&addr), ENotDenied);
    list.denied_addresses[key].remove(&addr);
    list.uncount(addr)
}

fun names(list: &PerTypeList, key: vector<u8>, addr: address): bool {
    list.denied_count.contains(addr) &&
        list.denied_addresses.contains(key) &&
        list.denied_addresses[key].contains(&addr)
}

fun uncount(list: &mut PerTypeList, addr: address) {
    let others = list.denied_count[addr] - 1;
    if (others > 0) *&mut list.denied_count[addr] = others else { list.denied_count.remove(addr); }
}

fun is_reserved(addr: address): bool { addr.to_u256() <= 0xf || addr == @0x403 || addr == @0xdee9 }

fun v1_lists(ctx: &mut TxContext): Bag {
    let mut lists = bag::new(ctx);
    let id = object::new(ctx);
    lists.add(COINS, PerTypeList { id, denied_count: table::new(ctx), denied_addresses: table::new(ctx) });
    lists
}

#[test_only]
public fun reserved_addresses(): vector<address> {
    let mut reserved = vector::tabulate!(16, |low| sui::address::from_u256(low as u256));
    reserved.append(vector[@0x403, @0xdee9]);
    reserved
}

/// Shares the deny list at `0x403`. The sender must be `0x0`.
#[test_only]
public fun create_for_testing(ctx: &mut TxContext) { create(ctx) }

#[test_only, deprecated(note = b"Renamed to `create_for_testing`.")]
public fun create_for_test(ctx: &mut TxContext) { create(ctx) }

/// A deny list with a fresh ID.
#[test_only]
public fun new_for_testing(ctx: &mut TxContext): DenyList {
    let lists = v1_lists(ctx);
    DenyList { id: object::new(ctx), lists }
}
