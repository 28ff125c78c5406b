/// A `Balance` as an object, with the capabilities that govern its currency.
///
/// New currencies belong in `sui::coin_registry`. The constructors here are the legacy way.
module sui::coin;

use std::ascii;
use std::string::String;
use std::type_name;
use sui::balance::{Self, Balance, Supply};
use sui::deny_list::DenyList;
use sui::funds_accumulator::Withdrawal;
use sui::url::{Self, Url};

public use fun sui::pay::divide_and_keep as Coin.divide_and_keep;
public use fun sui::pay::join_vec as Coin.join_vec;
public use fun sui::pay::split_and_transfer as Coin.split_and_transfer;
public use fun sui::pay::split_vec as Coin.split_vec;
public use fun treasury_into_supply as TreasuryCap.into_supply;

/// The witness is not a one-time witness.
const EBadWitness: u64 = 0;
/// A coin cannot be divided into zero parts.
const EInvalidArg: u64 = 1;
/// A coin cannot be divided into more parts than it has units.
const ENotEnough: u64 = 2;
const EGlobalPauseNotAllowed: u64 = 3;

/// The deny list's index for coins.
const COINS: u64 = 0;

public struct Coin<phantom T> has key, store {
    id: UID,
    balance: Balance<T>,
}

/// The right to mint and burn.
public struct TreasuryCap<phantom T> has key, store {
    id: UID,
    total_supply: Supply<T>,
}

public struct CoinMetadata<phantom T> has key, store {
    id: UID,
    decimals: u8,
    name: String,
    symbol: ascii::String,
    description: String,
    icon_url: Option<Url>,
}

/// Frozen proof that a legacy currency is regulated.
public struct RegulatedCoinMetadata<phantom T> has key {
    id: UID,
    coin_metadata_object: ID,
    deny_cap_object: ID,
}

/// The right to deny addresses, and perhaps to pause the coin for all.
public struct DenyCapV2<phantom T> has key, store {
    id: UID,
    allow_global_pause: bool,
}

/// The right to deny addresses in version 1 of the deny list.
public struct DenyCap<phantom T> has key, store {
    id: UID,
}

/// Never emitted, but a published type cannot be withdrawn.
#[allow(unused_field)]
public struct CurrencyCreated<phantom T> has copy, drop {
    decimals: u8,
}

// Coins

public fun zero<T>(ctx: &mut TxContext): Coin<T> { wrap!(balance::zero(), ctx) }

public fun from_balance<T>(balance: Balance<T>, ctx: &mut TxContext): Coin<T> { wrap!(balance, ctx) }

public fun into_balance<T>(coin: Coin<T>): Balance<T> { unwrap!(coin) }

public fun destroy_zero<T>(c: Coin<T>) { unwrap!(c).destroy_zero() }

public fun value<T>(self: &Coin<T>): u64 { self.balance.value() }

public fun balance<T>(coin: &Coin<T>): &Balance<T> { &coin.balance }

public fun balance_mut<T>(coin: &mut Coin<T>): &mut Balance<T> { &mut coin.balance }

public fun take<T>(balance: &mut Balance<T>, value: u64, ctx: &mut TxContext): Coin<T> {
    wrap!(balance.split(value), ctx)
}

public fun put<T>(balance: &mut Balance<T>, coin: Coin<T>) { balance.join(unwrap!(coin)); }

public fun split<T>(self: &mut Coin<T>, split_amount: u64, ctx: &mut TxContext): Coin<T> {
    wrap!(self.balance.split(split_amount), ctx)
}

#[allow(lint(public_entry))]
public entry fun join<T>(self: &mut Coin<T>, c: Coin<T>) { self.balance.join(unwrap!(c)); }

/// Splits off `n - 1` equal coins. `self` is the last part and keeps the remainder.
public fun divide_into_n<T>(self: &mut Coin<T>, n: u64, ctx: &mut TxContext): vector<Coin<T>> {
    assert!(n != 0, EInvalidArg);
    let share = self.value() / n;
    assert!(share != 0, ENotEnough);
    let mut parts = vector[];
    while (parts.length() + 1 < n) parts.push_back(self.split(share, ctx));
    parts
}

/// Deletes the coin and credits the recipient's address balance.
public fun send_funds<T>(coin: Coin<T>, recipient: address) { unwrap!(coin).send_funds(recipient) }

