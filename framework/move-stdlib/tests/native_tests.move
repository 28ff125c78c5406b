/// The modules that are little more than natives.
#[test_only]
module std::native_tests;

use std::unit_test::{assert_eq, assert_ref_eq, destroy};

public struct Sealed(u16)

#[test]
fun hashes_match_the_fips_vectors() {
    let sha2 = x"ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    let sha3 = x"3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532";
    assert_eq!(vector[std::hash::sha2_256(b"abc"), std::hash::sha3_256(b"abc")], vector[sha2, sha3]);
}

#[test]
fun serialization() {
    assert_eq!(std::bcs::to_bytes(&option::some(0x1234u16)), x"013412");
    assert_eq!(std::bcs::to_bytes(&@0x1).length(), std::address::length());
    assert_eq!(std::bcs::to_bytes(&std::internal::permit<Sealed>()), x"00");
}

#[test]
fun values_without_drop_can_be_compared_and_destroyed() {
    let (first, second) = (Sealed(1), Sealed(1));
    assert_ref_eq!(&first, &second);
    destroy(vector[first, second]);
}

#[test, expected_failure(major_status = 4016, location = Self)]
fun unequal_values_abort_in_the_caller() { assert_eq!(1u8, 2) }
