/// Sets up and drives the system state in a package's unit tests. Amounts are in SUI unless they say MIST.
#[test_only]
module sui_system::governance_test_utils;

use std::unit_test::{assert_eq, destroy};
use sui::{balance::{Self, Balance}, coin::{Self, Coin}, sui::SUI, test_scenario::{Self, Scenario}};
use sui_system::{
    stake_subsidy,
    staking_pool::{StakedSui, StakingPool},
    sui_system::{Self, SuiSystemState},
    sui_system_state_inner,
    validator::{Self, Validator}
};

const MIST_PER_SUI: u64 = 1_000_000_000;

// The public keys of the first two test vectors of RFC 8032.
const NETWORK_KEY: vector<u8> = x"d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";
const WORKER_KEY: vector<u8> = x"3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c";

// === Setting up ===

/// Active from epoch 0 with its own stake, a gas price of 1 and no commission.
public fun create_validator_for_testing(
    addr: address,
    init_stake_amount_in_sui: u64,
    ctx: &mut TxContext,
): Validator {
    let udp = b"/ip4/127.0.0.1/udp/80";
    let mut founder = validator::new(
        addr,
        vector[x"AA", x"BB", x"CC", x"DD"],
        vector[b"ValidatorName", b"description", b"image_url", b"project_url"],
        vector[b"/ip4/127.0.0.1/tcp/80", udp, udp, udp],
        1,
        0,
        ctx,
    );
    founder.add_genesis_stake(mint(init_stake_amount_in_sui), addr, ctx);
    founder.activate(0);
    founder
}

/// Their addresses count from `@0x0`.
public fun create_validators_with_stakes(stakes: vector<u64>, ctx: &mut TxContext): vector<Validator> {
    vector::tabulate!(stakes.length(), |position| {
        create_validator_for_testing(sui::address::from_u256(position as u256), stakes[position], ctx)
    })
}

/// Shares a system state at a fresh ID. `sui_supply_amount` is a subsidy fund that pays nothing.
public fun create_sui_system_state_for_testing(
    validators: vector<Validator>,
    sui_supply_amount: u64,
    storage_fund_amount: u64,
    ctx: &mut TxContext,
) {
    let parameters = sui_system_state_inner::parameters(42, 0, 150, 1, 1, 0, 7, ctx);
    let subsidy = stake_subsidy::create(mint(sui_supply_amount), 0, 10, 0, ctx);
    let id = object::new(ctx);
    let state = sui_system_state_inner::new(
        validators,
        mint(storage_fund_amount),
        subsidy,
        parameters,
        1,
        0,
        ctx,
    );
    sui_system::create(id, state)
}

/// Validators with 100 SUI each, in the reverse order of `addrs`.
public fun set_up_sui_system_state(mut addrs: vector<address>) {
    let mut scenario = test_scenario::begin(@0x0);
    addrs.reverse();
    let founders = addrs.map!(|addr| create_validator_for_testing(addr, 100, scenario.ctx()));
    create_sui_system_state_for_testing(founders, 1000, 0, scenario.ctx());
    scenario.end();
}

// === Epochs ===

public fun advance_epoch(scenario: &mut Scenario) { advance_epoch_with_reward_amounts(0, 0, scenario) }

public fun advance_epoch_with_reward_amounts(
    storage_charge: u64,
    computation_charge: u64,
    scenario: &mut Scenario,
) {
    advance_epoch_with_reward_amounts_and_slashing_rates(storage_charge, computation_charge, 0, scenario)
}

public fun advance_epoch_with_reward_amounts_and_slashing_rates(
    storage_charge: u64,
    computation_charge: u64,
    reward_slashing_rate: u64,
    scenario: &mut Scenario,
) {
    let (storage, computation) = (storage_charge * MIST_PER_SUI, computation_charge * MIST_PER_SUI);
    destroy(end_epoch(scenario, storage, computation, 0, 0, reward_slashing_rate))
}

/// In MIST.
public fun advance_epoch_with_reward_amounts_return_rebate(
    storage_charge: u64,
    computation_charge: u64,
    storage_rebate: u64,
    non_refundable_storage_rebate: u64,
    scenario: &mut Scenario,
): Balance<SUI> {
    end_epoch(scenario, storage_charge, computation_charge, storage_rebate, non_refundable_storage_rebate, 0)
}

fun end_epoch(
    scenario: &mut Scenario,
    storage: u64,
    computation: u64,
    rebated: u64,
    kept: u64,
    slashing_rate: u64,
): Balance<SUI> {
    let mut rebates = balance::zero();
    transact!(scenario, @0x0, |system, ctx| {
        rebates.join(system.end_epoch_for_testing(
            storage,
            computation,
            rebated,
            kept,
            0,
            slashing_rate,
            0,
            ctx,
        ));
    });
    scenario.next_epoch(@0x0);
    rebates
}

// === Staking ===

public fun stake_with(staker: address, validator: address, amount: u64, scenario: &mut Scenario) {
    transact!(
        scenario,
        staker,
        |system, ctx| system.request_add_stake(mint(amount).into_coin(ctx), validator, ctx),
    )
}

/// `staked_sui_idx` counts the staker's stakes from the oldest.
public fun unstake(staker: address, staked_sui_idx: u64, scenario: &mut Scenario) {
    scenario.next_tx(staker);
    let stake = scenario.take_from_sender_by_id(scenario.ids_for_sender<StakedSui>()[staked_sui_idx]);
    with_system!(scenario, |system, ctx| system.request_withdraw_stake(stake, ctx))
}

