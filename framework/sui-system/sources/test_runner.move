/// A `Scenario` that comes with a system state, for a package's unit tests. Amounts are in SUI unless they
/// say MIST.
///
/// A transaction's number decides its object IDs, so each function ends as many transactions as Sui's does.
#[test_only]
module sui_system::test_runner;

use sui::{balance::{Self, Balance}, coin::Coin, sui::SUI, test_scenario::{Self, Scenario}};
use sui_system::{
    stake_subsidy,
    staking_pool::StakedSui,
    sui_system::{Self, SuiSystemState},
    sui_system_state_inner,
    validator::Validator,
    validator_builder::{Self, ValidatorBuilder},
    validator_cap::UnverifiedValidatorOperationCap
};

public use fun protocol_version_opts as AdvanceEpochOptions.protocol_version;

const MIST_PER_SUI: u64 = 1_000_000_000;
const SYSTEM: address = @0x0;

public struct TestRunner {
    scenario: Scenario,
    sender: address,
    founders: vector<address>,
}

public struct TestRunnerBuilder {
    /// Without them, there are `founder_count` at fresh addresses.
    founders: Option<vector<ValidatorBuilder>>,
    founder_count: u64,
    founder_stake: u64,
    subsidy_fund: u64,
    storage_fund: u64,
    protocol: u64,
    epoch_ms: u64,
    subsidy_payments: Option<u64>,
    first_epoch: Option<u64>,
}

public struct AdvanceEpochOptions has drop {
    protocol: u64,
    storage_fees: u64,
    computation_fees: u64,
    rebated_mist: u64,
    kept_mist: u64,
    reinvest_rate: u64,
    slashing_rate: u64,
    start_ms: u64,
}

// === Setting up ===

public fun new(): TestRunnerBuilder {
    TestRunnerBuilder {
        founders: option::none(),
        founder_count: 4,
        founder_stake: 100,
        subsidy_fund: 1000,
        storage_fund: 0,
        protocol: 1,
        epoch_ms: 42,
        subsidy_payments: option::none(),
        first_epoch: option::none(),
    }
}

public fun validators(mut builder: TestRunnerBuilder, founders: vector<ValidatorBuilder>): TestRunnerBuilder {
    builder.founders.fill(founders);
    builder
}

public fun validators_count(mut builder: TestRunnerBuilder, count: u64): TestRunnerBuilder {
    builder.founder_count = count;
    builder
}

/// For each validator that has no stake of its own.
public fun validators_initial_stake(mut builder: TestRunnerBuilder, sui: u64): TestRunnerBuilder {
    builder.founder_stake = sui;
    builder
}

/// The subsidy fund, which pays nothing.
public fun sui_supply_amount(mut builder: TestRunnerBuilder, sui: u64): TestRunnerBuilder {
    builder.subsidy_fund = sui;
    builder
}

public fun storage_fund_amount(mut builder: TestRunnerBuilder, sui: u64): TestRunnerBuilder {
    builder.storage_fund = sui;
    builder
}

public fun protocol_version(mut builder: TestRunnerBuilder, version: u64): TestRunnerBuilder {
    builder.protocol = version;
    builder
}

public fun epoch_duration(mut builder: TestRunnerBuilder, ms: u64): TestRunnerBuilder {
    builder.epoch_ms = ms;
    builder
}

public fun stake_distribution_counter(mut builder: TestRunnerBuilder, payments: u64): TestRunnerBuilder {
    builder.subsidy_payments = option::some(payments);
    builder
}

public fun start_epoch(mut builder: TestRunnerBuilder, epoch: u64): TestRunnerBuilder {
    builder.first_epoch = option::some(epoch);
    builder
}

/// Shares the system state at a fresh ID. The sender starts as `0x0`.
public fun build(builder: TestRunnerBuilder): TestRunner {
    let mut runner = TestRunner {
        scenario: test_scenario::begin(SYSTEM),
        sender: SYSTEM,
        founders: vector[],
    };
    let TestRunnerBuilder {
        founders,
        founder_count,
        founder_stake,
        subsidy_fund,
        storage_fund,
        protocol,
        epoch_ms,
        subsidy_payments,
        first_epoch,
    } = builder;
    let ctx = runner.scenario.ctx();
    let parameters = sui_system_state_inner::parameters(epoch_ms, 0, 150, 1, 1, 0, 7, ctx);
    let subsidy = stake_subsidy::create(mint(subsidy_fund), 0, 10, 0, ctx);
    let committee = founders
        .destroy_or!(vector::tabulate!(founder_count, |_| validator_builder::new()))
        .map!(|founder| founder.try_initial_stake(founder_stake).is_active_at_genesis(true).build(ctx));
    runner.founders = committee.map_ref!(|member| member.sui_address());
    let id = object::new(ctx);
    let fund = mint(storage_fund);
    sui_system::create(
        id,
        sui_system_state_inner::new(committee, fund, subsidy, parameters, protocol, 0, ctx),
    );

    subsidy_payments.do!(
        |count| runner.system_tx!(|system, _| system.set_stake_subsidy_distribution_counter(count)),
    );
    first_epoch.do!(|epoch| {
        runner.scenario.skip_to_epoch(epoch);
        runner.system_tx!(|system, _| system.set_epoch_for_testing(epoch))
    });
    runner
}

