/// Methods of `u32`. Division rounds down unless a name says otherwise.
#[defines_primitive(u32)]
module std::u32;

use std::macros::{Self, some_if};
use std::string::String;

public macro fun max_value(): u32 { 0xffff_ffff }

public fun bitwise_not(x: u32): u32 { max_value!() - x }

public fun max(x: u32, y: u32): u32 { if (x < y) y else x }

public fun min(x: u32, y: u32): u32 { if (y < x) y else x }

/// The distance between the two.
public fun diff(x: u32, y: u32): u32 { if (x < y) y - x else x - y }

public fun div_ceil(x: u32, y: u32): u32 {
    let floor = x / y;
    if (floor * y < x) floor + 1 else floor
}

#[deprecated(note = b"Renamed to `div_ceil`.")]
public fun divide_and_round_up(x: u32, y: u32): u32 { div_ceil(x, y) }

public fun pow(base: u32, exponent: u8): u32 { macros::power!(base, exponent) }

/// The largest integer whose square is at most `x`.
public fun sqrt(x: u32): u32 { macros::square_root!(x, 1 << 15) }

/// `a * b / c`, where only the result has to fit.
public fun mul_div(a: u32, b: u32, c: u32): u32 {
    macros::num_mul_div!<u32, u64>(a, b, c)
}

public fun mul_div_ceil(a: u32, b: u32, c: u32): u32 {
    macros::num_mul_div_ceil!<u32, u64>(a, b, c)
}

/// In decimal.
public fun to_string(x: u32): String { macros::decimal!(x) }

public fun try_as_u8(x: u32): Option<u8> { some_if!(x >> 8 == 0, x as u8) }

public fun try_as_u16(x: u32): Option<u16> { some_if!(x >> 16 == 0, x as u16) }

// The `checked` functions give none where the operator would fail.

public fun checked_add(x: u32, y: u32): Option<u32> { some_if!(x <= max_value!() - y, x + y) }

public fun checked_sub(x: u32, y: u32): Option<u32> { some_if!(y <= x, x - y) }

public fun checked_mul(x: u32, y: u32): Option<u32> { some_if!(product_fits(x, y), x * y) }

public fun checked_div(x: u32, y: u32): Option<u32> { some_if!(y != 0, x / y) }

public fun checked_shl(x: u32, shift: u8): Option<u32> { macros::num_checked_shl!(x, shift, 32) }

public fun checked_shr(x: u32, shift: u8): Option<u32> { macros::num_checked_shr!(x, shift, 32) }

// The `lossless` functions also give none where a set bit or a remainder would be lost.

public fun lossless_shl(x: u32, shift: u8): Option<u32> { macros::num_lossless_shl!(x, shift, 32) }

public fun lossless_shr(x: u32, shift: u8): Option<u32> { macros::num_lossless_shr!(x, shift, 32) }

public fun lossless_div(x: u32, y: u32): Option<u32> { macros::num_lossless_div!(x, y) }

// The `saturating` functions stop at zero and at the largest value.

public fun saturating_add(x: u32, y: u32): u32 { x + min(y, max_value!() - x) }

public fun saturating_sub(x: u32, y: u32): u32 { if (y < x) x - y else 0 }

public fun saturating_mul(x: u32, y: u32): u32 { if (product_fits(x, y)) x * y else max_value!() }

// Loops count upwards, `do` from zero. Those that end in `_eq` include `$stop`.

public macro fun range_do<$R: drop>($start: u32, $stop: u32, $f: |u32| -> $R) {
    macros::range_do!<u32, $R>($start, $stop, $f)
}

public macro fun range_do_eq<$R: drop>($start: u32, $stop: u32, $f: |u32| -> $R) {
    macros::range_do_eq!<u32, $R>($start, $stop, $f)
}

public macro fun do<$R: drop>($stop: u32, $f: |u32| -> $R) { range_do!(0, $stop, $f) }

public macro fun do_eq<$R: drop>($stop: u32, $f: |u32| -> $R) { range_do_eq!(0, $stop, $f) }

fun product_fits(x: u32, y: u32): bool { y == 0 || x <= max_value!() / y }