public fun redeem_funds<T>(withdrawal: Withdrawal<Balance<T>>, ctx: &mut TxContext): Coin<T> {
    wrap!(balance::redeem_funds(withdrawal), ctx)
}

// Supply

public fun mint<T>(cap: &mut TreasuryCap<T>, value: u64, ctx: &mut TxContext): Coin<T> {
    wrap!(cap.total_supply.increase_supply(value), ctx)
}

public fun mint_balance<T>(cap: &mut TreasuryCap<T>, value: u64): Balance<T> {
    cap.total_supply.increase_supply(value)
}

#[allow(lint(public_entry))]
public entry fun mint_and_transfer<T>(
    c: &mut TreasuryCap<T>,
    amount: u64,
    recipient: address,
    ctx: &mut TxContext,
) {
    transfer::transfer(c.mint(amount, ctx), recipient)
}

/// Returns the amount burnt.
#[allow(lint(public_entry))]
public entry fun burn<T>(cap: &mut TreasuryCap<T>, c: Coin<T>): u64 {
    cap.total_supply.decrease_supply(unwrap!(c))
}

public fun total_supply<T>(cap: &TreasuryCap<T>): u64 { cap.total_supply.value() }

public fun supply_immut<T>(treasury: &TreasuryCap<T>): &Supply<T> { &treasury.total_supply }

#[allow(unused_mut_parameter)]
public fun supply<T>(treasury: &mut TreasuryCap<T>): &Supply<T> { &treasury.total_supply }

public fun supply_mut<T>(treasury: &mut TreasuryCap<T>): &mut Supply<T> { &mut treasury.total_supply }

/// Deletes the capability for good.
public fun treasury_into_supply<T>(treasury: TreasuryCap<T>): Supply<T> {
    let TreasuryCap { id, total_supply: supply } = treasury;
    id.delete();
    supply
}

// Legacy currencies. Fresh IDs go to the treasury cap, the metadata, the deny cap and the frozen
// proof, in that order.

#[deprecated(note = b"Use `coin_registry::new_currency_with_otw`.")]
public fun create_currency<T: drop>(
    witness: T,
    decimals: u8,
    symbol: vector<u8>,
    name: vector<u8>,
    description: vector<u8>,
    icon_url: Option<Url>,
    ctx: &mut TxContext,
): (TreasuryCap<T>, CoinMetadata<T>) {
    assert!(sui::types::is_one_time_witness(&witness), EBadWitness);
    let (name, symbol, description) = (name.to_string(), symbol.to_ascii_string(), description.to_string());
    let treasury = new_treasury_cap(ctx);
    (treasury, CoinMetadata { id: object::new(ctx), decimals, name, symbol, description, icon_url })
}

#[allow(deprecated_usage), deprecated(note = b"Use `coin_registry::make_regulated`.")]
public fun create_regulated_currency_v2<T: drop>(
    witness: T,
    decimals: u8,
    symbol: vector<u8>,
    name: vector<u8>,
    description: vector<u8>,
    icon_url: Option<Url>,
    allow_global_pause: bool,
    ctx: &mut TxContext,
): (TreasuryCap<T>, DenyCapV2<T>, CoinMetadata<T>) {
    let (treasury, metadata) = create_currency(witness, decimals, symbol, name, description, icon_url, ctx);
    let cap = new_deny_cap_v2(allow_global_pause, ctx);
    metadata.publish_regulation(&cap.id, ctx);
    (treasury, cap, metadata)
}

#[allow(deprecated_usage), deprecated(note = b"Use `coin_registry::make_regulated`.")]
public fun create_regulated_currency<T: drop>(
    witness: T,
    decimals: u8,
    symbol: vector<u8>,
    name: vector<u8>,
    description: vector<u8>,
    icon_url: Option<Url>,
    ctx: &mut TxContext,
): (TreasuryCap<T>, DenyCap<T>, CoinMetadata<T>) {
    let (treasury, metadata) = create_currency(witness, decimals, symbol, name, description, icon_url, ctx);
    let cap = DenyCap { id: object::new(ctx) };
    metadata.publish_regulation(&cap.id, ctx);
    (treasury, cap, metadata)
}

public fun get_decimals<T>(metadata: &CoinMetadata<T>): u8 { metadata.decimals }

