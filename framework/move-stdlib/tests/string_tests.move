#[test_only]
module std::string_tests;

use std::ascii;
use std::string;
use std::unit_test::assert_eq;

/// "añb", whose second character takes two bytes.
const ACCENTED: vector<u8> = x"61c3b162";

fun text(bytes: vector<u8>): ascii::String { ascii::string(bytes) }

#[test]
fun ascii_edits() {
    let mut word = text(b"ac");
    word.insert(1, text(b"b"));
    word.insert(3, text(b"d"));
    word.append(text(b"e"));
    word.push_char(ascii::char(0x66));
    assert_eq!(word.into_bytes(), b"abcdef");
    assert_eq!(word.pop_char().byte(), 0x66);
    assert_eq!(word.substring(1, 3), text(b"bc"));
    assert!(word.length() == 5 && word.substring(5, 5).is_empty());
}

#[test]
fun ascii_search_gives_the_length_for_no_match() {
    let word = text(b"abab c");
    let found = vector[b"ba", b" c", b"", b"cd", b"abab c!"].map!(|part| word.index_of(&text(part)));
    assert_eq!(found, vector[1, 4, 0, 6, 6]);
}

#[test]
fun ascii_case_changes_only_letters() {
    assert_eq!(text(b"@AZ[`az{").to_uppercase(), text(b"@AZ[`AZ{"));
    assert_eq!(text(b"@AZ[`az{").to_lowercase(), text(b"@az[`az{"));
}

#[test]
fun ascii_classes() {
    assert!(ascii::try_string(x"007f").is_some() && ascii::try_string(x"80").is_none());
    assert!(ascii::is_valid_char(0x7f) && !ascii::is_valid_char(0x80));
    assert!(text(b" ~").all_characters_printable());
    assert!(!text(x"1f").all_characters_printable() && !text(x"7f").all_characters_printable());
}

#[test, expected_failure(abort_code = ascii::EInvalidASCIICharacter)]
fun ascii_char_out_of_range() { ascii::char(0x80); }

#[test, expected_failure(abort_code = ascii::EInvalidASCIICharacter)]
fun accented_text_is_not_ascii() { string::utf8(ACCENTED).to_ascii(); }

#[test, expected_failure(abort_code = ascii::EInvalidIndex)]
fun ascii_insert_past_the_end() { text(b"a").insert(2, text(b"")); }

#[test, expected_failure(abort_code = ascii::EInvalidIndex)]
fun ascii_substring_backwards() { text(b"ab").substring(2, 1); }

#[test]
fun utf8_counts_bytes() {
    let mut word = string::utf8(ACCENTED);
    assert_eq!(word.length(), 4);
    assert_eq!(word.substring(1, 3).into_bytes(), x"c3b1");
    assert_eq!(vector[word.index_of(&b"b".to_string()), word.index_of(&b"z".to_string())], vector[3, 4]);
    word.insert(3, text(b"-").to_string());
    word.append_utf8(b"!");
    assert_eq!(*word.as_bytes(), x"61c3b12d6221");
    assert!(string::try_utf8(x"c3").is_none() && string::try_utf8(b"").destroy_some().is_empty());
}

#[test, expected_failure(abort_code = string::EInvalidUTF8)]
fun utf8_half_a_character() { string::utf8(x"c3"); }

#[test, expected_failure(abort_code = string::EInvalidIndex)]
fun utf8_cut_inside_a_character() { string::utf8(ACCENTED).substring(0, 2); }

#[test, expected_failure(abort_code = string::EInvalidIndex)]
fun utf8_insert_past_the_end() { string::utf8(ACCENTED).insert(5, b"".to_string()); }
