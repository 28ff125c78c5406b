/// `address`, `hex`, `hash`, `url` and `bcs`.
#[test_only]
module sui::encoding_tests;

use std::option::{none, some};
use std::unit_test::assert_eq;
use sui::{address, bcs, hash, hex, url};

const DIGITS: vector<u8> = b"000000000000000000000000000000000000000000000000000000000000cafe";

#[test]
fun address_forms() {
    assert_eq!(@0xcafe.to_string().into_bytes(), DIGITS);
    assert_eq!(address::from_ascii_bytes(@0xcafe.to_ascii_string().to_uppercase().as_bytes()), @0xcafe);
    assert_eq!(address::from_bytes(hex::decode(DIGITS)).to_u256(), 0xcafe);
    assert_eq!(address::from_u256(address::max()).to_bytes(), vector::tabulate!(32, |_| 0xff));
}

#[test, expected_failure(abort_code = address::EAddressParseError)]
fun address_of_too_few_bytes() { address::from_bytes(x"cafe"); }

#[test, expected_failure(abort_code = address::EAddressParseError)]
fun address_of_too_few_digits() { address::from_ascii_bytes(&b"cafe"); }

#[test, expected_failure(abort_code = address::EAddressParseError)]
fun address_with_a_prefix() {
    let mut digits = DIGITS;
    *&mut digits[1] = 0x78;
    address::from_ascii_bytes(&digits);
}

#[test]
fun hex_has_exactly_22_digits() {
    let digits = vector::tabulate!(256, |c| c as u8).filter!(|c| hex::digit_value!(*c, 16) < 16);
    assert_eq!(digits, b"0123456789ABCDEFabcdef");
    assert_eq!(hex::decode(digits), x"0123456789abcdefabcdef");
    assert_eq!(hex::encode(x"0123456789abcdef"), b"0123456789abcdef");
}

#[test, expected_failure(abort_code = hex::EInvalidHexLength)]
fun hex_of_odd_length() { hex::decode(b"abc"); }

#[test, expected_failure(abort_code = hex::ENotValidHexCharacter)]
fun hex_with_another_letter() { hex::decode(b"0g"); }

#[test]
fun hashes_of_nothing() {
    assert_eq!(hash::blake2b256(&b""), x"0e5751c026e543b2e8ab2eb06099daa1d1e5df47778f7787faab45cdf12fe3a8");
    assert_eq!(hash::keccak256(&b""), x"c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470");
}

#[test]
fun url_is_not_checked() {
    let mut link = url::new_unsafe_from_bytes(b"no scheme");
    assert_eq!(link.inner_url().into_bytes(), b"no scheme");
    link.update(b"b".to_ascii_string());
    assert_eq!(link, url::new_unsafe(b"b".to_ascii_string()));
}

#[test]
fun bcs_reads_from_the_front() {
    let mut reader = bcs::new(x"01ff3412785634128001aabb");
    assert!(reader.peel_bool());
    assert_eq!(reader.peel_u8(), 0xff);
    assert_eq!(reader.peel_u16(), 0x1234);
    assert_eq!(reader.peel_u32(), 0x12345678);
    assert_eq!(reader.peel_enum_tag(), 128);
    assert_eq!(reader.into_remainder_bytes(), x"aabb");
}

macro fun check_round_trip<$T: drop>($value: $T, $peel: |&mut bcs::BCS| -> $T) {
    let value = $value;
    let mut reader = bcs::new(bcs::to_bytes(&value));
    assert_eq!($peel(&mut reader), value);
    assert_eq!(reader.into_remainder_bytes(), x"");
}

#[test]
fun bcs_inverts_the_native_serializer() {
    check_round_trip!(vector[1, std::u64::max_value!()], |reader| reader.peel_vec_u64());
    check_round_trip!(some(1 << 127), |reader| reader.peel_option_u128());
    check_round_trip!(vector[(1 << 255) + 2], |reader| reader.peel_vec_u256());
    check_round_trip!(none(), |reader| reader.peel_option_bool());
    check_round_trip!(vector[@0x1, @0xcafe], |reader| reader.peel_vec_address());
    check_round_trip!(vector[b"", vector::tabulate!(200, |i| i as u8)], |reader| reader.peel_vec_vec_u8());
}

#[test, expected_failure(abort_code = bcs::EOutOfRange)]
fun bcs_short_integer() { bcs::new(x"010203").peel_u32(); }

#[test, expected_failure(abort_code = bcs::EOutOfRange)]
fun bcs_short_address() { bcs::new(x"01").peel_address(); }

#[test, expected_failure(abort_code = bcs::EOutOfRange)]
fun bcs_tag_above_u32() { bcs::new(x"8080808010").peel_enum_tag(); }

#[test, expected_failure(abort_code = bcs::ENotBool)]
fun bcs_bad_option_flag() { bcs::new(x"0201").peel_option_u8(); }

#[test, expected_failure(abort_code = bcs::ELenOutOfRange)]
fun bcs_length_of_six_bytes() { bcs::new(x"808080808001").peel_vec_length(); }

#[test]
fun public_macros_of_std_work_outside_it() {
    assert_eq!(std::macros::num_checked_shl!(1u8, 8, 8), none());
    assert_eq!(std::macros::num_checked_shr!(3u8, 1, 8), some(1));
    assert_eq!(std::macros::num_lossless_shl!(1u8, 7, 8), some(128));
    assert_eq!(std::macros::num_lossless_shr!(3u8, 1, 8), none());
    assert_eq!(std::macros::num_lossless_div!(6u8, 3), some(2));
}
