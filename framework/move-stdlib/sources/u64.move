/// Methods of `u64`. Division rounds down unless a name says otherwise.
#[defines_primitive(u64)]
module std::u64;

use std::macros::{Self, some_if};
use std::string::String;

public macro fun max_value(): u64 { 0xffff_ffff_ffff_ffff }

public fun bitwise_not(x: u64): u64 { max_value!() - x }

public fun max(x: u64, y: u64): u64 { if (x < y) y else x }

public fun min(x: u64, y: u64): u64 { if (y < x) y else x }

/// The distance between the two.
public fun diff(x: u64, y: u64): u64 { if (x < y) y - x else x - y }

public fun div_ceil(x: u64, y: u64): u64 {
    let floor = x / y;
    if (floor * y < x) floor + 1 else floor
}

#[deprecated(note = b"Renamed to `div_ceil`.")]
public fun divide_and_round_up(x: u64, y: u64): u64 { div_ceil(x, y) }

public fun pow(base: u64, exponent: u8): u64 { macros::power!(base, exponent) }

/// The largest integer whose square is at most `x`.
public fun sqrt(x: u64): u64 { macros::square_root!(x, 1 << 31) }

/// `a * b / c`, where only the result has to fit.
public fun mul_div(a: u64, b: u64, c: u64): u64 {
    macros::num_mul_div!<u64, u128>(a, b, c)
}

public fun mul_div_ceil(a: u64, b: u64, c: u64): u64 {
    macros::num_mul_div_ceil!<u64, u128>(a, b, c)
}

/// In decimal.
public fun to_string(x: u64): String { macros::decimal!(x) }

public fun try_as_u8(x: u64): Option<u8> { some_if!(x >> 8 == 0, x as u8) }

public fun try_as_u16(x: u64): Option<u16> { some_if!(x >> 16 == 0, x as u16) }

public fun try_as_u32(x: u64): Option<u32> { some_if!(x >> 32 == 0, x as u32) }

// The `checked` functions give none where the operator would fail.

public fun checked_add(x: u64, y: u64): Option<u64> { some_if!(x <= max_value!() - y, x + y) }

public fun checked_sub(x: u64, y: u64): Option<u64> { some_if!(y <= x, x - y) }

public fun checked_mul(x: u64, y: u64): Option<u64> { some_if!(product_fits(x, y), x * y) }

public fun checked_div(x: u64, y: u64): Option<u64> { some_if!(y != 0, x / y) }

public fun checked_shl(x: u64, shift: u8): Option<u64> { macros::num_checked_shl!(x, shift, 64) }

public fun checked_shr(x: u64, shift: u8): Option<u64> { macros::num_checked_shr!(x, shift, 64) }

// The `lossless` functions also give none where a set bit or a remainder would be lost.

public fun lossless_shl(x: u64, shift: u8): Option<u64> { macros::num_lossless_shl!(x, shift, 64) }

public fun lossless_shr(x: u64, shift: u8): Option<u64> { macros::num_lossless_shr!(x, shift, 64) }

public fun lossless_div(x: u64, y: u64): Option<u64> { macros::num_lossless_div!(x, y) }

// The `saturating` functions stop at zero and at the largest value.

public fun saturating_add(x: u64, y: u64): u64 { x + min(y, max_value!() - x) }

public fun saturating_sub(x: u64, y: u64): u64 { if (y < x) x - y else 0 }

public fun saturating_mul(x: u64, y: u64): u64 { if (product_fits(x, y)) x * y else max_value!() }

// Loops count upwards, `do` from zero. Those that end in `_eq` include `$stop`.

public macro fun range_do<$R: drop>($start: u64, $stop: u64, $f: |u64| -> $R) {
    macros::range_do!<u64, $R>($start, $stop, $f)
}

public macro fun range_do_eq<$R: drop>($start: u64, $stop: u64, $f: |u64| -> $R) {
    macros::range_do_eq!<u64, $R>($start, $stop, $f)
}

public macro fun do<$R: drop>($stop: u64, $f: |u64| -> $R) { range_do!(0, $stop, $f) }

public macro fun do_eq<$R: drop>($stop: u64, $f: |u64| -> $R) { range_do_eq!(0, $stop, $f) }

fun product_fits(x: u64, y: u64): bool { y == 0 || x <= max_value!() / y }
