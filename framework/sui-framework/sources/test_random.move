/// Repeatable pseudo-random values for tests: a chain of SHA3-256 digests that starts at the seed. Each
/// number uses up a whole digest, read as big-endian. A range runs from 0 to just below its bound.
#[test_only]
module sui::test_random;

public struct Random has drop, store {
    state: vector<u8>,
}

public fun new(seed: vector<u8>): Random { Random { state: seed } }

public fun next_bytes(random: &mut Random, count: u64): vector<u8> {
    vector::tabulate!(count, |index| {
        if (index % 32 == 0) random.advance();
        random.state[index % 32]
    })
}

public fun next_u256(random: &mut Random): u256 {
    random.advance();
    sui::address::from_bytes(random.state).to_u256()
}

public fun next_u128(random: &mut Random): u128 { random.low_bits(128) as u128 }

public fun next_u64(random: &mut Random): u64 { random.low_bits(64) as u64 }

public fun next_u32(random: &mut Random): u32 { random.low_bits(32) as u32 }

public fun next_u16(random: &mut Random): u16 { random.low_bits(16) as u16 }

public fun next_u8(random: &mut Random): u8 { random.low_bits(8) as u8 }

public fun next_bool(random: &mut Random): bool { random.low_bits(1) == 1 }

public fun next_u256_in_range(random: &mut Random, bound: u256): u256 { below!(random.next_u256(), bound) }

public fun next_u128_in_range(random: &mut Random, bound: u128): u128 { below!(random.next_u128(), bound) }

public fun next_u64_in_range(random: &mut Random, bound: u64): u64 { below!(random.next_u64(), bound) }

public fun next_u32_in_range(random: &mut Random, bound: u32): u32 { below!(random.next_u32(), bound) }

public fun next_u16_in_range(random: &mut Random, bound: u16): u16 { below!(random.next_u16(), bound) }

public fun next_u8_in_range(random: &mut Random, bound: u8): u8 { below!(random.next_u8(), bound) }

fun advance(random: &mut Random) { random.state = std::hash::sha3_256(random.state) }

fun low_bits(random: &mut Random, bits: u8): u256 { random.next_u256() & ((1 << bits) - 1) }

macro fun below<$T>($number: $T, $bound: $T): $T {
    assert!($bound != 0);
    $number % $bound
}
