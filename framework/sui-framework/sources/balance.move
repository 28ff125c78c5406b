/// Amounts of a currency `T`, and the `Supply` that they all come from.
module sui::balance;

use sui::accumulator::AccumulatorRoot;
use sui::funds_accumulator::{Self, Withdrawal};

public use fun sui::coin::from_balance as Balance.into_coin;
public use fun supply_value as Supply.value;

const ENonZero: u64 = 0;
/// The supply would leave the range of `u64`.
const EOverflow: u64 = 1;
const ENotEnough: u64 = 2;
const ENotSystemAddress: u64 = 3;
const ENotSUI: u64 = 4;

/// `sui::sui` depends on this module, so its type can only be recognised by name.
const SUI_NAME: vector<u8> =
    b"0000000000000000000000000000000000000000000000000000000000000002::sui::SUI";

public struct Supply<phantom T> has store {
    value: u64,
}

public struct Balance<phantom T> has store {
    value: u64,
}

public fun zero<T>(): Balance<T> { Balance { value: 0 } }

public fun value<T>(self: &Balance<T>): u64 { self.value }

/// Returns the new total.
public fun join<T>(self: &mut Balance<T>, balance: Balance<T>): u64 {
    let total = self.value + consume!(balance);
    self.value = total;
    total
}

public fun split<T>(self: &mut Balance<T>, value: u64): Balance<T> {
    let held = self.value;
    if (value > held) abort ENotEnough;
    self.value = held - value;
    Balance { value }
}

public fun withdraw_all<T>(self: &mut Balance<T>): Balance<T> {
    let everything = Balance { value: self.value };
    self.value = 0;
    everything
}

public fun destroy_zero<T>(balance: Balance<T>) { assert!(consume!(balance) == 0, ENonZero) }

/// Any value of `T` will do as the witness. Only `sui::coin` insists on a one-time witness.
public fun create_supply<T: drop>(_: T): Supply<T> { create_supply_internal() }

public fun supply_value<T>(supply: &Supply<T>): u64 { supply.value }

public fun increase_supply<T>(self: &mut Supply<T>, value: u64): Balance<T> {
    let issued = self.value;
    if (issued > std::u64::max_value!() - value) abort EOverflow;
    self.value = issued + value;
    Balance { value }
}

/// Returns the amount burnt.
public fun decrease_supply<T>(self: &mut Supply<T>, balance: Balance<T>): u64 {
    let burnt = consume!(balance);
    if (burnt > self.value) abort EOverflow;
    self.value = self.value - burnt;
    burnt
}

/// Credits the recipient's address balance, where no coin object is needed.
public fun send_funds<T>(balance: Balance<T>, recipient: address) {
    funds_accumulator::add_impl(balance, recipient)
}

/// Debits the withdrawal's whole limit from its owner's address balance.
public fun redeem_funds<T>(withdrawal: Withdrawal<Balance<T>>): Balance<T> {
    withdrawal.redeem(std::internal::permit())
}

/// A withdrawal from the address balance of an object. The funds are not checked here.
public fun withdraw_funds_from_object<T>(obj: &mut UID, value: u64): Withdrawal<Balance<T>> {
    funds_accumulator::withdraw_from_object(obj, value as u256)
}

/// The address balance as of the last settlement, capped at the largest `u64`.
public fun settled_funds_value<T>(root: &AccumulatorRoot, address: address): u64 {
    if (root.u128_exists<Balance<T>>(address)) {
        root.u128_read<Balance<T>>(address).try_as_u64().destroy_or!(std::u64::max_value!())
    } else 0
}

public(package) fun create_supply_internal<T>(): Supply<T> { Supply { value: 0 } }

public(package) fun destroy_supply<T>(self: Supply<T>): u64 {
    let Supply { value: issued } = self;
    issued
}

/// Called by the node at an epoch change, to turn the gas it collected back into SUI.
#[allow(unused_function)]
fun create_staking_rewards<T>(value: u64, ctx: &TxContext): Balance<T> {
    require_system_and_sui!<T>(ctx);
    Balance { value }
}

/// Called by the node at an epoch change, for the rebates that it has already paid out.
#[allow(unused_function)]
fun destroy_storage_rebates<T>(self: Balance<T>, ctx: &TxContext) {
    require_system_and_sui!<T>(ctx);
    consume!(self);
}

macro fun require_system_and_sui<$T>($ctx: &TxContext) {
    assert!(tx_context::sender($ctx) == @0x0, ENotSystemAddress);
    let name = std::type_name::with_defining_ids<$T>();
    assert!(*name.as_string().as_bytes() == SUI_NAME, ENotSUI);
}

macro fun consume<$T>($balance: Balance<$T>): u64 {
    let Balance { value: amount } = $balance;
    amount
}

#[test_only]
public fun create_for_testing<T>(value: u64): Balance<T> { Balance { value } }

#[test_only]
public fun destroy_for_testing<T>(self: Balance<T>): u64 { consume!(self) }

#[test_only]
public fun create_supply_for_testing<T>(): Supply<T> { create_supply_internal() }
