/// Unsigned numbers with 64 bits on each side of the binary point. Results round down.
module std::uq64_64;

#[error]
const EDenominator: vector<u8> = b"Quotient specified with a zero denominator";
#[error]
const EQuotientTooSmall: vector<u8> =
    b"Quotient specified is too small, and is outside of the supported range";
#[error]
const EQuotientTooLarge: vector<u8> =
    b"Quotient specified is too large, and is outside of the supported range";
#[error]
const EOverflow: vector<u8> = b"Overflow from an arithmetic operation";
#[error]
const EDivisionByZero: vector<u8> = b"Division by zero";

/// The raw value of 1, in the width that intermediate results need.
const ONE: u256 = 1 << 64;
const LARGEST_RAW: u256 = (1 << 128) - 1;

public struct UQ64_64(u128) has copy, drop, store;

public fun from_quotient(numerator: u128, denominator: u128): UQ64_64 {
    assert!(denominator > 0, EDenominator);
    let raw = (numerator as u256) * ONE / (denominator as u256);
    assert!(raw > 0 || numerator == 0, EQuotientTooSmall);
    assert!(raw <= LARGEST_RAW, EQuotientTooLarge);
    UQ64_64(raw as u128)
}

public fun from_int(integer: u64): UQ64_64 { UQ64_64((integer as u128) << 64) }

public fun to_int(a: UQ64_64): u64 { (a.0 >> 64) as u64 }

public fun from_raw(raw_value: u128): UQ64_64 { UQ64_64(raw_value) }

public fun to_raw(a: UQ64_64): u128 { a.0 }

public fun add(a: UQ64_64, b: UQ64_64): UQ64_64 {
    UQ64_64(narrow!((a.0 as u256) + (b.0 as u256)))
}

public fun sub(a: UQ64_64, b: UQ64_64): UQ64_64 {
    if (b.0 <= a.0) UQ64_64(a.0 - b.0) else abort EOverflow
}

public fun mul(a: UQ64_64, b: UQ64_64): UQ64_64 { UQ64_64(int_mul(a.0, b)) }

public fun div(a: UQ64_64, b: UQ64_64): UQ64_64 { UQ64_64(int_div(a.0, b)) }

public fun int_mul(val: u128, multiplier: UQ64_64): u128 {
    narrow!((val as u256) * (multiplier.0 as u256) / ONE)
}

public fun int_div(val: u128, divisor: UQ64_64): u128 {
    assert!(divisor.0 > 0, EDivisionByZero);
    narrow!((val as u256) * ONE / (divisor.0 as u256))
}

public fun lt(a: UQ64_64, b: UQ64_64): bool { a.0 < b.0 }

public fun le(a: UQ64_64, b: UQ64_64): bool { a.0 <= b.0 }

public fun gt(a: UQ64_64, b: UQ64_64): bool { a.0 > b.0 }

public fun ge(a: UQ64_64, b: UQ64_64): bool { a.0 >= b.0 }

/// A macro, so that the abort is located in the public function.
macro fun narrow($wide: u256): u128 {
    let wide = $wide;
    if (wide <= LARGEST_RAW) wide as u128 else abort EOverflow
}
