/// Reads Binary Canonical Serialization, one value at a time from the front.
module sui::bcs;

/// Too few bytes are left, or an enum tag does not fit in a `u32`.
const EOutOfRange: u64 = 0;
const ENotBool: u64 = 1;
/// A ULEB128 number goes on for more than five bytes.
const ELenOutOfRange: u64 = 2;

const ULEB_LAST_SHIFT: u8 = 28;

/// The unread bytes, last first, so that reading one is a pop.
public struct BCS has copy, drop, store {
    bytes: vector<u8>,
}

public fun to_bytes<T>(value: &T): vector<u8> { std::bcs::to_bytes(value) }

public fun new(bytes: vector<u8>): BCS { BCS { bytes: reversed(bytes) } }

/// The unread bytes in their original order.
public fun into_remainder_bytes(bcs: BCS): vector<u8> { reversed(bcs.bytes) }

public fun peel_u8(bcs: &mut BCS): u8 {
    if (bcs.bytes.length() != 0) bcs.bytes.pop_back() else abort EOutOfRange
}

public fun peel_u16(bcs: &mut BCS): u16 { little_endian!(bcs, 2) }

public fun peel_u32(bcs: &mut BCS): u32 { little_endian!(bcs, 4) }

public fun peel_u64(bcs: &mut BCS): u64 { little_endian!(bcs, 8) }

public fun peel_u128(bcs: &mut BCS): u128 { little_endian!(bcs, 16) }

public fun peel_u256(bcs: &mut BCS): u256 { little_endian!(bcs, 32) }

public fun peel_bool(bcs: &mut BCS): bool {
    let byte = bcs.peel_u8();
    assert!(byte <= 1, ENotBool);
    byte == 1
}

public fun peel_address(bcs: &mut BCS): address {
    let size = sui::address::length();
    assert!(size <= bcs.bytes.length(), EOutOfRange);
    sui::address::from_bytes(vector::tabulate!(size, |_| bcs.bytes.pop_back()))
}

/// Reads a ULEB128 number. As on Sui, running out of bytes is a vector error and not an abort.
public fun peel_vec_length(bcs: &mut BCS): u64 {
    let (mut length, mut shift) = (0, 0);
    while (shift <= ULEB_LAST_SHIFT) {
        let group = bcs.bytes.pop_back() as u64;
        length = length + ((group % 0x80) << shift);
        if (group < 0x80) return length;
        shift = shift + 7;
    };
    abort ELenOutOfRange
}

/// The index of the variant whose fields come next.
public fun peel_enum_tag(bcs: &mut BCS): u32 {
    bcs.peel_vec_length().try_as_u32().destroy_or!(abort EOutOfRange)
}

/// Reads a vector, using `$peel` for each element.
public macro fun peel_vec<$T>($bcs: &mut BCS, $peel: |&mut BCS| -> $T): vector<$T> {
    let reader = $bcs;
    vector::tabulate!<$T>(reader.peel_vec_length(), |_| $peel(reader))
}

/// Reads an option, using `$peel` for its value.
public macro fun peel_option<$T>($bcs: &mut BCS, $peel: |&mut BCS| -> $T): Option<$T> {
    let reader = $bcs;
    let is_absent = !reader.peel_bool();
    if (is_absent) option::none() else option::some($peel(reader))
}

public fun peel_option_address(bcs: &mut BCS): Option<address> { bcs.peel_option!(|b| b.peel_address()) }

public fun peel_option_bool(bcs: &mut BCS): Option<bool> { bcs.peel_option!(|b| b.peel_bool()) }

public fun peel_option_u8(bcs: &mut BCS): Option<u8> { bcs.peel_option!(|b| b.peel_u8()) }

public fun peel_option_u16(bcs: &mut BCS): Option<u16> { bcs.peel_option!(|b| b.peel_u16()) }

public fun peel_option_u32(bcs: &mut BCS): Option<u32> { bcs.peel_option!(|b| b.peel_u32()) }

public fun peel_option_u64(bcs: &mut BCS): Option<u64> { bcs.peel_option!(|b| b.peel_u64()) }

public fun peel_option_u128(bcs: &mut BCS): Option<u128> { bcs.peel_option!(|b| b.peel_u128()) }

public fun peel_option_u256(bcs: &mut BCS): Option<u256> { bcs.peel_option!(|b| b.peel_u256()) }

public fun peel_vec_address(bcs: &mut BCS): vector<address> { bcs.peel_vec!(|b| b.peel_address()) }

public fun peel_vec_bool(bcs: &mut BCS): vector<bool> { bcs.peel_vec!(|b| b.peel_bool()) }

public fun peel_vec_u8(bcs: &mut BCS): vector<u8> { bcs.peel_vec!(|b| b.peel_u8()) }

public fun peel_vec_u16(bcs: &mut BCS): vector<u16> { bcs.peel_vec!(|b| b.peel_u16()) }

public fun peel_vec_u32(bcs: &mut BCS): vector<u32> { bcs.peel_vec!(|b| b.peel_u32()) }

public fun peel_vec_u64(bcs: &mut BCS): vector<u64> { bcs.peel_vec!(|b| b.peel_u64()) }

public fun peel_vec_u128(bcs: &mut BCS): vector<u128> { bcs.peel_vec!(|b| b.peel_u128()) }

public fun peel_vec_u256(bcs: &mut BCS): vector<u256> { bcs.peel_vec!(|b| b.peel_u256()) }

public fun peel_vec_vec_u8(bcs: &mut BCS): vector<vector<u8>> { bcs.peel_vec!(|b| b.peel_vec_u8()) }

/// A macro, so that the abort is located in the public function.
macro fun little_endian<$T>($bcs: &mut BCS, $size: u8): $T {
    let (reader, size) = ($bcs, $size);
    assert!((size as u64) <= reader.bytes.length(), EOutOfRange);
    let mut number: $T = 0;
    size.do!(|place| number = number | ((reader.bytes.pop_back() as $T) << (place * 8)));
    number
}

fun reversed(mut bytes: vector<u8>): vector<u8> {
    bytes.reverse();
    bytes
}
