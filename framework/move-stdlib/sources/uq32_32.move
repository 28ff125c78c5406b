/// Unsigned numbers with 32 bits on each side of the binary point. Results round down.
module std::uq32_32;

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
const ONE: u128 = 1 << 32;
const LARGEST_RAW: u128 = (1 << 64) - 1;

public struct UQ32_32(u64) has copy, drop, store;

public fun from_quotient(numerator: u64, denominator: u64): UQ32_32 {
    assert!(denominator > 0, EDenominator);
    let raw = (numerator as u128) * ONE / (denominator as u128);
    assert!(raw > 0 || numerator == 0, EQuotientTooSmall);
    assert!(raw <= LARGEST_RAW, EQuotientTooLarge);
    UQ32_32(raw as u64)
}

public fun from_int(integer: u32): UQ32_32 { UQ32_32((integer as u64) << 32) }

public fun to_int(a: UQ32_32): u32 { (a.0 >> 32) as u32 }

public fun from_raw(raw_value: u64): UQ32_32 { UQ32_32(raw_value) }

public fun to_raw(a: UQ32_32): u64 { a.0 }

public fun add(a: UQ32_32, b: UQ32_32): UQ32_32 {
    UQ32_32(narrow!((a.0 as u128) + (b.0 as u128)))
}

public fun sub(a: UQ32_32, b: UQ32_32): UQ32_32 {
    if (b.0 <= a.0) UQ32_32(a.0 - b.0) else abort EOverflow
}

public fun mul(a: UQ32_32, b: UQ32_32): UQ32_32 { UQ32_32(int_mul(a.0, b)) }

public fun div(a: UQ32_32, b: UQ32_32): UQ32_32 { UQ32_32(int_div(a.0, b)) }

public fun int_mul(val: u64, multiplier: UQ32_32): u64 {
    narrow!((val as u128) * (multiplier.0 as u128) / ONE)
}

public fun int_div(val: u64, divisor: UQ32_32): u64 {
    assert!(divisor.0 > 0, EDivisionByZero);
    narrow!((val as u128) * ONE / (divisor.0 as u128))
}

public fun lt(a: UQ32_32, b: UQ32_32): bool { a.0 < b.0 }

public fun le(a: UQ32_32, b: UQ32_32): bool { a.0 <= b.0 }

public fun gt(a: UQ32_32, b: UQ32_32): bool { a.0 > b.0 }

public fun ge(a: UQ32_32, b: UQ32_32): bool { a.0 >= b.0 }

/// A macro, so that the abort is located in the public function.
macro fun narrow($wide: u128): u64 {
    let wide = $wide;
    if (wide <= LARGEST_RAW) wide as u64 else abort EOverflow
}
