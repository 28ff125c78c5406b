/// Strings whose bytes are all 7-bit ASCII, printable or not.
module std::ascii;

public use fun std::string::from_ascii as String.to_string;

const EInvalidASCIICharacter: u64 = 0x10000;
const EInvalidIndex: u64 = 0x10001;

/// The one bit in which a letter's two cases differ.
const CASE_BIT: u8 = 0x20;

public struct String has copy, drop, store {
    bytes: vector<u8>,
}

public struct Char has copy, drop, store {
    byte: u8,
}

public fun is_valid_char(b: u8): bool { b < 0x80 }

/// From the space to the tilde.
public fun is_printable_char(byte: u8): bool { 0x20 <= byte && byte < 0x7f }

public fun char(byte: u8): Char {
    assert!(byte < 0x80, EInvalidASCIICharacter);
    Char { byte }
}

public fun byte(char: Char): u8 { char.byte }

public fun string(bytes: vector<u8>): String {
    assert!(is_ascii(&bytes), EInvalidASCIICharacter);
    String { bytes }
}

public fun try_string(bytes: vector<u8>): Option<String> {
    if (is_ascii(&bytes)) option::some(String { bytes }) else option::none()
}

public fun as_bytes(string: &String): &vector<u8> { &string.bytes }

public fun into_bytes(string: String): vector<u8> {
    let String { bytes } = string;
    bytes
}

public fun length(string: &String): u64 { string.bytes.length() }

public fun is_empty(string: &String): bool { string.bytes.length() == 0 }

public fun all_characters_printable(string: &String): bool {
    string.bytes.all!(|byte| is_printable_char(*byte))
}

public fun push_char(string: &mut String, char: Char) { string.bytes.push_back(char.byte) }

public fun pop_char(string: &mut String): Char { Char { byte: string.bytes.pop_back() } }

public fun append(string: &mut String, other: String) { string.bytes.append(other.bytes) }

/// Puts `o` before the character at `at`, which may be the length.
public fun insert(s: &mut String, at: u64, o: String) {
    let end = s.bytes.length();
    assert!(at <= end, EInvalidIndex);
    let mut spliced = s.substring(0, at);
    spliced.append(o);
    spliced.append(s.substring(at, end));
    *s = spliced;
}

/// The characters from `i` up to, but without, `j`.
public fun substring(string: &String, i: u64, j: u64): String {
    assert!(j <= string.bytes.length() && i <= j, EInvalidIndex);
    String { bytes: vector::tabulate!(j - i, |offset| string.bytes[i + offset]) }
}

public fun to_uppercase(string: &String): String { string.flip_case_between(0x61, 0x7a) }

public fun to_lowercase(string: &String): String { string.flip_case_between(0x41, 0x5a) }

/// Where `substr` first occurs, or the length of `string` if it does not.
public fun index_of(string: &String, substr: &String): u64 {
    let end = string.bytes.length();
    let mut start = 0;
    while (start + substr.bytes.length() <= end) {
        if (occurs_at(&string.bytes, &substr.bytes, start)) return start;
        start = start + 1;
    };
    end
}

fun occurs_at(text: &vector<u8>, needle: &vector<u8>, start: u64): bool {
    'compare: {
        needle.length().do!(|i| if (text[start + i] != needle[i]) return 'compare false);
        true
    }
}

fun is_ascii(bytes: &vector<u8>): bool { bytes.all!(|byte| *byte < 0x80) }

fun flip_case_between(string: &String, first: u8, last: u8): String {
    let mut bytes = string.bytes;
    bytes.do_mut!(|byte| if (first <= *byte && *byte <= last) *byte = *byte ^ CASE_BIT);
    String { bytes }
}
