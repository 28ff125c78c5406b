/// Deposits to and withdrawals from address balances. The node sums them up and settles the net.
module sui::funds_accumulator;

use std::internal::Permit;
use sui::accumulator::accumulator_address;

public use fun withdrawal_join as Withdrawal.join;
public use fun withdrawal_limit as Withdrawal.limit;
public use fun withdrawal_owner as Withdrawal.owner;
public use fun withdrawal_split as Withdrawal.split;

/// A limit passes the largest `u256`, or, in the natives, an amount does not fit its type.
const EOverflow: u64 = 0;
#[error(code = 1)]
const EInvalidSubLimit: vector<u8> = b"Sub-limit exceeds current withdrawal limit";
#[error(code = 2)]
const EOwnerMismatch: vector<u8> = b"Withdrawal owners do not match";
#[error(code = 3)]
const EObjectFundsWithdrawNotEnabled: vector<u8> = b"Object funds withdraw is not enabled";
/// Raised by the natives.
#[allow(unused_const)]
const EAccumulatorTypeTooLarge: u64 = 4;

/// The right to take `limit` from `owner`'s address balance. Dropping it takes nothing.
public struct Withdrawal<phantom T: store> has drop {
    owner: address,
    limit: u256,
}

public fun withdrawal_owner<T: store>(withdrawal: &Withdrawal<T>): address { withdrawal.owner }

public fun withdrawal_limit<T: store>(withdrawal: &Withdrawal<T>): u256 { withdrawal.limit }

public fun withdrawal_split<T: store>(withdrawal: &mut Withdrawal<T>, sub_limit: u256): Withdrawal<T> {
    withdrawal.limit = withdrawal.limit.checked_sub(sub_limit).destroy_or!(abort EInvalidSubLimit);
    create_withdrawal(withdrawal.owner, sub_limit)
}

public fun withdrawal_join<T: store>(withdrawal: &mut Withdrawal<T>, other: Withdrawal<T>) {
    assert!(other.owner == withdrawal.owner, EOwnerMismatch);
    withdrawal.limit = withdrawal.limit.checked_add(other.limit).destroy_or!(abort EOverflow);
}

public(package) fun create_withdrawal<T: store>(owner: address, limit: u256): Withdrawal<T> {
    Withdrawal { owner, limit }
}

/// The mutable reference is the proof of authority.
#[allow(unused_mut_parameter)]
public(package) fun withdraw_from_object<T: store>(obj: &mut UID, limit: u256): Withdrawal<T> {
    let is_enabled = sui::protocol_config::is_feature_enabled(b"enable_object_funds_withdraw");
    assert!(is_enabled, EObjectFundsWithdrawNotEnabled);
    create_withdrawal(obj.to_address(), limit)
}

public(package) fun redeem<T: store>(withdrawal: Withdrawal<T>, _: Permit<T>): T {
    let owner = withdrawal.owner;
    withdraw_from_accumulator_address(accumulator_address<T>(owner), owner, withdrawal.limit)
}

public(package) fun add_impl<T: store>(value: T, recipient: address) {
    add_to_accumulator_address(accumulator_address<T>(recipient), recipient, value)
}

native fun add_to_accumulator_address<T: store>(accumulator: address, recipient: address, value: T);

native fun withdraw_from_accumulator_address<T: store>(
    accumulator: address,
    owner: address,
    value: u256,
): T;