public fun finish(runner: TestRunner) {
    let TestRunner { scenario: played, .. } = runner;
    played.end();
}

// === Transactions ===

/// Also begins a transaction.
public fun set_sender(runner: &mut TestRunner, sender: address): &mut TestRunner {
    runner.sender = sender;
    runner.next_tx();
    runner
}

public fun sender(runner: &mut TestRunner): address { runner.sender }

public fun scenario_mut(runner: &mut TestRunner): &mut Scenario { &mut runner.scenario }

public fun ctx(runner: &mut TestRunner): &mut TxContext { runner.scenario_mut().ctx() }

public fun genesis_validator_addresses(runner: &TestRunner): vector<address> { runner.founders }

/// Gives the object to the sender.
public fun keep<T: key + store>(runner: &TestRunner, object: T) {
    transfer::public_transfer(object, runner.sender)
}

public fun mint(sui: u64): Balance<SUI> { balance::create_for_testing(MIST_PER_SUI * sui) }

public fun destroy<T>(value: T) { std::unit_test::destroy(value) }

// Each macro begins a transaction of the sender. Expanding in other packages, they use only what is public.

public macro fun scenario_fn($runner: &mut TestRunner, $f: |&mut Scenario|) {
    let runner = $runner;
    let sender = sender(runner);
    $f(scenario_mut(set_sender(runner, sender)));
}

/// Hands `$f` the sender's most recent `$Object`.
public macro fun owned_tx<$Object>($runner: &mut TestRunner, $f: |$Object|) {
    let owned;
    scenario_fn!($runner, |scenario| owned = scenario.take_from_sender<$Object>());
    $f(owned);
}

public macro fun system_tx(
    $runner: &mut TestRunner,
    $f: |&mut SuiSystemState, &mut TxContext|,
): &mut TestRunner {
    scenario_fn!($runner, |scenario| {
        let mut lent = scenario.take_shared<SuiSystemState>();
        $f(&mut lent, scenario.ctx());
        test_scenario::return_shared(lent)
    });
    $runner
}

// === Epochs ===

/// No fees, and protocol version 1.
public fun advance_epoch_opts(_: &TestRunner): AdvanceEpochOptions {
    AdvanceEpochOptions {
        protocol: 1,
        storage_fees: 0,
        computation_fees: 0,
        rebated_mist: 0,
        kept_mist: 0,
        reinvest_rate: 0,
        slashing_rate: 0,
        start_ms: 0,
    }
}

public fun protocol_version_opts(mut options: AdvanceEpochOptions, version: u64): AdvanceEpochOptions {
    options.protocol = version;
    options
}

public fun storage_charge(mut options: AdvanceEpochOptions, sui: u64): AdvanceEpochOptions {
    options.storage_fees = sui;
    options
}

public fun computation_charge(mut options: AdvanceEpochOptions, sui: u64): AdvanceEpochOptions {
    options.computation_fees = sui;
    options
}

public fun storage_rebate(mut options: AdvanceEpochOptions, mist: u64): AdvanceEpochOptions {
    options.rebated_mist = mist;
    options
}

public fun non_refundable_storage_fee(mut options: AdvanceEpochOptions, mist: u64): AdvanceEpochOptions {
    options.kept_mist = mist;
    options
}

public fun storage_fund_reinvest_rate(mut options: AdvanceEpochOptions, rate: u64): AdvanceEpochOptions {
    options.reinvest_rate = rate;
    options
}

public fun reward_slashing_rate(mut options: AdvanceEpochOptions, rate: u64): AdvanceEpochOptions {
    options.slashing_rate = rate;
    options
}

public fun epoch_start_time(mut options: AdvanceEpochOptions, ms: u64): AdvanceEpochOptions {
    options.start_ms = ms;
    options
}

/// Returns the storage rebates.
public fun advance_epoch(runner: &mut TestRunner, options: Option<AdvanceEpochOptions>): Balance<SUI> {
    let chosen = options.destroy_with_default(runner.advance_epoch_opts());
    let mut rebates = balance::zero();
    runner.end_epoch!(|system, ctx| {
        rebates.join(system
            .inner_mut_for_testing()
            .advance_epoch(
                ctx.epoch() + 1,
                chosen.protocol,
                chosen.start_ms,
                mint(chosen.storage_fees),
                mint(chosen.computation_fees),
                chosen.rebated_mist,
                chosen.kept_mist,
                chosen.reinvest_rate,
                chosen.slashing_rate,
                ctx,
            ));
    });
    rebates
}

