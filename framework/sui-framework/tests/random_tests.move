#[test_only]
module sui::random_tests;

use std::unit_test::assert_eq;
use sui::random::{Self, Random};
use sui::test_scenario::{Self, Scenario};

fun begin(): (Scenario, Random) {
    let mut scenario = test_scenario::begin(@0x0);
    random::create_for_testing(scenario.ctx());
    scenario.next_tx(@0x0);
    let state = scenario.take_shared();
    (scenario, state)
}

/// The beacon and the outputs are those of the regression test in Sui's `random_tests.move`.
#[test]
fun output_is_suis() {
    let (mut scenario, mut state) = begin();
    state.update_randomness_state_for_testing(0, vector::tabulate!(31, |_| 0x1f), scenario.ctx());
    let mut generator = state.new_generator(scenario.ctx());
    assert_eq!(
        generator.generate_u256(),
        85985798878417437391783029796051418802193098452099584085821130568389745847195,
    );
    assert_eq!(generator.generate_u128(), 332057125240408555349883177059479920214);
    assert_eq!(generator.generate_u64(), 13202990749492462163);
    assert_eq!(generator.generate_u32(), 3316307786);
    assert_eq!(generator.generate_u16(), 5961);
    assert_eq!(generator.generate_u8(), 222);
    assert_eq!(generator.generate_u128_in_range(51, 123456789), 99859235);
    assert_eq!(generator.generate_u64_in_range(51, 123456789), 87557915);
    assert_eq!(generator.generate_u32_in_range(51, 123456789), 57096277);
    assert_eq!(generator.generate_u16_in_range(51, 1234), 349);
    assert_eq!(generator.generate_u8_in_range(51, 123), 60);
    assert_eq!(generator.generate_bytes(11), x"252cfdbb59205fcc509c9e");
    assert!(generator.generate_bool());
    test_scenario::return_shared(state);
    scenario.end();
}

#[test]
fun whole_blocks_and_single_values_leave_the_buffer_alone() {
    let mut generator = random::new_generator_from_seed_for_testing(b"seed");
    assert_eq!(generator.generate_u8_in_range(9, 9), 9);
    assert_eq!(generator.generate_bytes(32), sui::hmac::hmac_sha3_256(&b"seed", &x"0100"));
    assert!(generator.generator_counter() == 1 && generator.generator_buffer().is_empty());
}

#[test]
fun shuffle_swaps_each_place_with_a_later_one() {
    let mut shuffler = random::new_generator_from_seed_for_testing(b"seed");
    let mut twin = random::new_generator_from_seed_for_testing(b"seed");
    let (mut shuffled, mut expected) = (b"abcdefgh", b"abcdefgh");
    shuffler.shuffle(&mut shuffled);
    shuffler.shuffle(&mut b"");
    7u16.do!(|place| expected.swap(place as u64, twin.generate_u16_in_range(place, 7) as u64));
    assert!(shuffled == expected && &shuffler == &twin);
}

#[test, expected_failure(abort_code = random::EInvalidRange)]
fun backwards_range() { random::new_generator_for_testing().generate_u64_in_range(2, 1); }

#[test]
fun rounds_restart_in_a_later_epoch() {
    let (mut scenario, mut state) = begin();
    3u64.do!(|round| state.update_randomness_state_for_testing(round, b"old", scenario.ctx()));
    scenario.next_epoch(@0x0);
    state.update_randomness_state_for_testing(0, b"new", scenario.ctx());
    let generator = state.new_generator(scenario.ctx());
    let nonce = object::last_created(scenario.ctx()).to_bytes();
    assert_eq!(*generator.generator_seed(), sui::hmac::hmac_sha3_256(&b"new", &nonce));
    test_scenario::return_shared(state);
    scenario.end();
}

#[test, expected_failure(abort_code = random::EInvalidRandomnessUpdate)]
fun first_round_is_zero() {
    let (mut scenario, mut state) = begin();
    state.update_randomness_state_for_testing(1, b"a", scenario.ctx());
    abort
}

#[test, expected_failure(abort_code = random::EInvalidRandomnessUpdate)]
fun round_cannot_repeat() {
    let (mut scenario, mut state) = begin();
    loop state.update_randomness_state_for_testing(0, b"a", scenario.ctx())
}

/// The values are those in Sui's `test_random_tests.move`.
#[test]
fun test_random_is_suis() {
    let mut source = sui::test_random::new(b"seed");
    assert_eq!(vector::tabulate!(3, |_| source.next_u8()), vector[228, 182, 229]);
}
