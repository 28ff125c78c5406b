/// Text outside ASCII must not shift a place: é, ✓, 🔒.
module app::vault;

const LIMIT: u64 = 3;
const EEmpty: u64 = 3;
const ETooMuch: u64 = 3;
const ELocked: u64 = 4;
#[error]
const EClosed: vector<u8> = b"The vault is closed";

public struct Pot(u64) has copy, drop;

public fun withdraw(balance: u64, amount: u64): u64 {
    assert!(balance > 0 && amount < LIMIT, EEmpty);
    assert!(amount <= balance, ETooMuch);
    balance - amount
}

fun require(holds: bool, code: u64) { assert!(holds, code) }

public fun refuse() { require(false, ELocked) }

public fun fail_above(code: u64) { abort code + 1 }

public fun close() { abort EClosed }

public fun pot(holders: u64): Pot { Pot(holders) }

public fun holders(pot: Pot): u64 { pot.0 }

public macro fun share($amount: u64, $holders: u64): u64 { $amount / $holders }

public macro fun split($pot: Pot): u64 { 100 / holders($pot) }

public fun nothing() {}

public fun spin(turns: u64) { turns.do!(|_| ()) }

#[test_only]
public fun helper() {}
