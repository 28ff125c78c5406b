/// Methods of `u128`. Division rounds down unless a name says otherwise.
#[defines_primitive(u128)]
module std::u128;

use std::macros::{Self, some_if};
use std::string::String;

public macro fun max_value(): u128 { 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff }

public fun bitwise_not(x: u128): u128 { max_value!() - x }

public fun max(x: u128, y: u128): u128 { if (x < y) y else x }

public fun min(x: u128, y: u128): u128 { if (y < x) y else x }

/// The distance between the two.
public fun diff(x: u128, y: u128): u128 { if (x < y) y - x else x - y }

public fun div_ceil(x: u128, y: u128): u128 {
    let floor = x / y;
    if (floor * y < x) floor + 1 else floor
}

#[deprecated(note = b"Renamed to `div_ceil`.")]
public fun divide_and_round_up(x: u128, y: u128): u128 { div_ceil(x, y) }

public fun pow(base: u128, exponent: u8): u128 { macros::power!(base, exponent) }

/// The largest integer whose square is at most `x`.
public fun sqrt(x: u128): u128 { macros::square_root!(x, 1 << 63) }

/// `a * b / c`, where only the result has to fit.
public fun mul_div(a: u128, b: u128, c: u128): u128 {
    macros::num_mul_div!<u128, u256>(a, b, c)
}

public fun mul_div_ceil(a: u128, b: u128, c: u128): u128 {
    macros::num_mul_div_ceil!<u128, u256>(a, b, c)
}

/// In decimal.
public fun to_string(x: u128): String { macros::decimal!(x) }

public fun try_as_u8(x: u128): Option<u8> { some_if!(x >> 8 == 0, x as u8) }

public fun try_as_u16(x: u128): Option<u16> { some_if!(x >> 16 == 0, x as u16) }

public fun try_as_u32(x: u128): Option<u32> { some_if!(x >> 32 == 0, x as u32) }

public fun try_as_u64(x: u128): Option<u64> { some_if!(x >> 64 == 0, x as u64) }

// The `checked` functions give none where the operator would fail.

public fun checked_add(x: u128, y: u128): Option<u128> { some_if!(x <= max_value!() - y, x + y) }

public fun checked_sub(x: u128, y: u128): Option<u128> { some_if!(y <= x, x - y) }

public fun checked_mul(x: u128, y: u128): Option<u128> { some_if!(product_fits(x, y), x * y) }

public fun checked_div(x: u128, y: u128): Option<u128> { some_if!(y != 0, x / y) }

public fun checked_shl(x: u128, shift: u8): Option<u128> { macros::num_checked_shl!(x, shift, 128) }

public fun checked_shr(x: u128, shift: u8): Option<u128> { macros::num_checked_shr!(x, shift, 128) }

// The `lossless` functions also give none where a set bit or a remainder would be lost.

public fun lossless_shl(x: u128, shift: u8): Option<u128> { macros::num_lossless_shl!(x, shift, 128) }

public fun lossless_shr(x: u128, shift: u8): Option<u128> { macros::num_lossless_shr!(x, shift, 128) }

public fun lossless_div(x: u128, y: u128): Option<u128> { macros::num_lossless_div!(x, y) }

// The `saturating` functions stop at zero and at the largest value.

public fun saturating_add(x: u128, y: u128): u128 { x + min(y, max_value!() - x) }

public fun saturating_sub(x: u128, y: u128): u128 { if (y < x) x - y else 0 }

public fun saturating_mul(x: u128, y: u128): u128 { if (product_fits(x, y)) x * y else max_value!() }

// Loops count upwards, `do` from zero. Those that end in `_eq` include `$stop`.

public macro fun range_do<$R: drop>($start: u128, $stop: u128, $f: |u128| -> $R) {
    macros::range_do!<u128, $R>($start, $stop, $f)
}

public macro fun range_do_eq<$R: drop>($start: u128, $stop: u128, $f: |u128| -> $R) {
    macros::range_do_eq!<u128, $R>($start, $stop, $f)
}

public macro fun do<$R: drop>($stop: u128, $f: |u128| -> $R) { range_do!(0, $stop, $f) }

public macro fun do_eq<$R: drop>($stop: u128, $f: |u128| -> $R) { range_do_eq!(0, $stop, $f) }

fun product_fits(x: u128, y: u128): bool { y == 0 || x <= max_value!() / y }
