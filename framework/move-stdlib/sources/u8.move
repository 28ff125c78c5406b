/// Methods of `u8`. Division rounds down unless a name says otherwise.
#[defines_primitive(u8)]
module std::u8;

use std::macros::{Self, some_if};
use std::string::String;

public macro fun max_value(): u8 { 0xff }

public fun bitwise_not(x: u8): u8 { max_value!() - x }

public fun max(x: u8, y: u8): u8 { if (x < y) y else x }

public fun min(x: u8, y: u8): u8 { if (y < x) y else x }

/// The distance between the two.
public fun diff(x: u8, y: u8): u8 { if (x < y) y - x else x - y }

public fun div_ceil(x: u8, y: u8): u8 {
    let floor = x / y;
    if (floor * y < x) floor + 1 else floor
}

#[deprecated(note = b"Renamed to `div_ceil`.")]
public fun divide_and_round_up(x: u8, y: u8): u8 { div_ceil(x, y) }

public fun pow(base: u8, exponent: u8): u8 { macros::power!(base, exponent) }

/// The largest integer whose square is at most `x`.
public fun sqrt(x: u8): u8 { macros::square_root!(x, 1 << 3) }

/// `a * b / c`, where only the result has to fit.
public fun mul_div(a: u8, b: u8, c: u8): u8 {
    macros::num_mul_div!<u8, u16>(a, b, c)
}

public fun mul_div_ceil(a: u8, b: u8, c: u8): u8 {
    macros::num_mul_div_ceil!<u8, u16>(a, b, c)
}

/// In decimal.
public fun to_string(x: u8): String { macros::decimal!(x) }

// The `checked` functions give none where the operator would fail.

public fun checked_add(x: u8, y: u8): Option<u8> { some_if!(x <= max_value!() - y, x + y) }

public fun checked_sub(x: u8, y: u8): Option<u8> { some_if!(y <= x, x - y) }

public fun checked_mul(x: u8, y: u8): Option<u8> { some_if!(product_fits(x, y), x * y) }

public fun checked_div(x: u8, y: u8): Option<u8> { some_if!(y != 0, x / y) }

public fun checked_shl(x: u8, shift: u8): Option<u8> { macros::num_checked_shl!(x, shift, 8) }

public fun checked_shr(x: u8, shift: u8): Option<u8> { macros::num_checked_shr!(x, shift, 8) }

// The `lossless` functions also give none where a set bit or a remainder would be lost.

public fun lossless_shl(x: u8, shift: u8): Option<u8> { macros::num_lossless_shl!(x, shift, 8) }

public fun lossless_shr(x: u8, shift: u8): Option<u8> { macros::num_lossless_shr!(x, shift, 8) }

public fun lossless_div(x: u8, y: u8): Option<u8> { macros::num_lossless_div!(x, y) }

// The `saturating` functions stop at zero and at the largest value.

public fun saturating_add(x: u8, y: u8): u8 { x + min(y, max_value!() - x) }

public fun saturating_sub(x: u8, y: u8): u8 { if (y < x) x - y else 0 }

public fun saturating_mul(x: u8, y: u8): u8 { if (product_fits(x, y)) x * y else max_value!() }

// Loops count upwards, `do` from zero. Those that end in `_eq` include `$stop`.

public macro fun range_do<$R: drop>($start: u8, $stop: u8, $f: |u8| -> $R) {
    macros::range_do!<u8, $R>($start, $stop, $f)
}

public macro fun range_do_eq<$R: drop>($start: u8, $stop: u8, $f: |u8| -> $R) {
    macros::range_do_eq!<u8, $R>($start, $stop, $f)
}

public macro fun do<$R: drop>($stop: u8, $f: |u8| -> $R) { range_do!(0, $stop, $f) }

public macro fun do_eq<$R: drop>($stop: u8, $f: |u8| -> $R) { range_do_eq!(0, $stop, $f) }

fun product_fits(x: u8, y: u8): bool { y == 0 || x <= max_value!() / y }
