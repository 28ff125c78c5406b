#[test_only]
module sui_system::staking_tests;

use std::unit_test::{assert_eq, destroy};
use sui::{balance, coin::mint_for_testing, test_scenario::{Self, Scenario}};
use sui_system::{
    governance_test_utils as chain,
    staking_pool::{Self, StakedSui, StakingPool},
    sui_system::SuiSystemState,
    validator_set
};

const SUI: u64 = 1_000_000_000;
const VALIDATOR: address = @0x1;
const ALICE: address = @0xa;
const BOB: address = @0xb;

/// One validator with 100 SUI, and 100 SUI from Alice that count from the next epoch.
fun start(): Scenario {
    chain::set_up_sui_system_state(vector[VALIDATOR]);
    let mut scenario = test_scenario::begin(@0x0);
    chain::stake_with(ALICE, VALIDATOR, 100, &mut scenario);
    scenario
}

fun cash_out(staker: address, scenario: &mut Scenario): u64 {
    chain::unstake(staker, 0, scenario);
    chain::total_sui_balance(staker, scenario)
}

#[test]
fun stake_earns_from_the_epoch_after_it_was_made() {
    let mut scenario = start();
    // The validator alone earns these 100, so Alice buys in at 2 SUI a token and then holds a third.
    chain::advance_epoch_with_reward_amounts(0, 100, &mut scenario);
    chain::advance_epoch_with_reward_amounts(0, 30, &mut scenario);
    assert_eq!(cash_out(ALICE, &mut scenario), 110 * SUI);

    chain::assert_validator_total_stake_amounts(vector[VALIDATOR], vector[330 * SUI], &mut scenario);
    chain::advance_epoch(&mut scenario);
    chain::assert_validator_total_stake_amounts(vector[VALIDATOR], vector[220 * SUI], &mut scenario);
    scenario.end();
}

#[test]
fun pending_stake_comes_back_whole_and_never_counts() {
    let mut scenario = start();
    assert_eq!(cash_out(ALICE, &mut scenario), 100 * SUI);
    chain::advance_epoch(&mut scenario);
    chain::assert_validator_total_stake_amounts(vector[VALIDATOR], vector[100 * SUI], &mut scenario);
    scenario.end();
}

#[test]
fun commission_applies_from_the_next_epoch_and_becomes_stake() {
    let mut scenario = start();
    scenario.next_tx(VALIDATOR);
    let mut system = scenario.take_shared<SuiSystemState>();
    system.request_set_commission_rate(1_000, scenario.ctx());
    assert_eq!(system.active_validator_by_address(VALIDATOR).commission_rate(), 0);
    test_scenario::return_shared(system);

    chain::advance_epoch(&mut scenario);
    chain::advance_epoch_with_reward_amounts(0, 100, &mut scenario);
    assert_eq!(cash_out(ALICE, &mut scenario), 145 * SUI);
    assert_eq!(test_scenario::ids_for_address<StakedSui>(VALIDATOR).length(), 2);
    scenario.end();
}

#[test]
fun several_coins_are_staked_with_change() {
    let mut scenario = start();
    scenario.next_tx(BOB);
    let mut system = scenario.take_shared<SuiSystemState>();
    let coins = vector[mint_for_testing(2 * SUI, scenario.ctx()), mint_for_testing(3 * SUI, scenario.ctx())];
    system.request_add_stake_mul_coin(coins, option::some(4 * SUI), VALIDATOR, scenario.ctx());
    test_scenario::return_shared(system);
    assert_eq!(chain::total_sui_balance(BOB, &mut scenario), SUI);
    assert_eq!(cash_out(BOB, &mut scenario), 5 * SUI);
    scenario.end();
}

#[test, expected_failure(abort_code = validator_set::EStakingBelowThreshold)]
fun less_than_one_sui_is_refused() {
    let mut scenario = start();
    scenario.next_tx(BOB);
    let mut system = scenario.take_shared<SuiSystemState>();
    system.request_add_stake(mint_for_testing(SUI - 1, scenario.ctx()), VALIDATOR, scenario.ctx());
    abort
}

