#[deprecated(note = b"Use the functions of `std::u64` and `std::u128`.")]
module sui::math;

public fun max(a: u64, b: u64): u64 { std::u64::max(a, b) }

public fun min(a: u64, b: u64): u64 { std::u64::min(a, b) }

public fun diff(a: u64, b: u64): u64 { std::u64::diff(a, b) }

public fun pow(base: u64, exponent: u8): u64 { std::u64::pow(base, exponent) }

public fun sqrt(square: u64): u64 { std::u64::sqrt(square) }

public fun sqrt_u128(square: u128): u128 { std::u128::sqrt(square) }

public fun divide_and_round_up(dividend: u64, divisor: u64): u64 { std::u64::div_ceil(dividend, divisor) }