public fun get_name<T>(metadata: &CoinMetadata<T>): String { metadata.name }

public fun get_symbol<T>(metadata: &CoinMetadata<T>): ascii::String { metadata.symbol }

public fun get_description<T>(metadata: &CoinMetadata<T>): String { metadata.description }

public fun get_icon_url<T>(metadata: &CoinMetadata<T>): Option<Url> { metadata.icon_url }

#[allow(lint(public_entry))]
public entry fun update_name<T>(_: &TreasuryCap<T>, metadata: &mut CoinMetadata<T>, name: String) {
    metadata.name = name
}

#[allow(lint(public_entry))]
public entry fun update_symbol<T>(_: &TreasuryCap<T>, metadata: &mut CoinMetadata<T>, symbol: ascii::String) {
    metadata.symbol = symbol
}

#[allow(lint(public_entry))]
public entry fun update_description<T>(
    _: &TreasuryCap<T>,
    metadata: &mut CoinMetadata<T>,
    description: String,
) {
    metadata.description = description
}

#[allow(lint(public_entry))]
public entry fun update_icon_url<T>(_: &TreasuryCap<T>, metadata: &mut CoinMetadata<T>, url: ascii::String) {
    metadata.icon_url = icon(url)
}

// Deny list, version 2. A change decides at once who may spend the coin, and from the next epoch who
// may receive it. So the `next_epoch` functions answer for spending, `current_epoch` for receiving.

public fun deny_list_v2_add<T>(
    deny_list: &mut DenyList,
    _deny_cap: &mut DenyCapV2<T>,
    addr: address,
    ctx: &mut TxContext,
) {
    deny_list.v2_add(COINS, list_key<T>(), addr, ctx)
}

public fun deny_list_v2_remove<T>(
    deny_list: &mut DenyList,
    _deny_cap: &mut DenyCapV2<T>,
    addr: address,
    ctx: &mut TxContext,
) {
    deny_list.v2_remove(COINS, list_key<T>(), addr, ctx)
}

public fun deny_list_v2_contains_current_epoch<T>(
    deny_list: &DenyList,
    addr: address,
    ctx: &TxContext,
): bool {
    deny_list.v2_contains_current_epoch(COINS, list_key<T>(), addr, ctx)
}

public fun deny_list_v2_contains_next_epoch<T>(deny_list: &DenyList, addr: address): bool {
    deny_list.v2_contains_next_epoch(COINS, list_key<T>(), addr)
}

#[allow(unused_mut_parameter)]
public fun deny_list_v2_enable_global_pause<T>(
    deny_list: &mut DenyList,
    deny_cap: &mut DenyCapV2<T>,
    ctx: &mut TxContext,
) {
    assert!(deny_cap.allow_global_pause, EGlobalPauseNotAllowed);
    deny_list.v2_enable_global_pause(COINS, list_key<T>(), ctx)
}

#[allow(unused_mut_parameter)]
public fun deny_list_v2_disable_global_pause<T>(
    deny_list: &mut DenyList,
    deny_cap: &mut DenyCapV2<T>,
    ctx: &mut TxContext,
) {
    assert!(deny_cap.allow_global_pause, EGlobalPauseNotAllowed);
    deny_list.v2_disable_global_pause(COINS, list_key<T>(), ctx)
}

public fun deny_list_v2_is_global_pause_enabled_current_epoch<T>(
    deny_list: &DenyList,
    ctx: &TxContext,
): bool {
    deny_list.v2_is_global_pause_enabled_current_epoch(COINS, list_key<T>(), ctx)
}

public fun deny_list_v2_is_global_pause_enabled_next_epoch<T>(deny_list: &DenyList): bool {
    deny_list.v2_is_global_pause_enabled_next_epoch(COINS, list_key<T>())
}

// Deny list, version 1

/// Exchanges the capability and carries the denied addresses over.
public fun migrate_regulated_currency_to_v2<T>(
    deny_list: &mut DenyList,
    cap: DenyCap<T>,
    allow_global_pause: bool,
    ctx: &mut TxContext,
): DenyCapV2<T> {
    deny_list.migrate_v1_to_v2(COINS, list_key<T>(), ctx);
    let DenyCap { id: retired } = cap;
    retired.delete();
    new_deny_cap_v2(allow_global_pause, ctx)
}

