#[test_only]
module std::type_name_tests;

use std::type_name::{Self, with_defining_ids};
use std::unit_test::assert_eq;

public struct Pair<phantom A, phantom B> {}

#[test]
fun parts_of_a_generic_name() {
    let name = with_defining_ids<Pair<u8, Option<bool>>>();
    let std = b"0000000000000000000000000000000000000000000000000000000000000001";
    let whole = vector[std, b"::type_name_tests::Pair<u8,", std, b"::option::Option<bool>>"].flatten();
    assert_eq!(name.into_string().into_bytes(), whole);
    assert_eq!(name.address_string().into_bytes(), std);
    assert_eq!(name.module_string().into_bytes(), b"type_name_tests");
    assert_eq!(name.datatype_string().into_bytes(), b"Pair");
    assert_eq!(with_defining_ids<std::string::String>().datatype_string().into_bytes(), b"String");
    assert_eq!(type_name::original_id<Pair<u8, u8>>(), @std);
}

#[test]
fun vectors_of_anything_are_primitive() {
    assert!(with_defining_ids<u256>().is_primitive() && with_defining_ids<address>().is_primitive());
    assert!(with_defining_ids<vector<Pair<u8, u8>>>().is_primitive());
    assert!(!with_defining_ids<Pair<u8, u8>>().is_primitive());
}

#[test, expected_failure(abort_code = type_name::ENonModuleType)]
fun primitive_has_no_address() { with_defining_ids<u8>().address_string(); }

#[test, expected_failure(abort_code = type_name::ENonModuleType)]
fun primitive_has_no_module() { with_defining_ids<vector<Pair<u8, u8>>>().module_string(); }

#[test, expected_failure(abort_code = type_name::ENonModuleType)]
fun primitive_has_no_datatype() { with_defining_ids<bool>().datatype_string(); }
