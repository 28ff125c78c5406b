/// Conversions to and from `address`. Bytes and numbers are big-endian.
#[defines_primitive(address)]
module sui::address;

use std::ascii;
use std::string::String;

public use fun sui::object::id_from_address as address.to_id;

const EAddressParseError: u64 = 0;

/// Bytes in an address.
public fun length(): u64 { 32 }

/// The largest address, as a number.
public fun max(): u256 { std::u256::max_value!() }

public native fun to_u256(a: address): u256;

public native fun from_u256(n: u256): address;

/// Aborts with `EAddressParseError` unless there are 32 bytes.
public native fun from_bytes(bytes: vector<u8>): address;

public fun to_bytes(a: address): vector<u8> { std::bcs::to_bytes(&a) }

/// 64 lower-case hex digits, without `0x`.
public fun to_ascii_string(a: address): ascii::String {
    sui::hex::encode(a.to_bytes()).to_ascii_string()
}

/// 64 lower-case hex digits, without `0x`.
public fun to_string(a: address): String { sui::hex::encode(a.to_bytes()).to_string() }

/// Parses exactly 64 hex digits of either case, without `0x`.
public fun from_ascii_bytes(bytes: &vector<u8>): address {
    assert!(bytes.length() == 2 * length(), EAddressParseError);
    let mut number = 0u256;
    bytes.do_ref!(|digit| number = (number << 4) | (hex_char_value(*digit) as u256));
    from_u256(number)
}

fun hex_char_value(c: u8): u8 { sui::hex::digit_value!(c, abort EAddressParseError) }