#[test, expected_failure(abort_code = validator_set::ENotAValidator)]
fun stake_needs_a_validator() {
    let mut scenario = start();
    chain::stake_with(BOB, ALICE, 1, &mut scenario);
    abort
}

// === The pool alone ===

/// A pool in epoch 1, whose first stake of 10 SUI has doubled.
fun doubled_pool(ctx: &mut TxContext): (StakingPool, StakedSui) {
    let mut pool = staking_pool::new(ctx);
    let stake = pool.request_add_stake(balance::create_for_testing(10 * SUI), 0, ctx);
    pool.activate(0);
    pool.close_epoch(balance::create_for_testing(10 * SUI), 1);
    ctx.increment_epoch_number();
    (pool, stake)
}

#[test]
fun a_rate_holds_until_the_next_is_recorded() {
    let (pool, stake) = doubled_pool(&mut tx_context::dummy());
    assert_eq!(pool.pool_token_exchange_rate_at_epoch(0).sui_amount(), 0);
    let rate = pool.pool_token_exchange_rate_at_epoch(5);
    assert_eq!(vector[rate.sui_amount(), rate.pool_token_amount()], vector[20 * SUI, 10 * SUI]);
    assert_eq!(pool.calculate_rewards(&stake, 1), 10 * SUI);
    destroy(pool);
    destroy(stake);
}

#[test]
fun fungible_stakes_of_different_epochs_join_and_redeem_by_share() {
    let ctx = &mut tx_context::dummy();
    let (mut pool, early) = doubled_pool(ctx);
    let late = pool.request_add_stake(balance::create_for_testing(20 * SUI), 2, ctx);
    pool.close_epoch(balance::zero(), 2);
    ctx.increment_epoch_number();

    let mut tokens = pool.convert_to_fungible_staked_sui(early, ctx);
    tokens.join(pool.convert_to_fungible_staked_sui(late, ctx));
    assert_eq!(tokens.value(), 20 * SUI);
    assert_eq!(pool.fungible_staked_sui_data().principal_value(), 30 * SUI);

    let payout = pool.redeem_fungible_staked_sui(tokens.split(5 * SUI, ctx), 2);
    assert_eq!(payout.destroy_for_testing(), 10 * SUI);
    assert_eq!(pool.fungible_staked_sui_data().total_supply(), 15 * SUI);
    assert_eq!(pool.fungible_staked_sui_data().principal_value(), 22_500_000_000);
    assert_eq!(pool.pending_stake_withdraw_amount(), 10 * SUI);
    destroy(pool);
    destroy(tokens);
}

#[test, expected_failure(abort_code = staking_pool::ECannotMintFungibleStakedSuiYet)]
fun pending_stake_cannot_become_fungible() {
    let ctx = &mut tx_context::dummy();
    let (mut pool, _stake) = doubled_pool(ctx);
    let pending = pool.request_add_stake(balance::create_for_testing(SUI), 2, ctx);
    let _tokens = pool.convert_to_fungible_staked_sui(pending, ctx);
    abort
}

#[test]
fun a_stake_splits_and_joins() {
    let ctx = &mut tx_context::dummy();
    let (pool, mut stake) = doubled_pool(ctx);
    let part = stake.split(SUI, ctx);
    assert_eq!(vector[stake.amount(), part.amount()], vector[9 * SUI, SUI]);
    stake.join(part);
    assert_eq!(stake.amount(), 10 * SUI);
    destroy(pool);
    destroy(stake);
}

#[test, expected_failure(abort_code = staking_pool::EStakedSuiBelowThreshold)]
fun a_split_leaves_at_least_one_sui() {
    let ctx = &mut tx_context::dummy();
    let (_pool, mut stake) = doubled_pool(ctx);
    let _part = stake.split(9 * SUI + 1, ctx);
    abort
}

#[test, expected_failure(abort_code = staking_pool::EIncompatibleStakedSui)]
fun stakes_of_different_epochs_do_not_join() {
    let ctx = &mut tx_context::dummy();
    let (mut pool, mut stake) = doubled_pool(ctx);
    stake.join(pool.request_add_stake(balance::create_for_testing(SUI), 2, ctx));
    abort
}
