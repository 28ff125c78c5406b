/// Methods of `u16`. Division rounds down unless a name says otherwise.
#[defines_primitive(u16)]
module std::u16;

use std::macros::{Self, some_if};
use std::string::String;

public macro fun max_value(): u16 { 0xffff }

public fun bitwise_not(x: u16): u16 { max_value!() - x }

public fun max(x: u16, y: u16): u16 { if (x < y) y else x }

public fun min(x: u16, y: u16): u16 { if (y < x) y else x }

/// The distance between the two.
public fun diff(x: u16, y: u16): u16 { if (x < y) y - x else x - y }

public fun div_ceil(x: u16, y: u16): u16 {
    let floor = x / y;
    if (floor * y < x) floor + 1 else floor
}

#[deprecated(note = b"Renamed to `div_ceil`.")]
public fun divide_and_round_up(x: u16, y: u16): u16 { div_ceil(x, y) }

public fun pow(base: u16, exponent: u8): u16 { macros::power!(base, exponent) }

/// The largest integer whose square is at most `x`.
public fun sqrt(x: u16): u16 { macros::square_root!(x, 1 << 7) }

/// `a * b / c`, where only the result has to fit.
public fun mul_div(a: u16, b: u16, c: u16): u16 {
    macros::num_mul_div!<u16, u32>(a, b, c)
}

public fun mul_div_ceil(a: u16, b: u16, c: u16): u16 {
    macros::num_mul_div_ceil!<u16, u32>(a, b, c)
}

/// In decimal.
public fun to_string(x: u16): String { macros::decimal!(x) }

public fun try_as_u8(x: u16): Option<u8> { some_if!(x >> 8 == 0, x as u8) }

// The `checked` functions give none where the operator would fail.

public fun checked_add(x: u16, y: u16): Option<u16> { some_if!(x <= max_value!() - y, x + y) }

public fun checked_sub(x: u16, y: u16): Option<u16> { some_if!(y <= x, x - y) }

public fun checked_mul(x: u16, y: u16): Option<u16> { some_if!(product_fits(x, y), x * y) }

public fun checked_div(x: u16, y: u16): Option<u16> { some_if!(y != 0, x / y) }

public fun checked_shl(x: u16, shift: u8): Option<u16> { macros::num_checked_shl!(x, shift, 16) }

public fun checked_shr(x: u16, shift: u8): Option<u16> { macros::num_checked_shr!(x, shift, 16) }

// The `lossless` functions also give none where a set bit or a remainder would be lost.

public fun lossless_shl(x: u16, shift: u8): Option<u16> { macros::num_lossless_shl!(x, shift, 16) }

public fun lossless_shr(x: u16, shift: u8): Option<u16> { macros::num_lossless_shr!(x, shift, 16) }

public fun lossless_div(x: u16, y: u16): Option<u16> { macros::num_lossless_div!(x, y) }

// The `saturating` functions stop at zero and at the largest value.

public fun saturating_add(x: u16, y: u16): u16 { x + min(y, max_value!() - x) }

public fun saturating_sub(x: u16, y: u16): u16 { if (y < x) x - y else 0 }

public fun saturating_mul(x: u16, y: u16): u16 { if (product_fits(x, y)) x * y else max_value!() }

// Loops count upwards, `do` from zero. Those that end in `_eq` include `$stop`.

public macro fun range_do<$R: drop>($start: u16, $stop: u16, $f: |u16| -> $R) {
    macros::range_do!<u16, $R>($start, $stop, $f)
}

public macro fun range_do_eq<$R: drop>($start: u16, $stop: u16, $f: |u16| -> $R) {
    macros::range_do_eq!<u16, $R>($start, $stop, $f)
}

public macro fun do<$R: drop>($stop: u16, $f: |u16| -> $R) { range_do!(0, $stop, $f) }

public macro fun do_eq<$R: drop>($stop: u16, $f: |u16| -> $R) { range_do_eq!(0, $stop, $f) }

fun product_fits(x: u16, y: u16): bool { y == 0 || x <= max_value!() / y }