// === Validators ===

/// Applies as a candidate, stakes, and asks to join in the next epoch.
public fun add_validator_full_flow(
    validator: address,
    name: vector<u8>,
    net_addr: vector<u8>,
    init_stake_amount: u64,
    pubkey: vector<u8>,
    pop: vector<u8>,
    scenario: &mut Scenario,
) {
    transact!(scenario, validator, |system, ctx| {
        apply(system, name, net_addr, pubkey, pop, ctx);
        system.request_add_stake(coin::from_balance(mint(init_stake_amount), ctx), validator, ctx);
        system.request_add_validator(ctx)
    })
}

public fun add_validator_candidate(
    validator: address,
    name: vector<u8>,
    net_addr: vector<u8>,
    pubkey: vector<u8>,
    pop: vector<u8>,
    scenario: &mut Scenario,
) {
    transact!(scenario, validator, |system, ctx| apply(system, name, net_addr, pubkey, pop, ctx))
}

public fun remove_validator_candidate(validator: address, scenario: &mut Scenario) {
    transact!(scenario, validator, |system, ctx| system.request_remove_validator_candidate(ctx))
}

public fun add_validator(validator: address, scenario: &mut Scenario) {
    transact!(scenario, validator, |system, ctx| system.request_add_validator(ctx))
}

public fun remove_validator(validator: address, scenario: &mut Scenario) {
    transact!(scenario, validator, |system, ctx| system.request_remove_validator(ctx))
}

fun apply(
    system: &mut SuiSystemState,
    name: vector<u8>,
    endpoint: vector<u8>,
    key: vector<u8>,
    proof: vector<u8>,
    ctx: &mut TxContext,
) {
    system.request_add_validator_candidate(
        key,
        NETWORK_KEY,
        WORKER_KEY,
        proof,
        name,
        b"description",
        b"image_url",
        b"project_url",
        endpoint,
        endpoint,
        endpoint,
        endpoint,
        1,
        0,
        ctx,
    )
}

// === Reading and asserting, in MIST ===

public fun assert_validator_total_stake_amounts(
    validator_addrs: vector<address>,
    stake_amounts: vector<u64>,
    scenario: &mut Scenario,
) {
    assert_each!(validator_addrs, stake_amounts, scenario, |system, addr| system.validator_stake_amount(addr))
}

public fun assert_validator_self_stake_amounts(
    validator_addrs: vector<address>,
    stake_amounts: vector<u64>,
    scenario: &mut Scenario,
) {
    assert_each!(validator_addrs, stake_amounts, scenario, |system, addr| {
        stake_plus_current_rewards_for_validator(addr, system, scenario)
    })
}

public fun assert_validator_non_self_stake_amounts(
    validator_addrs: vector<address>,
    stake_amounts: vector<u64>,
    scenario: &mut Scenario,
) {
    assert_each!(validator_addrs, stake_amounts, scenario, |system, addr| {
        system.validator_stake_amount(addr) - stake_plus_current_rewards_for_validator(addr, system, scenario)
    })
}

public fun stake_plus_current_rewards_for_validator(
    addr: address,
    system_state: &mut SuiSystemState,
    scenario: &mut Scenario,
): u64 {
    stake_plus_current_rewards(addr, system_state.active_validator_by_address(addr).pool(), scenario)
}

/// What all of `addr`'s stakes would be worth in `staking_pool`.
public fun stake_plus_current_rewards(
    addr: address,
    staking_pool: &StakingPool,
    scenario: &mut Scenario,
): u64 {
    let epoch = scenario.ctx().epoch();
    sum_owned!<StakedSui>(
        scenario,
        addr,
        |stake| stake.amount() + staking_pool.calculate_rewards(stake, epoch),
    )
}

public fun total_sui_balance(addr: address, scenario: &mut Scenario): u64 {
    sum_owned!<Coin<SUI>>(scenario, addr, |coin| coin.value())
}

fun mint(sui: u64): Balance<SUI> { balance::create_for_testing(sui * MIST_PER_SUI) }

macro fun transact($scenario: &mut Scenario, $sender: address, $body: |&mut SuiSystemState, &mut TxContext|) {
    test_scenario::next_tx($scenario, $sender);
    with_system!($scenario, |system, ctx| $body(system, ctx))
}

macro fun with_system($scenario: &mut Scenario, $body: |&mut SuiSystemState, &mut TxContext|) {
    let scenario = $scenario;
    let mut system = scenario.take_shared<SuiSystemState>();
    $body(&mut system, scenario.ctx());
    test_scenario::return_shared(system)
}

macro fun assert_each(
    $validators: vector<address>,
    $expected: vector<u64>,
    $scenario: &mut Scenario,
    $measure: |&mut SuiSystemState, address| -> u64,
) {
    let (validators, expected) = ($validators, $expected);
    validators.length().do!(|position| {
        test_scenario::next_tx($scenario, validators[position]);
        let mut system = test_scenario::take_shared<SuiSystemState>($scenario);
        assert_eq!($measure(&mut system, validators[position]), expected[position]);
        test_scenario::return_shared(system)
    })
}

macro fun sum_owned<$T: key>($scenario: &mut Scenario, $owner: address, $worth: |&$T| -> u64): u64 {
    let scenario = $scenario;
    scenario.next_tx($owner);
    scenario.ids_for_sender<$T>().fold!(0, |sum, id| {
        let object = scenario.take_from_sender_by_id<$T>(id);
        let worth = $worth(&object);
        scenario.return_to_sender(object);
        sum + worth
    })
}
