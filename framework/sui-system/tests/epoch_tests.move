#[test_only]
module sui_system::epoch_tests;

use std::unit_test::{assert_eq, destroy};
use sui::{balance, test_scenario::{Self, Scenario}};
use sui_system::{
    governance_test_utils as chain,
    stake_subsidy,
    sui_system::SuiSystemState,
    validator_cap::UnverifiedValidatorOperationCap,
    voting_power
};

const SUI: u64 = 1_000_000_000;

/// The validators' addresses count from `@0x0`.
fun start(stakes: vector<u64>, storage_fund: u64): Scenario {
    let mut scenario = test_scenario::begin(@0x0);
    let founders = chain::create_validators_with_stakes(stakes, scenario.ctx());
    chain::create_sui_system_state_for_testing(founders, 0, storage_fund, scenario.ctx());
    scenario.next_tx(@0x0);
    scenario
}

macro fun as_operator(
    $scenario: &mut Scenario,
    $operator: address,
    $body: |&mut SuiSystemState, &UnverifiedValidatorOperationCap|,
) {
    let scenario = $scenario;
    scenario.next_tx($operator);
    let mut system = scenario.take_shared<SuiSystemState>();
    let cap = scenario.take_from_sender();
    $body(&mut system, &cap);
    scenario.return_to_sender(cap);
    test_scenario::return_shared(system)
}

fun votes(stakes: vector<u64>, ctx: &mut TxContext): vector<u64> {
    let mut validators = chain::create_validators_with_stakes(stakes, ctx);
    voting_power::assign(&mut validators, stakes.fold!(0, |sum, stake| sum + stake * SUI));
    let votes = validators.map_ref!(|validator| validator.voting_power());
    destroy(validators);
    votes
}

#[test]
fun votes_are_capped_and_add_up() {
    let ctx = &mut tx_context::dummy();
    assert_eq!(votes(vector[7], ctx), vector[10_000]);
    assert_eq!(votes(vector[1, 99], ctx), vector[5_000, 5_000]);
    assert_eq!(votes(vector[1, 1, 1], ctx), vector[3_333, 3_333, 3_334]);
    // The first is capped at 10%, and the twelve others share the rest.
    let mut stakes = vector::tabulate!(12, |_| 1);
    stakes.insert(88, 0);
    let mut expected = vector::tabulate!(12, |_| 750);
    expected.insert(1_000, 0);
    assert_eq!(votes(stakes, ctx), expected);
}

#[test]
fun the_subsidy_shrinks_each_period_until_the_fund_is_empty() {
    let mut subsidy = stake_subsidy::create(
        balance::create_for_testing(4_000),
        1_000,
        2,
        1_000,
        &mut tx_context::dummy(),
    );
    let payments = vector::tabulate!(6, |_| subsidy.pay().destroy_for_testing());
    assert_eq!(payments, vector[1_000, 1_000, 900, 900, 200, 0]);
    destroy(subsidy);
}

#[test]
fun the_storage_fund_earns_like_stake_and_reinvests_a_part() {
    let mut scenario = start(vector[300], 100);
    let mut system = scenario.take_shared<SuiSystemState>();
    let burnt = system.end_epoch_for_testing(10 * SUI, 80 * SUI, 3 * SUI, SUI, 500, 0, 0, scenario.ctx());
    assert_eq!(burnt.destroy_for_testing(), 3 * SUI);
    // The fund is a quarter of all stake, so it earns 20 and keeps 5% of that.
    assert_eq!(system.validator_stake_amount(@0x0), (300 + 79) * SUI);
    assert_eq!(system.get_storage_fund_object_rebates(), 6 * SUI);
    assert_eq!(system.get_storage_fund_total_balance(), (100 + 1 + 7) * SUI);
    test_scenario::return_shared(system);
    scenario.end();
}

