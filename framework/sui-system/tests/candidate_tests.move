#[test_only]
module sui_system::candidate_tests;

use std::unit_test::assert_eq;
use sui::test_scenario::{Self, Scenario};
use sui_system::{governance_test_utils as chain, sui_system::SuiSystemState, validator, validator_set};

const SUI: u64 = 1_000_000_000;
const FOUNDER: address = @0x1;
const ALICE: address = @0xa;

// An address, key and proof of possession that Sui's own tests accept.
const CANDIDATE: address = @0xaf76afe6f866d8426d2be85d6ef0b11f871a251d043b2f11e15563bf418f5a5a;
const KEY: vector<u8> =
    x"99f25ef61f8032b914636460982c5cc6f134ef1ddae76657f2cbfec1ebfc8d097374080df6fcf0dcb8bc4b0d8e0af5d80ebbff2b4c599f54f42d6312dfc314276078c1cc347ebbbec5198be258513f386b930d02c2749a803e2330955ebd1a10";
const PROOF: vector<u8> =
    x"b01cc86f421beca7ab4cfca87c0799c4d038c199dd399fbec1924d4d4367866dba9e84d514710b91feb65316e4ceef43";

/// A founder with 9,988 SUI, so that 12 SUI give the 12 votes needed to join.
fun start(name: vector<u8>): Scenario {
    let mut scenario = test_scenario::begin(@0x0);
    let founder = chain::create_validator_for_testing(FOUNDER, 9_988, scenario.ctx());
    chain::create_sui_system_state_for_testing(vector[founder], 0, 0, scenario.ctx());
    chain::add_validator_candidate(CANDIDATE, name, b"/dns/example.com/udp/1", KEY, PROOF, &mut scenario);
    scenario
}

fun joined(): (Scenario, SuiSystemState) {
    let mut scenario = start(b"new");
    chain::stake_with(ALICE, CANDIDATE, 12, &mut scenario);
    chain::add_validator(CANDIDATE, &mut scenario);
    chain::advance_epoch(&mut scenario);
    scenario.next_tx(CANDIDATE);
    let system = scenario.take_shared();
    (scenario, system)
}

#[test]
fun a_candidate_with_enough_stake_joins_in_the_next_epoch() {
    let (scenario, mut system) = joined();
    assert_eq!(system.active_validator_addresses(), vector[FOUNDER, CANDIDATE]);
    assert_eq!(system.validators().total_stake(), 10_000 * SUI);
    assert_eq!(system.active_validator_voting_powers().keys(), vector[CANDIDATE, FOUNDER]);
    test_scenario::return_shared(system);
    scenario.end();
}

#[test, expected_failure(abort_code = validator_set::EMinJoiningStakeNotReached)]
fun a_candidate_with_too_little_stake_cannot_join() {
    let mut scenario = start(b"new");
    chain::stake_with(ALICE, CANDIDATE, 11, &mut scenario);
    chain::add_validator(CANDIDATE, &mut scenario);
    abort
}

#[test]
fun an_applicant_that_falls_behind_is_a_candidate_again() {
    let mut scenario = start(b"new");
    chain::stake_with(ALICE, CANDIDATE, 12, &mut scenario);
    chain::add_validator(CANDIDATE, &mut scenario);
    chain::stake_with(ALICE, FOUNDER, 1, &mut scenario);
    chain::advance_epoch(&mut scenario);
    let mut system = scenario.take_shared<SuiSystemState>();
    assert!(system.validators().is_validator_candidate(CANDIDATE));
    assert_eq!(system.validators().total_stake(), 9_989 * SUI);
    test_scenario::return_shared(system);
    scenario.end();
}

#[test]
fun stake_leaves_a_candidate_at_once() {
    let mut scenario = start(b"new");
    chain::stake_with(ALICE, CANDIDATE, 5, &mut scenario);
    chain::unstake(ALICE, 0, &mut scenario);
    assert_eq!(chain::total_sui_balance(ALICE, &mut scenario), 5 * SUI);
    let mut system = scenario.take_shared<SuiSystemState>();
    assert_eq!(system.candidate_validator_by_address(CANDIDATE).total_stake(), 0);
    test_scenario::return_shared(system);
    scenario.end();
}

#[test, expected_failure(abort_code = validator_set::EDuplicateValidator)]
fun a_candidate_cannot_take_a_name_in_use() {
    let _scenario = start(b"ValidatorName");
    abort
}

#[test]
fun a_staged_address_takes_effect_with_the_epoch() {
    let (mut scenario, mut system) = joined();
    let staged = b"/ip4/10.0.0.1/udp/2";
    system.update_validator_next_epoch_p2p_address(staged, scenario.ctx());
    assert!(system.active_validator_by_address(CANDIDATE).p2p_address().as_bytes() != staged);
    test_scenario::return_shared(system);

    chain::advance_epoch(&mut scenario);
    let mut system = scenario.take_shared<SuiSystemState>();
    let validator = system.active_validator_by_address(CANDIDATE);
    assert_eq!(*validator.p2p_address().as_bytes(), staged);
    assert!(validator.next_epoch_p2p_address().is_none());
    test_scenario::return_shared(system);
    scenario.end();
}

#[test, expected_failure(abort_code = validator_set::EDuplicateValidator)]
fun a_staged_address_cannot_be_in_use() {
    let (mut scenario, mut system) = joined();
    system.update_validator_next_epoch_p2p_address(b"/ip4/127.0.0.1/udp/80", scenario.ctx());
    abort
}

#[test, expected_failure(abort_code = validator::ENotValidatorCandidate)]
fun an_active_validator_cannot_change_at_once() {
    let (mut scenario, mut system) = joined();
    system.update_candidate_validator_p2p_address(b"/ip4/10.0.0.1/udp/2", scenario.ctx());
    abort
}

#[test, expected_failure(abort_code = validator_set::EInvalidCap)]
fun a_rotated_cap_is_void() {
    let (mut scenario, mut system) = joined();
    let old_cap = scenario.take_from_sender();
    system.rotate_operation_cap(scenario.ctx());
    system.request_set_gas_price(&old_cap, 5);
    abort
}
