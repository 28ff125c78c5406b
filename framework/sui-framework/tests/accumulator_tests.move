/// Address balances: `funds_accumulator`, `accumulator` and its settlement and metadata.
#[test_only]
module sui::accumulator_tests;

use std::unit_test::assert_eq;
use sui::accumulator::{Self, AccumulatorRoot};
use sui::accumulator_metadata;
use sui::accumulator_settlement as settlement;
use sui::balance::{Self, Balance};
use sui::funds_accumulator::{Self, Withdrawal};
use sui::sui::SUI;
use sui::{coin, protocol_config, test_scenario};

macro fun with_root($sender: address, $f: |&mut AccumulatorRoot, &TxContext|) {
    let mut scenario = test_scenario::begin(@0x0);
    accumulator::create_for_testing(scenario.ctx());
    scenario.next_tx($sender);
    scenario.with_shared!<AccumulatorRoot>(|root, scenario| $f(root, scenario.ctx()));
    scenario.end();
}

fun settle(root: &mut AccumulatorRoot, merge: u128, split: u128, ctx: &TxContext): u64 {
    settlement::settle_u128_for_testing<Balance<SUI>>(root, @0xa, merge, split, ctx);
    balance::settled_funds_value<SUI>(root, @0xa)
}

fun withdrawal(owner: address, limit: u256): Withdrawal<Balance<SUI>> {
    funds_accumulator::create_withdrawal(owner, limit)
}

#[test]
fun balance_has_a_field_only_above_zero() {
    with_root!(@0x0, |root, ctx| {
        assert_eq!(object::id_address(root), @0xacc);
        assert_eq!(settle(root, 5, 0, ctx), 5);
        assert_eq!(settle(root, 1 << 64, 0, ctx), std::u64::max_value!());
        assert_eq!(settle(root, 0, (1 << 64) + 1, ctx), 4);
        assert_eq!(settle(root, 0, 4, ctx), 0);
        assert!(!root.u128_exists<Balance<SUI>>(@0xa));
    })
}

#[test, expected_failure(abort_code = settlement::EInvalidSplitAmount)]
fun settlement_must_be_netted() { with_root!(@0x0, |root, ctx| { settle(root, 1, 1, ctx); }) }

#[test, expected_failure(abort_code = settlement::EInvalidSplitAmount)]
fun withdrawal_needs_a_balance() { with_root!(@0x0, |root, ctx| { settle(root, 0, 1, ctx); }) }

#[test, expected_failure(abort_code = settlement::ENotSystemAddress)]
fun only_the_system_settles() { with_root!(@0xa, |root, ctx| { settle(root, 1, 0, ctx); }) }

#[test, expected_failure(abort_code = accumulator::ENotSystemAddress)]
fun only_the_system_creates_the_root() {
    accumulator::create_for_testing(&tx_context::new_from_hint(@0xa, 0, 0, 0, 0))
}

#[test]
fun event_stream_matches_suis_vector() {
    // Sui checks its Move and Rust implementations against this root of the leaves 50 to 57.
    let peak = 69725770072863840208899320192042305265295220676851872214494910464384102654361;
    with_root!(@0x0, |root, ctx| {
        50u256.range_do!(57, |leaf| { settlement::settle_event_for_testing(root, leaf, 1, ctx); });
        let (peaks, checkpoint, count) = settlement::settle_event_for_testing(root, 57, 2, ctx);
        assert!(peaks == vector[0, 0, 0, peak] && checkpoint == 2 && count == 8);
    })
}

#[test]
fun fields_are_counted() {
    with_root!(@0x0, |root, _| {
        assert_eq!(accumulator_metadata::record_for_testing(root, 3, 1), 2);
        assert_eq!(accumulator_metadata::record_for_testing(root, 1, 3), 0);
    })
}

#[test, expected_failure(abort_code = accumulator_metadata::EInvariantViolation)]
fun count_cannot_be_negative() {
    with_root!(@0x0, |root, _| { accumulator_metadata::record_for_testing(root, 0, 1); })
}

#[test]
fun withdrawals_split_join_and_redeem() {
    let ctx = &mut tx_context::dummy();
    coin::mint_for_testing<SUI>(10, ctx).send_funds(@0xa);
    let mut rest = withdrawal(@0xa, 10);
    let mut part = rest.split(3);
    part.join(rest.split(1));
    assert!(rest.limit() == 6 && part.owner() == @0xa);
    assert_eq!(coin::redeem_funds(part, ctx).burn_for_testing(), 4);
}

#[test]
fun object_withdraws_from_its_own_address() {
    assert!(!protocol_config::is_feature_enabled(b"no_such_flag"));
    let mut id = object::new(&mut tx_context::dummy());
    let taken = balance::withdraw_funds_from_object<SUI>(&mut id, 2);
    assert!(taken.owner() == id.to_address() && taken.limit() == 2);
    id.delete();
}

#[test, expected_failure(abort_code = funds_accumulator::EInvalidSubLimit)]
fun split_above_the_limit() { withdrawal(@0xa, 1).split(2); }

#[test, expected_failure(abort_code = funds_accumulator::EOwnerMismatch)]
fun join_across_owners() { withdrawal(@0xa, 1).join(withdrawal(@0xb, 1)) }

#[test, expected_failure(abort_code = funds_accumulator::EOverflow)]
fun join_above_u256() { withdrawal(@0xa, std::u256::max_value!()).join(withdrawal(@0xa, 1)) }

#[test, expected_failure(abort_code = funds_accumulator::EOverflow)]
fun redeem_above_u64() { balance::redeem_funds(withdrawal(@0xa, 1 << 64)).destroy_for_testing(); }