#[test]
fun only_a_full_epoch_is_subsidised() {
    let mut scenario = start(vector[100], 0);
    let mut system = scenario.take_shared<SuiSystemState>();
    // An epoch lasts 42 ms here.
    let counts = vector[41, 83].map!(|end_ms| {
        destroy(system.end_epoch_for_testing(0, 0, 0, 0, 0, 0, end_ms, scenario.ctx()));
        scenario.next_epoch(@0x0);
        system.get_stake_subsidy_distribution_counter()
    });
    assert_eq!(counts, vector[0, 1]);
    test_scenario::return_shared(system);
    scenario.end();
}

#[test]
fun a_quorum_of_reports_moves_rewards_to_the_others() {
    let mut scenario = start(vector[100, 100, 100, 100], 0);
    let everyone = vector[@0x0, @0x1, @0x2, @0x3];
    vector[@0x1, @0x2].do!(|reporter| {
        as_operator!(&mut scenario, reporter, |system, cap| system.report_validator(cap, @0x0))
    });
    chain::advance_epoch_with_reward_amounts_and_slashing_rates(0, 120, 5_000, &mut scenario);
    chain::assert_validator_total_stake_amounts(everyone, vector::tabulate!(4, |_| 130 * SUI), &mut scenario);

    as_operator!(&mut scenario, @0x3, |system, cap| system.report_validator(cap, @0x0));
    chain::advance_epoch_with_reward_amounts_and_slashing_rates(0, 120, 5_000, &mut scenario);
    let expected = vector[145, 165, 165, 165].map!(|sui| sui * SUI);
    chain::assert_validator_total_stake_amounts(everyone, expected, &mut scenario);
    scenario.end();
}

#[test, expected_failure(abort_code = sui_system::sui_system_state_inner::EReportRecordNotFound)]
fun a_report_is_undone_once() {
    let mut scenario = start(vector[100, 100], 0);
    as_operator!(&mut scenario, @0x1, |system, cap| {
        system.report_validator(cap, @0x0);
        system.report_validator(cap, @0x0);
        system.undo_report_validator(cap, @0x0);
        assert!(system.get_reporters_of(@0x0).is_empty());
        system.undo_report_validator(cap, @0x0);
    });
    abort
}

#[test]
fun the_gas_price_is_the_quote_that_two_thirds_accept() {
    let mut scenario = start(vector[100, 100, 100, 100], 0);
    vector[@0x0, @0x1, @0x2, @0x3].zip_do!(vector[30, 900, 10, 20], |operator, quote| {
        as_operator!(&mut scenario, operator, |system, cap| system.request_set_gas_price(cap, quote))
    });
    chain::advance_epoch(&mut scenario);
    let mut system = scenario.take_shared<SuiSystemState>();
    assert_eq!(system.validators().derive_reference_gas_price(), 30);
    test_scenario::return_shared(system);
    scenario.end();
}

#[test]
fun weak_validators_leave_at_once_or_after_seven_epochs() {
    // Of 10,000 votes: safe, at risk with 7, and below the 4 needed to stay.
    let mut scenario = start(vector[9_990, 7, 3], 0);
    let sizes = vector::tabulate!(8, |_| {
        chain::advance_epoch(&mut scenario);
        let system = scenario.take_shared<SuiSystemState>();
        let size = system.active_validator_addresses_ref().length();
        test_scenario::return_shared(system);
        size
    });
    assert_eq!(sizes, vector[2, 2, 2, 2, 2, 2, 2, 1]);
    scenario.end();
}

#[test]
fun stake_leaves_a_former_validator_with_its_last_rewards() {
    let mut scenario = start(vector[100, 100], 0);
    chain::remove_validator(@0x1, &mut scenario);
    chain::advance_epoch_with_reward_amounts(0, 40, &mut scenario);
    chain::advance_epoch_with_reward_amounts(0, 40, &mut scenario);
    chain::unstake(@0x1, 0, &mut scenario);
    assert_eq!(chain::total_sui_balance(@0x1, &mut scenario), 120 * SUI);
    scenario.end();
}

#[test, expected_failure(abort_code = sui_system::sui_system_state_inner::ELimitExceeded)]
fun four_validators_must_stay_four() {
    let mut scenario = start(vector[100, 100, 100, 100], 0);
    chain::remove_validator(@0x1, &mut scenario);
    abort
}
