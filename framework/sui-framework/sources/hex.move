/// Base 16, without a `0x` prefix.
module sui::hex;

const EInvalidHexLength: u64 = 0;
const ENotValidHexCharacter: u64 = 1;

/// Two lower-case digits for each byte.
public fun encode(bytes: vector<u8>): vector<u8> {
    let alphabet = b"0123456789abcdef";
    let mut digits = vector[];
    bytes.do_ref!(|byte| {
        digits.push_back(alphabet[(*byte >> 4) as u64]);
        digits.push_back(alphabet[(*byte & 0xf) as u64]);
    });
    digits
}

/// Accepts digits of either case.
public fun decode(hex: vector<u8>): vector<u8> {
    assert!(hex.length() & 1 == 0, EInvalidHexLength);
    vector::tabulate!(hex.length() / 2, |i| {
        (decode_byte(hex[2 * i]) << 4) | decode_byte(hex[2 * i + 1])
    })
}

/// A macro, so that each user aborts in its own module with its own code.
public(package) macro fun digit_value($digit: u8, $otherwise: u8): u8 {
    let digit = $digit;
    let lower_case = digit | 0x20;
    if (0x30 <= digit && digit <= 0x39) digit & 0xf
    else if (0x61 <= lower_case && lower_case <= 0x66) (digit & 0xf) + 9
    else $otherwise
}

fun decode_byte(hex: u8): u8 { digit_value!(hex, abort ENotValidHexCharacter) }
