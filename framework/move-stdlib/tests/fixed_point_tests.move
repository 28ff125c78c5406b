#[test_only, allow(deprecated_usage)]
module std::fixed_point_tests;

use std::fixed_point32;
use std::unit_test::assert_eq;
use std::{uq32_32, uq64_64};

const MAX_64: u64 = 0xffff_ffff_ffff_ffff;
const MAX_128: u128 = 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff;

#[test]
fun fixed_point32_rounds_down() {
    let third = fixed_point32::create_from_rational(1, 3);
    assert_eq!(third.get_raw_value(), 0x5555_5555);
    assert_eq!(fixed_point32::multiply_u64(9, third), 2);
    assert_eq!(fixed_point32::divide_u64(9, third), 27);
    assert!(!third.is_zero() && fixed_point32::create_from_rational(0, 3).is_zero());
}

#[test]
fun uq32_32_arithmetic() {
    let (half, three) = (uq32_32::from_quotient(1, 2), uq32_32::from_int(3));
    assert_eq!(three.add(half).to_raw(), 0x3_8000_0000);
    assert_eq!(three.sub(half).to_int(), 2);
    assert_eq!(three.mul(half), uq32_32::from_raw(0x1_8000_0000));
    assert_eq!(three.div(half).to_int(), 6);
    assert_eq!(vector[uq32_32::int_mul(7, half), uq32_32::int_div(7, three)], vector[3, 2]);
    assert!(half.lt(three) && half.le(half) && three.gt(half) && half.ge(half));
    assert!(!half.lt(half) && !half.gt(half));
}

#[test]
fun uq64_64_arithmetic() {
    let (half, three) = (uq64_64::from_quotient(1, 2), uq64_64::from_int(3));
    assert_eq!(three.add(half).to_raw(), 7 << 63);
    assert_eq!(three.sub(half).to_int(), 2);
    assert_eq!(three.mul(half), uq64_64::from_raw(3 << 63));
    assert_eq!(three.div(half).to_int(), 6);
    assert_eq!(uq64_64::int_mul(MAX_128, half), MAX_128 / 2);
    assert!(half.lt(three) && half.le(half) && three.gt(half) && half.ge(half));
}

#[test, expected_failure(abort_code = fixed_point32::EDENOMINATOR)]
fun fixed_point32_zero_denominator() { fixed_point32::create_from_rational(1, 0); }

#[test, expected_failure(abort_code = fixed_point32::ERATIO_OUT_OF_RANGE)]
fun fixed_point32_too_small() { fixed_point32::create_from_rational(1, (1 << 32) + 1); }

#[test, expected_failure(abort_code = fixed_point32::ERATIO_OUT_OF_RANGE)]
fun fixed_point32_too_large() { fixed_point32::create_from_rational(1 << 32, 1); }

#[test, expected_failure(abort_code = fixed_point32::EMULTIPLICATION)]
fun fixed_point32_product_too_large() {
    fixed_point32::multiply_u64(MAX_64, fixed_point32::create_from_rational(3, 2));
}

#[test, expected_failure(abort_code = fixed_point32::EDIVISION)]
fun fixed_point32_quotient_too_large() {
    fixed_point32::divide_u64(MAX_64, fixed_point32::create_from_rational(1, 2));
}

#[test, expected_failure(abort_code = fixed_point32::EDIVISION_BY_ZERO)]
fun fixed_point32_zero_divisor() { fixed_point32::divide_u64(1, fixed_point32::create_from_raw_value(0)); }

#[test, expected_failure(abort_code = uq32_32::EDenominator)]
fun uq32_32_zero_denominator() { uq32_32::from_quotient(1, 0); }

#[test, expected_failure(abort_code = uq32_32::EQuotientTooSmall)]
fun uq32_32_too_small() { uq32_32::from_quotient(1, (1 << 32) + 1); }

#[test, expected_failure(abort_code = uq32_32::EQuotientTooLarge)]
fun uq32_32_too_large() { uq32_32::from_quotient(1 << 32, 1); }

#[test, expected_failure(abort_code = uq32_32::EOverflow)]
fun uq32_32_sum_too_large() { uq32_32::from_raw(MAX_64).add(uq32_32::from_raw(1)); }

#[test, expected_failure(abort_code = uq32_32::EOverflow)]
fun uq32_32_negative_difference() { uq32_32::from_raw(0).sub(uq32_32::from_raw(1)); }

#[test, expected_failure(abort_code = uq32_32::EDivisionByZero)]
fun uq32_32_zero_divisor() { uq32_32::int_div(1, uq32_32::from_raw(0)); }

#[test, expected_failure(abort_code = uq64_64::EDenominator)]
fun uq64_64_zero_denominator() { uq64_64::from_quotient(1, 0); }

#[test, expected_failure(abort_code = uq64_64::EQuotientTooSmall)]
fun uq64_64_too_small() { uq64_64::from_quotient(1, (1 << 64) + 1); }

#[test, expected_failure(abort_code = uq64_64::EQuotientTooLarge)]
fun uq64_64_too_large() { uq64_64::from_quotient(1 << 64, 1); }

#[test, expected_failure(abort_code = uq64_64::EOverflow)]
fun uq64_64_product_too_large() { uq64_64::int_mul(MAX_128, uq64_64::from_int(2)); }

#[test, expected_failure(abort_code = uq64_64::EDivisionByZero)]
fun uq64_64_zero_divisor() { uq64_64::from_int(1).div(uq64_64::from_raw(0)); }
