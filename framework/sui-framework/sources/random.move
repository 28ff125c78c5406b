/// On-chain randomness. A generator's output is a fixed function of its seed: block `n`, counted from 1,
/// is the HMAC of `n` as a little-endian u16. Blocks are appended to a buffer that is read from its end.
module sui::random;

use sui::hmac::hmac_sha3_256;
use sui::versioned::{Self, Versioned};

const ENotSystemAddress: u64 = 0;
const EWrongInnerVersion: u64 = 1;
const EInvalidRandomnessUpdate: u64 = 2;
const EInvalidRange: u64 = 3;
const EInvalidLength: u64 = 4;

const VERSION: u64 = 1;
const BLOCK_BYTES: u16 = 32;
/// Drawn beyond the width of a range's type, which keeps the bias of the modulo under 2^-64.
const MARGIN_BYTES: u64 = 8;
const LONGEST_SHUFFLE: u64 = 65535;

/// The shared object 0x8.
public struct Random has key {
    id: UID,
    inner: Versioned,
}

public struct RandomInner has store {
    version: u64,
    epoch: u64,
    randomness_round: u64,
    random_bytes: vector<u8>,
}

public struct RandomGenerator has drop {
    seed: vector<u8>,
    counter: u16,
    buffer: vector<u8>,
}

/// Uses up one fresh ID, so that no two generators share a seed.
public fun new_generator(random: &Random, ctx: &mut TxContext): RandomGenerator {
    let state: &RandomInner = random.inner.load_value();
    assert!(state.version == VERSION, EWrongInnerVersion);
    let nonce = ctx.fresh_object_address().to_bytes();
    seeded(hmac_sha3_256(&state.random_bytes, &nonce))
}

/// Whole blocks go past the buffer, in their own byte order.
public fun generate_bytes(generator: &mut RandomGenerator, count: u16): vector<u8> {
    let mut bytes = vector[];
    (count / BLOCK_BYTES).do!(|_| bytes.append(generator.next_block()));
    let rest = (count % BLOCK_BYTES) as u64;
    generator.reserve(rest);
    rest.do!(|_| bytes.push_back(generator.buffer.pop_back()));
    bytes
}

public fun generate_bool(generator: &mut RandomGenerator): bool { generator.draw(1) % 2 == 1 }

public fun generate_u8(generator: &mut RandomGenerator): u8 { generator.draw(1) as u8 }

public fun generate_u16(generator: &mut RandomGenerator): u16 { generator.draw(2) as u16 }

public fun generate_u32(generator: &mut RandomGenerator): u32 { generator.draw(4) as u32 }

public fun generate_u64(generator: &mut RandomGenerator): u64 { generator.draw(8) as u64 }

public fun generate_u128(generator: &mut RandomGenerator): u128 { generator.draw(16) as u128 }

public fun generate_u256(generator: &mut RandomGenerator): u256 { generator.draw(32) }

// Ranges include both ends.

public fun generate_u8_in_range(generator: &mut RandomGenerator, low: u8, high: u8): u8 {
    assert!(low <= high, EInvalidRange);
    low + (generator.draw_up_to((high - low) as u256, 1) as u8)
}

public fun generate_u16_in_range(generator: &mut RandomGenerator, low: u16, high: u16): u16 {
    assert!(low <= high, EInvalidRange);
    low + (generator.draw_up_to((high - low) as u256, 2) as u16)
}

public fun generate_u32_in_range(generator: &mut RandomGenerator, low: u32, high: u32): u32 {
    assert!(low <= high, EInvalidRange);
    low + (generator.draw_up_to((high - low) as u256, 4) as u32)
}

public fun generate_u64_in_range(generator: &mut RandomGenerator, low: u64, high: u64): u64 {
    assert!(low <= high, EInvalidRange);
    low + (generator.draw_up_to((high - low) as u256, 8) as u64)
}

public fun generate_u128_in_range(generator: &mut RandomGenerator, low: u128, high: u128): u128 {
    assert!(low <= high, EInvalidRange);
    low + (generator.draw_up_to((high - low) as u256, 16) as u128)
}

/// Fisher-Yates, from the front.
public fun shuffle<T>(generator: &mut RandomGenerator, items: &mut vector<T>) {
    let length = items.length();
    assert!(length <= LONGEST_SHUFFLE, EInvalidLength);
    length.do!(|place| {
        let offset = generator.draw_up_to((length - 1 - place) as u256, 2) as u64;
        items.swap(place, place + offset);
    })
}

fun seeded(seed: vector<u8>): RandomGenerator { RandomGenerator { seed, counter: 0, buffer: vector[] } }

fun next_block(generator: &mut RandomGenerator): vector<u8> {
    let number = generator.counter + 1;
    generator.counter = number;
    hmac_sha3_256(&generator.seed, &std::bcs::to_bytes(&number))
}

fun reserve(generator: &mut RandomGenerator, count: u64) {
    if (generator.buffer.length() >= count) return;
    let block = generator.next_block();
    generator.buffer.append(block)
}

/// The first byte read is the most significant.
fun draw(generator: &mut RandomGenerator, width: u64): u256 {
    generator.reserve(width);
    let mut number = 0u256;
    width.do!(|_| number = number * 256 + (generator.buffer.pop_back() as u256));
    number
}

/// A range of one value consumes nothing.
fun draw_up_to(generator: &mut RandomGenerator, highest: u256, width: u64): u256 {
    if (highest == 0) 0 else generator.draw(width + MARGIN_BYTES) % (highest + 1)
}

// === Called by the node ===

#[allow(unused_function)]
fun create(ctx: &mut TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    let state = RandomInner { version: VERSION, epoch: ctx.epoch(), randomness_round: 0, random_bytes: b"" };
    let inner = versioned::create(VERSION, state, ctx);
    transfer::share_object(Random { id: object::randomness_state(), inner })
}

#[allow(unused_function)]
fun update_randomness_state(random: &mut Random, round: u64, bytes: vector<u8>, ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    let state: &mut RandomInner = random.inner.load_value_mut();
    assert!(state.version == VERSION, EWrongInnerVersion);
    assert!(state.accepts(round, ctx.epoch()), EInvalidRandomnessUpdate);
    state.random_bytes = bytes;
    state.randomness_round = round;
    state.epoch = ctx.epoch();
}

/// Rounds count up from 0, and may start again in a later epoch.
fun accepts(state: &RandomInner, round: u64, epoch: u64): bool {
    let is_unused = state.epoch == 0 && state.randomness_round == 0 && state.random_bytes.is_empty();
    if (round == 0) is_unused || epoch > state.epoch else !is_unused && round - 1 == state.randomness_round
}

// === For tests ===

#[test_only]
public fun create_for_testing(ctx: &mut TxContext) { create(ctx) }

#[test_only]
public fun update_randomness_state_for_testing(
    random: &mut Random,
    round: u64,
    bytes: vector<u8>,
    ctx: &TxContext,
) {
    update_randomness_state(random, round, bytes, ctx)
}

#[test_only]
public fun new_generator_for_testing(): RandomGenerator { seeded(generate_rand_seed_for_testing()) }

#[test_only]
public fun new_generator_from_seed_for_testing(seed: vector<u8>): RandomGenerator { seeded(seed) }

#[test_only]
public fun generator_seed(generator: &RandomGenerator): &vector<u8> { &generator.seed }

#[test_only]
public fun generator_counter(generator: &RandomGenerator): u16 { generator.counter }

#[test_only]
public fun generator_buffer(generator: &RandomGenerator): &vector<u8> { &generator.buffer }

#[test_only]
native fun generate_rand_seed_for_testing(): vector<u8>;
