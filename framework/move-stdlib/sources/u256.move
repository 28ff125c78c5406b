/// Methods of `u256`. Division rounds down unless a name says otherwise.
#[defines_primitive(u256)]
module std::u256;

use std::macros::{Self, some_if};
use std::string::String;

public macro fun max_value(): u256 {
    0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff
}

public fun bitwise_not(x: u256): u256 { max_value!() - x }

public fun max(x: u256, y: u256): u256 { if (x < y) y else x }

public fun min(x: u256, y: u256): u256 { if (y < x) y else x }

/// The distance between the two.
public fun diff(x: u256, y: u256): u256 { if (x < y) y - x else x - y }

public fun div_ceil(x: u256, y: u256): u256 {
    let floor = x / y;
    if (floor * y < x) floor + 1 else floor
}

#[deprecated(note = b"Renamed to `div_ceil`.")]
public fun divide_and_round_up(x: u256, y: u256): u256 { div_ceil(x, y) }

public fun pow(base: u256, exponent: u8): u256 { macros::power!(base, exponent) }

/// In decimal.
public fun to_string(x: u256): String { macros::decimal!(x) }

public fun try_as_u8(x: u256): Option<u8> { some_if!(x >> 8 == 0, x as u8) }

public fun try_as_u16(x: u256): Option<u16> { some_if!(x >> 16 == 0, x as u16) }

public fun try_as_u32(x: u256): Option<u32> { some_if!(x >> 32 == 0, x as u32) }

public fun try_as_u64(x: u256): Option<u64> { some_if!(x >> 64 == 0, x as u64) }

public fun try_as_u128(x: u256): Option<u128> { some_if!(x >> 128 == 0, x as u128) }

// The `checked` functions give none where the operator would fail.

public fun checked_add(x: u256, y: u256): Option<u256> { some_if!(x <= max_value!() - y, x + y) }

public fun checked_sub(x: u256, y: u256): Option<u256> { some_if!(y <= x, x - y) }

public fun checked_mul(x: u256, y: u256): Option<u256> { some_if!(product_fits(x, y), x * y) }

public fun checked_div(x: u256, y: u256): Option<u256> { some_if!(y != 0, x / y) }

// The `lossless` functions also give none where a set bit or a remainder would be lost.

public fun lossless_shl(x: u256, shift: u8): Option<u256> {
    some_if!((x << shift) >> shift == x, x << shift)
}

public fun lossless_shr(x: u256, shift: u8): Option<u256> {
    some_if!((x >> shift) << shift == x, x >> shift)
}

public fun lossless_div(x: u256, y: u256): Option<u256> { macros::num_lossless_div!(x, y) }

// The `saturating` functions stop at zero and at the largest value.

public fun saturating_add(x: u256, y: u256): u256 { x + min(y, max_value!() - x) }

public fun saturating_sub(x: u256, y: u256): u256 { if (y < x) x - y else 0 }

public fun saturating_mul(x: u256, y: u256): u256 { if (product_fits(x, y)) x * y else max_value!() }

// Loops count upwards, `do` from zero. Those that end in `_eq` include `$stop`.

public macro fun range_do<$R: drop>($start: u256, $stop: u256, $f: |u256| -> $R) {
    macros::range_do!<u256, $R>($start, $stop, $f)
}

public macro fun range_do_eq<$R: drop>($start: u256, $stop: u256, $f: |u256| -> $R) {
    macros::range_do_eq!<u256, $R>($start, $stop, $f)
}

public macro fun do<$R: drop>($stop: u256, $f: |u256| -> $R) { range_do!(0, $stop, $f) }

public macro fun do_eq<$R: drop>($stop: u256, $f: |u256| -> $R) { range_do_eq!(0, $stop, $f) }

fun product_fits(x: u256, y: u256): bool { y == 0 || x <= max_value!() / y }
