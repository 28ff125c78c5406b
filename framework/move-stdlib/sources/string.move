/// UTF-8 strings. Lengths and indexes count bytes.
module std::string;

use std::ascii;

const EInvalidUTF8: u64 = 1;
/// Past the end, or inside a character.
const EInvalidIndex: u64 = 2;

public struct String has copy, drop, store {
    bytes: vector<u8>,
}

public fun utf8(bytes: vector<u8>): String {
    if (internal_check_utf8(&bytes)) String { bytes } else abort EInvalidUTF8
}

public fun try_utf8(bytes: vector<u8>): Option<String> {
    if (!internal_check_utf8(&bytes)) return option::none();
    option::some(String { bytes })
}

public fun from_ascii(s: ascii::String): String { String { bytes: s.into_bytes() } }

/// Aborts in `std::ascii` if a character is not ASCII.
public fun to_ascii(s: String): ascii::String { ascii::string(s.into_bytes()) }

public fun as_bytes(s: &String): &vector<u8> { &s.bytes }

public fun into_bytes(s: String): vector<u8> {
    let String { bytes } = s;
    bytes
}

public fun length(s: &String): u64 { s.bytes.length() }

public fun is_empty(s: &String): bool { s.bytes.length() == 0 }

public fun append(s: &mut String, r: String) { s.bytes.append(r.into_bytes()) }

public fun append_utf8(s: &mut String, bytes: vector<u8>) { s.append(utf8(bytes)) }

/// Puts `o` before the byte at `at`, which may be the length.
public fun insert(s: &mut String, at: u64, o: String) {
    assert!(s.can_cut_at(at), EInvalidIndex);
    let tail = internal_sub_string(&s.bytes, at, s.bytes.length());
    s.bytes = internal_sub_string(&s.bytes, 0, at);
    s.bytes.append(o.into_bytes());
    s.bytes.append(tail);
}

/// The bytes from `i` up to, but without, `j`.
public fun substring(s: &String, i: u64, j: u64): String {
    assert!(i <= j && s.can_cut_at(i) && s.can_cut_at(j), EInvalidIndex);
    String { bytes: internal_sub_string(&s.bytes, i, j) }
}

/// Where `r` first occurs, or the length of `s` if it does not.
public fun index_of(s: &String, r: &String): u64 { internal_index_of(&s.bytes, &r.bytes) }

#[deprecated(note = b"Renamed to `as_bytes`.")]
public fun bytes(s: &String): &vector<u8> { &s.bytes }

#[deprecated(note = b"Renamed to `substring`.")]
public fun sub_string(s: &String, i: u64, j: u64): String { substring(s, i, j) }

fun can_cut_at(s: &String, index: u64): bool {
    index <= s.bytes.length() && internal_is_char_boundary(&s.bytes, index)
}

native fun internal_check_utf8(v: &vector<u8>): bool;
native fun internal_is_char_boundary(v: &vector<u8>, i: u64): bool;
native fun internal_sub_string(v: &vector<u8>, i: u64, j: u64): vector<u8>;
native fun internal_index_of(v: &vector<u8>, r: &vector<u8>): u64;