/// Only the epoch's number changes.
public fun advance_epoch_safe_mode(runner: &mut TestRunner) {
    runner.end_epoch!(|system, ctx| system.set_epoch_for_testing(ctx.epoch() + 1))
}

// === Staking ===

public fun stake_with(runner: &mut TestRunner, validator: address, amount: u64) {
    let stake = runner.stake_with_and_take(validator, amount);
    runner.keep(stake)
}

public fun stake_with_and_take(runner: &mut TestRunner, validator: address, amount: u64): StakedSui {
    let stake;
    runner.next_tx();
    runner.system_tx!(|system, ctx| {
        let funds = mint(amount).into_coin(ctx);
        stake = system.request_add_stake_non_entry(funds, validator, ctx)
    });
    stake
}

/// `position` counts the sender's stakes from the oldest.
public fun unstake(runner: &mut TestRunner, position: u64) {
    let scenario = runner.next_tx();
    let stake = scenario.take_from_sender_by_id(scenario.ids_for_sender<StakedSui>()[position]);
    runner.system_tx!(|system, ctx| system.request_withdraw_stake(stake, ctx));
}

/// The sender's coins, in MIST.
public fun sui_balance(runner: &mut TestRunner): u64 {
    sum_owned!<Coin<SUI>>(runner.next_tx(), |coin, _| coin.value())
}

/// The sender's stakes with their rewards, in MIST.
public fun staking_rewards_balance(runner: &mut TestRunner): u64 {
    let mut system = runner.scenario.take_shared<SuiSystemState>();
    let worth = sum_owned!<StakedSui>(
        runner.next_tx(),
        |stake, ctx| stake.amount() + system.calculate_rewards(stake, ctx),
    );
    test_scenario::return_shared(system);
    worth
}

// === Validators. The sender is the validator ===

/// The candidate's metadata is not validated.
public fun add_validator_candidate(runner: &mut TestRunner, validator: Validator) {
    runner.scenario.next_tx(validator.sui_address());
    runner
        .system_tx!(|system, ctx| system.validators_mut().request_add_validator_candidate(validator, ctx))
        .next_tx();
}

public fun remove_validator_candidate(runner: &mut TestRunner) {
    runner.system_tx!(|system, ctx| system.request_remove_validator_candidate(ctx));
}

/// Joins from the next epoch, whatever the limit on the number of validators.
public fun add_validator(runner: &mut TestRunner) {
    runner.system_tx!(|system, ctx| system.request_add_validator_for_testing(ctx));
}

/// Leaves however few validators remain.
public fun remove_validator(runner: &mut TestRunner) {
    runner.system_tx!(|system, ctx| system.validators_mut().request_remove_validator(ctx));
}

public fun report_validator(runner: &mut TestRunner, validator: address) {
    runner.operate!(|system, cap| system.report_validator(cap, validator))
}

public fun undo_report_validator(runner: &mut TestRunner, validator: address) {
    runner.operate!(|system, cap| system.undo_report_validator(cap, validator))
}

public fun set_gas_price(runner: &mut TestRunner, gas_price: u64) {
    runner.operate!(|system, cap| system.request_set_gas_price(cap, gas_price))
}

fun next_tx(runner: &mut TestRunner): &mut Scenario {
    runner.scenario.next_tx(runner.sender);
    &mut runner.scenario
}

macro fun end_epoch($runner: &mut TestRunner, $change: |&mut SuiSystemState, &mut TxContext|) {
    let runner = $runner;
    let user = runner.sender;
    runner.set_sender(SYSTEM);
    runner.system_tx!(|system, ctx| $change(system, ctx)).scenario.next_epoch(SYSTEM);
    runner.set_sender(user);
}

macro fun operate(
    $runner: &mut TestRunner,
    $action: |&mut SuiSystemState, &UnverifiedValidatorOperationCap|,
) {
    let runner = $runner;
    let cap = runner.next_tx().take_from_sender();
    runner.system_tx!(|system, _| $action(system, &cap)).keep(cap)
}

macro fun sum_owned<$T: key>($scenario: &mut Scenario, $worth: |&$T, &TxContext| -> u64): u64 {
    let scenario = $scenario;
    let mut sum = 0;
    scenario.ids_for_sender<$T>().do!(|id| {
        let owned = scenario.take_from_sender_by_id<$T>(id);
        sum = sum + $worth(&owned, scenario.ctx());
        scenario.return_to_sender(owned)
    });
    sum
}
