#[test_only]
module std::bit_vector_tests;

use std::bit_vector::{Self, BitVector};
use std::unit_test::assert_eq;

fun set_bits(bits: &BitVector): vector<u64> {
    vector::tabulate!(bits.length(), |i| bits.is_index_set(i)).find_indices!(|bit| *bit)
}

#[test]
fun set_count_and_shift() {
    let mut bits = bit_vector::new(6);
    vector[0, 1, 3, 4, 5].do!(|i| bits.set(i));
    bits.unset(0);
    assert_eq!(vector[0, 1, 3].map!(|i| bits.longest_set_sequence_starting_at(i)), vector[0, 1, 3]);
    bits.shift_left(1);
    assert_eq!(set_bits(&bits), vector[0, 2, 3, 4]);
    bits.shift_left(std::u64::max_value!());
    assert_eq!(set_bits(&bits), vector[]);
    assert_eq!(bit_vector::new(1023).length(), 1023);
}

#[test, expected_failure(abort_code = bit_vector::ELENGTH)]
fun no_bits() { bit_vector::new(0); }

#[test, expected_failure(abort_code = bit_vector::ELENGTH)]
fun too_many_bits() { bit_vector::new(1024); }

#[test, expected_failure(abort_code = bit_vector::EINDEX)]
fun index_past_the_end() { bit_vector::new(2).set(2) }
