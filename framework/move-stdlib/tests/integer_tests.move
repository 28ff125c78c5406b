#[test_only]
module std::integer_tests;

use std::option::{none, some};
use std::unit_test::assert_eq;

/// What holds at every width. `$zero` fixes the type, and `$top` is its highest bit's position.
macro fun check_common<$T>($zero: $T, $max: $T, $top: u8) {
    let (zero, max, top) = ($zero, $max, $top);
    let (one, two, seven) = (zero + 1, zero + 2, zero + 7);
    assert_eq!(max >> top, one);
    assert_eq!(seven.bitwise_not(), max ^ seven);
    assert_eq!(vector[two.min(seven), seven.min(two)], vector[two, two]);
    assert_eq!(vector[two.max(seven), seven.max(two)], vector[seven, seven]);
    assert_eq!(vector[two.diff(seven), seven.diff(two)], vector[5, 5]);
    assert_eq!(vector[seven.div_ceil(2), seven.div_ceil(7), zero.div_ceil(7)], vector[4, 1, 0]);
    assert_eq!(max.div_ceil(2), one << top);
    assert_eq!(vector[zero.pow(0), seven.pow(2), max.pow(1), two.pow(top)], vector[1, 49, max, one << top]);
    assert_eq!(vector[zero, 120].map!(|n| n.to_string().into_bytes()), vector[b"0", b"120"]);

    assert_eq!(vector[max.checked_add(0), max.checked_add(1)], vector[some(max), none()]);
    assert_eq!(vector[two.checked_sub(2), two.checked_sub(3)], vector[some(zero), none()]);
    assert_eq!(vector[max.checked_mul(0), max.checked_mul(1)], vector[some(zero), some(max)]);
    assert_eq!((one << top).checked_mul(2), none());
    assert_eq!(vector[seven.checked_div(2), seven.checked_div(0)], vector[some(3), none()]);

    assert_eq!(vector[one.lossless_shl(top), two.lossless_shl(top)], vector[some(one << top), none()]);
    assert_eq!(vector[two.lossless_shr(1), seven.lossless_shr(1)], vector[some(one), none()]);
    assert_eq!(seven.lossless_div(7), some(one));
    assert_eq!(vector[seven.lossless_div(2), seven.lossless_div(0)], vector[none(), none()]);

    assert_eq!(vector[two.saturating_add(5), two.saturating_add(max)], vector[seven, max]);
    assert_eq!(vector[seven.saturating_sub(5), two.saturating_sub(max)], vector[two, zero]);
    assert_eq!(vector[one.saturating_mul(7), two.saturating_mul(max)], vector[seven, max]);

    let mut seen = vector[];
    two.do!(|i| seen.push_back(i));
    one.do_eq!(|i| seen.push_back(i));
    seven.range_do!(9, |i| seen.push_back(i));
    seven.range_do_eq!(two, |i| seen.push_back(i));
    (max - 1).range_do_eq!(max, |i| seen.push_back(i));
    assert_eq!(seen, vector[0, 1, 0, 1, 7, 8, max - 1, max]);
}

/// The functions that `u256` lacks.
macro fun check_narrow<$T>($max: $T, $bits: u8) {
    let (max, bits) = ($max, $bits);
    assert_eq!(max.sqrt(), max >> (bits / 2));
    assert_eq!(max.mul_div(max, max), max);
    assert_eq!(vector[max.mul_div(2, 4), max.mul_div_ceil(2, 4)], vector[max / 2, max / 2 + 1]);
    assert_eq!(vector[max.checked_shl(1), max.checked_shl(bits)], vector[some(max - 1), none()]);
    assert_eq!(vector[max.checked_shr(1), max.checked_shr(bits)], vector[some(max / 2), none()]);
    assert!((max - max).lossless_shl(bits).is_none() && (max - max).lossless_shr(bits).is_none());
}

#[test]
fun width_8() {
    check_common!(0u8, std::u8::max_value!(), 7);
    check_narrow!(std::u8::max_value!(), 8);
}

#[test]
fun width_16() {
    check_common!(0u16, std::u16::max_value!(), 15);
    check_narrow!(std::u16::max_value!(), 16);
}

#[test]
fun width_32() {
    check_common!(0u32, std::u32::max_value!(), 31);
    check_narrow!(std::u32::max_value!(), 32);
}

#[test]
fun width_64() {
    check_common!(0u64, std::u64::max_value!(), 63);
    check_narrow!(std::u64::max_value!(), 64);
}

#[test]
fun width_128() {
    check_common!(0u128, std::u128::max_value!(), 127);
    check_narrow!(std::u128::max_value!(), 128);
}

#[test]
fun width_256() { check_common!(0u256, std::u256::max_value!(), 255) }

#[test]
fun every_square_root_of_a_byte_rounds_down() {
    255u8.do_eq!(|x| {
        let root = x.sqrt() as u64;
        assert!(root * root <= x as u64 && (root + 1) * (root + 1) > x as u64);
    })
}

#[test]
fun narrowing_stops_at_the_largest_value() {
    assert_eq!(vector[0xffu16.try_as_u8(), 0x100u16.try_as_u8()], vector[some(0xff), none()]);
    assert_eq!(vector[0xffffu32.try_as_u16(), 0x10000u32.try_as_u16()], vector[some(0xffff), none()]);
    assert_eq!((1u64 << 32).try_as_u32(), none());
    assert_eq!(vector[(1u128 << 63).try_as_u64(), (1u128 << 64).try_as_u64()], vector[some(1 << 63), none()]);
    assert_eq!((1u256 << 128).try_as_u128(), none());
}

#[test]
fun largest_u64_in_decimal() {
    assert_eq!(std::u64::max_value!().to_string(), b"18446744073709551615".to_string())
}

#[test, expected_failure(arithmetic_error, location = std::u8)]
fun power_overflows() { 2u8.pow(8); }

#[test, expected_failure(arithmetic_error, location = std::u64)]
fun div_ceil_by_zero() { 1u64.div_ceil(0); }

#[test, expected_failure(arithmetic_error, location = std::u8)]
fun mul_div_result_too_large() { 200u8.mul_div(4, 2); }
