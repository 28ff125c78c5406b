/// A fixed number of flags.
module std::bit_vector;

const EINDEX: u64 = 0x20000;
const ELENGTH: u64 = 0x20001;

const LONGEST: u64 = 1023;

public struct BitVector has copy, drop, store {
    length: u64,
    bit_field: vector<bool>,
}

/// From 1 to 1023 bits, all unset.
public fun new(length: u64): BitVector {
    assert!(1 <= length && length <= LONGEST, ELENGTH);
    BitVector { length, bit_field: vector::tabulate!(length, |_| false) }
}

public fun length(bitvector: &BitVector): u64 { bitvector.length }

public fun set(bitvector: &mut BitVector, bit_index: u64) {
    assert!(bit_index < bitvector.length, EINDEX);
    *&mut bitvector.bit_field[bit_index] = true;
}

public fun unset(bitvector: &mut BitVector, bit_index: u64) {
    assert!(bit_index < bitvector.length, EINDEX);
    *&mut bitvector.bit_field[bit_index] = false;
}

public fun is_index_set(bitvector: &BitVector, bit_index: u64): bool {
    assert!(bit_index < bitvector.length, EINDEX);
    bitvector.bit_field[bit_index]
}

/// Moves every bit `amount` places towards index 0 and unsets the places left behind.
public fun shift_left(bitvector: &mut BitVector, amount: u64) {
    let BitVector { length, bit_field: bits } = bitvector;
    let survivors = (*length).saturating_sub(amount);
    (*length).do!(|i| {
        let bit = i < survivors && bits[i + amount];
        *&mut bits[i] = bit;
    })
}

/// How many bits in a row are set, counting from `start_index`.
public fun longest_set_sequence_starting_at(bitvector: &BitVector, start_index: u64): u64 {
    assert!(start_index < bitvector.length, EINDEX);
    let mut end = start_index;
    while (end < bitvector.length && bitvector.bit_field[end]) end = end + 1;
    end - start_index
}

#[test_only]
public fun word_size(): u64 { 1 }
