/// Unsigned numbers with 32 bits on each side of the binary point. Results round down.
#[deprecated(note = b"Use `std::uq32_32`, whose raw values are the same.")]
module std::fixed_point32;

const EDENOMINATOR: u64 = 0x10001;
const EDIVISION: u64 = 0x20002;
const EMULTIPLICATION: u64 = 0x20003;
const EDIVISION_BY_ZERO: u64 = 0x10004;
const ERATIO_OUT_OF_RANGE: u64 = 0x20005;

/// The raw value of 1.
const ONE: u128 = 1 << 32;

public struct FixedPoint32 has copy, drop, store { value: u64 }

/// Aborts if the ratio is too large, or rounds to zero without being zero.
public fun create_from_rational(numerator: u64, denominator: u64): FixedPoint32 {
    assert!(denominator > 0, EDENOMINATOR);
    let raw = (numerator as u128) * ONE / (denominator as u128);
    assert!(fits_u64(raw) && (raw > 0 || numerator == 0), ERATIO_OUT_OF_RANGE);
    FixedPoint32 { value: raw as u64 }
}

public fun create_from_raw_value(value: u64): FixedPoint32 { FixedPoint32 { value } }

public fun get_raw_value(num: FixedPoint32): u64 { num.value }

public fun is_zero(num: FixedPoint32): bool { num.value == 0 }

public fun multiply_u64(val: u64, multiplier: FixedPoint32): u64 {
    let wide = (val as u128) * (multiplier.value as u128) / ONE;
    if (fits_u64(wide)) wide as u64 else abort EMULTIPLICATION
}

public fun divide_u64(val: u64, divisor: FixedPoint32): u64 {
    assert!(divisor.value > 0, EDIVISION_BY_ZERO);
    let wide = (val as u128) * ONE / (divisor.value as u128);
    if (fits_u64(wide)) wide as u64 else abort EDIVISION
}

fun fits_u64(wide: u128): bool { wide >> 64 == 0 }