#[deprecated(note = b"Call `migrate_regulated_currency_to_v2`, then use `deny_list_v2_add`.")]
public fun deny_list_add<T>(
    deny_list: &mut DenyList,
    _deny_cap: &mut DenyCap<T>,
    addr: address,
    _ctx: &mut TxContext,
) {
    deny_list.v1_add(COINS, list_key<T>(), addr)
}

#[deprecated(note = b"Call `migrate_regulated_currency_to_v2`, then use `deny_list_v2_remove`.")]
public fun deny_list_remove<T>(
    deny_list: &mut DenyList,
    _deny_cap: &mut DenyCap<T>,
    addr: address,
    _ctx: &mut TxContext,
) {
    deny_list.v1_remove(COINS, list_key<T>(), addr)
}

#[deprecated(note = b"Call `migrate_regulated_currency_to_v2`, then use `deny_list_v2_contains_next_epoch`.")]
public fun deny_list_contains<T>(deny_list: &DenyList, addr: address): bool {
    deny_list.v1_contains(COINS, list_key<T>(), addr)
}

// For `sui::coin_registry`

public(package) fun new_treasury_cap<T>(ctx: &mut TxContext): TreasuryCap<T> {
    TreasuryCap { id: object::new(ctx), total_supply: balance::create_supply_internal() }
}

public(package) fun new_deny_cap_v2<T>(allow_global_pause: bool, ctx: &mut TxContext): DenyCapV2<T> {
    DenyCapV2 { id: object::new(ctx), allow_global_pause }
}

public(package) fun allow_global_pause<T>(cap: &DenyCapV2<T>): bool { cap.allow_global_pause }

public(package) fun deny_cap_id<T>(proof: &RegulatedCoinMetadata<T>): ID { proof.deny_cap_object }

/// Even an empty `icon_url` becomes some URL.
public(package) fun new_coin_metadata<T>(
    decimals: u8,
    name: String,
    symbol: ascii::String,
    description: String,
    icon_url: ascii::String,
    ctx: &mut TxContext,
): CoinMetadata<T> {
    CoinMetadata { id: object::new(ctx), decimals, name, symbol, description, icon_url: icon(icon_url) }
}

public(package) fun update_coin_metadata<T>(
    metadata: &mut CoinMetadata<T>,
    name: String,
    symbol: ascii::String,
    description: String,
    icon_url: ascii::String,
) {
    metadata.icon_url = icon(icon_url);
    metadata.description = description;
    metadata.symbol = symbol;
    metadata.name = name;
}

public(package) fun destroy_metadata<T>(metadata: CoinMetadata<T>) {
    let CoinMetadata { id, .. } = metadata;
    id.delete()
}

fun icon(location: ascii::String): Option<Url> { option::some(url::new_unsafe(location)) }

/// By original ID, so that an upgrade of the coin's package keeps its list.
fun list_key<T>(): vector<u8> { type_name::with_original_ids<T>().into_string().into_bytes() }

fun publish_regulation<T>(metadata: &CoinMetadata<T>, deny_cap: &UID, ctx: &mut TxContext) {
    let (coin_metadata_object, deny_cap_object) = (metadata.id.to_inner(), deny_cap.to_inner());
    let id = object::new(ctx);
    transfer::freeze_object(RegulatedCoinMetadata<T> { id, coin_metadata_object, deny_cap_object })
}

// Macros, because nearly every transaction runs through them and calls cost gas.

macro fun wrap<$T>($balance: Balance<$T>, $ctx: &mut TxContext): Coin<$T> {
    Coin { id: object::new($ctx), balance: $balance }
}

macro fun unwrap<$T>($coin: Coin<$T>): Balance<$T> {
    let Coin { id, balance: funds } = $coin;
    id.delete();
    funds
}

#[test_only]
public fun mint_for_testing<T>(value: u64, ctx: &mut TxContext): Coin<T> {
    wrap!(balance::create_for_testing(value), ctx)
}

#[test_only]
public fun burn_for_testing<T>(coin: Coin<T>): u64 { unwrap!(coin).destroy_for_testing() }

#[test_only]
public fun create_treasury_cap_for_testing<T>(ctx: &mut TxContext): TreasuryCap<T> {
    new_treasury_cap(ctx)
}
