/// What the object 0x5 holds, and the accounts that are settled when an epoch ends.
///
/// A chain starts with the second layout. The first is declared because packages can name its types.
#[allow(unused_const)]
module sui_system::sui_system_state_inner;

use sui::{
    bag::{Self, Bag},
    balance::{Self, Balance},
    event,
    sui::SUI,
    vec_map::{Self, VecMap},
    vec_set::{Self, VecSet}
};
use sui_system::{
    stake_subsidy::StakeSubsidy,
    staking_pool::pro_rata,
    storage_fund::{Self, StorageFund},
    validator::Validator,
    validator_cap::UnverifiedValidatorOperationCap,
    validator_set::{Self, ValidatorSet}
};

const ENotValidator: u64 = 0;
const ELimitExceeded: u64 = 1;
const ENotSystemAddress: u64 = 2;
const ECannotReportOneself: u64 = 3;
const EReportRecordNotFound: u64 = 4;
const EBpsTooLarge: u64 = 5;
const ESafeModeGasNotProcessed: u64 = 7;
const EAdvancedToWrongEpoch: u64 = 8;
const EXTRA_FIELD_EXECUTION_TIME_ESTIMATES_KEY: u64 = 0;

const BASIS_POINTS: u64 = 10_000;
const LAYOUT: u64 = 2;
const FEWEST_VALIDATORS: u64 = 4;

#[allow(unused_field)]
public struct SystemParameters has store {
    epoch_duration_ms: u64,
    stake_subsidy_start_epoch: u64,
    max_validator_count: u64,
    min_validator_joining_stake: u64,
    validator_low_stake_threshold: u64,
    validator_very_low_stake_threshold: u64,
    validator_low_stake_grace_period: u64,
    extra_fields: Bag,
}

public struct SystemParametersV2 has store {
    epoch_duration_ms: u64,
    stake_subsidy_start_epoch: u64,
    min_validator_count: u64,
    max_validator_count: u64,
    min_validator_joining_stake: u64,
    validator_low_stake_threshold: u64,
    validator_very_low_stake_threshold: u64,
    validator_low_stake_grace_period: u64,
    extra_fields: Bag,
}

#[allow(unused_field)]
public struct SuiSystemStateInner has store {
    epoch: u64,
    protocol_version: u64,
    system_state_version: u64,
    validators: ValidatorSet,
    storage_fund: StorageFund,
    parameters: SystemParameters,
    reference_gas_price: u64,
    validator_report_records: VecMap<address, VecSet<address>>,
    stake_subsidy: StakeSubsidy,
    safe_mode: bool,
    safe_mode_storage_rewards: Balance<SUI>,
    safe_mode_computation_rewards: Balance<SUI>,
    safe_mode_storage_rebates: u64,
    safe_mode_non_refundable_storage_fee: u64,
    epoch_start_timestamp_ms: u64,
    extra_fields: Bag,
}

public struct SuiSystemStateInnerV2 has store {
    epoch: u64,
    protocol_version: u64,
    system_state_version: u64,
    validators: ValidatorSet,
    storage_fund: StorageFund,
    parameters: SystemParametersV2,
    reference_gas_price: u64,
    validator_report_records: VecMap<address, VecSet<address>>,
    stake_subsidy: StakeSubsidy,
    safe_mode: bool,
    safe_mode_storage_rewards: Balance<SUI>,
    safe_mode_computation_rewards: Balance<SUI>,
    safe_mode_storage_rebates: u64,
    safe_mode_non_refundable_storage_fee: u64,
    epoch_start_timestamp_ms: u64,
    extra_fields: Bag,
}

public struct SystemEpochInfoEvent has copy, drop {
    epoch: u64,
    protocol_version: u64,
    reference_gas_price: u64,
    total_stake: u64,
    storage_fund_reinvestment: u64,
    storage_charge: u64,
    storage_rebate: u64,
    storage_fund_balance: u64,
    stake_subsidy_amount: u64,
    total_gas_fees: u64,
    total_stake_rewards_distributed: u64,
    leftover_storage_fund_inflow: u64,
}

#[allow(unused_field)]
public struct ExecutionTimeObservationChunkKey has copy, drop, store {
    chunk_index: u64,
}

/// Only `epoch_duration_ms`, `stake_subsidy_start_epoch` and the grace period decide anything: since SIP-39,
/// voting power admits and dismisses validators.
public(package) fun parameters(
    epoch_duration_ms: u64,
    stake_subsidy_start_epoch: u64,
    max_validator_count: u64,
    min_validator_joining_stake: u64,
    validator_low_stake_threshold: u64,
    validator_very_low_stake_threshold: u64,
    validator_low_stake_grace_period: u64,
    ctx: &mut TxContext,
): SystemParametersV2 {
    SystemParametersV2 {
        epoch_duration_ms,
        stake_subsidy_start_epoch,
        min_validator_count: FEWEST_VALIDATORS,
        max_validator_count,
        min_validator_joining_stake,
        validator_low_stake_threshold,
        validator_very_low_stake_threshold,
        validator_low_stake_grace_period,
        extra_fields: bag::new(ctx),
    }
}

public(package) fun new(
    founders: vector<Validator>,
    storage_endowment: Balance<SUI>,
    stake_subsidy: StakeSubsidy,
    parameters: SystemParametersV2,
    protocol_version: u64,
    start_ms: u64,
    ctx: &mut TxContext,
): SuiSystemStateInnerV2 {
    let validators = validator_set::new(founders, ctx);
    SuiSystemStateInnerV2 {
        epoch: 0,
        epoch_start_timestamp_ms: start_ms,
        protocol_version,
        system_state_version: LAYOUT,
        reference_gas_price: validators.derive_reference_gas_price(),
        validators,
        validator_report_records: vec_map::empty(),
        storage_fund: storage_fund::new(storage_endowment),
        stake_subsidy,
        parameters,
        safe_mode: false,
        safe_mode_storage_rewards: balance::zero(),
        safe_mode_computation_rewards: balance::zero(),
        safe_mode_storage_rebates: 0,
        safe_mode_non_refundable_storage_fee: 0,
        extra_fields: bag::new(ctx),
    }
}

public(package) fun layout(self: &SuiSystemStateInnerV2): u64 { self.system_state_version }

public(package) fun validators(self: &SuiSystemStateInnerV2): &ValidatorSet { &self.validators }

public(package) fun validators_mut(self: &mut SuiSystemStateInnerV2): &mut ValidatorSet {
    &mut self.validators
}

/// A set that has reached the minimum size may not fall below it again.
public(package) fun request_remove_validator(self: &mut SuiSystemStateInnerV2, ctx: &TxContext) {
    let minimum = self.parameters.min_validator_count;
    let never_reached = self.validators.active_validators().length() < minimum;
    assert!(never_reached || self.validators.next_epoch_size() > minimum, ELimitExceeded);
    self.validators.request_remove_validator(ctx)
}

// === Reports ===

public(package) fun report_validator(
    self: &mut SuiSystemStateInnerV2,
    cap: &UnverifiedValidatorOperationCap,
    reported: address,
) {
    assert!(self.validators.is_active(reported), ENotValidator);
    let reporter = self.reporter(cap);
    assert!(reporter != reported, ECannotReportOneself);
    if (self.reporters_of(reported).contains(&reporter)) return;
    let records = &mut self.validator_report_records;
    if (!records.contains(&reported)) records.insert(reported, vec_set::empty());
    records.get_mut(&reported).insert(reporter)
}

public(package) fun undo_report_validator(
    self: &mut SuiSystemStateInnerV2,
    cap: &UnverifiedValidatorOperationCap,
    reported: address,
) {
    let reporter = self.reporter(cap);
    let reporters = self.reporters_of(reported);
    assert!(reporters.contains(&reporter), EReportRecordNotFound);
    if (reporters.length() == 1) {
        self.validator_report_records.remove(&reported);
    } else self.validator_report_records.get_mut(&reported).remove(&reporter)
}

public(package) fun reporters_of(self: &SuiSystemStateInnerV2, reported: address): VecSet<address> {
    self.validator_report_records.try_get(&reported).destroy_or!(vec_set::empty())
}

fun reporter(self: &SuiSystemStateInnerV2, cap: &UnverifiedValidatorOperationCap): address {
    validator_set::verify_cap(
        self.validators.get_active_validator_ref(cap.claimed_validator()),
        cap,
    ).validator()
}

// === Epoch change ===

/// Gives the storage rebates that senders were already paid, for the caller to burn.
public(package) fun advance_epoch(
    self: &mut SuiSystemStateInnerV2,
    epoch: u64,
    protocol_version: u64,
    start_ms: u64,
    mut storage_fees: Balance<SUI>,
    mut rewards: Balance<SUI>,
    rebated: u64,
    kept: u64,
    reinvest_rate: u64,
    slashing_rate: u64,
    ctx: &mut TxContext,
): Balance<SUI> {
    assert!(reinvest_rate.max(slashing_rate) <= BASIS_POINTS, EBpsTooLarge);
    assert!(epoch == self.epoch + 1, EAdvancedToWrongEpoch);

    // The fees of epochs that ended in safe mode are settled together with this one's.
    storage_fees.join(self.safe_mode_storage_rewards.withdraw_all());
    rewards.join(self.safe_mode_computation_rewards.withdraw_all());
    let storage_rebate = rebated + take(&mut self.safe_mode_storage_rebates);
    let kept = kept + take(&mut self.safe_mode_non_refundable_storage_fee);
    self.safe_mode = false;
    let (storage_charge, total_gas_fees) = (storage_fees.value(), rewards.value());

    // The storage fund earns on computation fees as if it were stake, but has no part in the subsidy.
    let fund = self.storage_fund.total_balance();
    let mut fund_rewards = rewards.split(
        pro_rata(total_gas_fees, fund, fund + self.validators.total_stake()),
    );
    let storage_fund_reinvestment = pro_rata(fund_rewards.value(), reinvest_rate, BASIS_POINTS);
    self.storage_fund.endow(fund_rewards.split(storage_fund_reinvestment));

    let subsidy = self.subsidy_for(ctx.epoch(), start_ms);
    let stake_subsidy_amount = subsidy.value();
    let on_offer = rewards.join(subsidy) + fund_rewards.value();
    self
        .validators
        .advance_epoch(
            &mut rewards,
            &mut fund_rewards,
            &mut self.validator_report_records,
            slashing_rate,
            self.parameters.validator_low_stake_grace_period,
            ctx,
        );
    let leftover_storage_fund_inflow = rewards.join(fund_rewards);
    self.storage_fund.endow(rewards);
    let to_burn = self.storage_fund.settle(storage_fees, storage_rebate, kept);

    self.epoch = epoch;
    self.protocol_version = protocol_version;
    self.epoch_start_timestamp_ms = start_ms;
    self.reference_gas_price = self.validators.derive_reference_gas_price();
    event::emit(SystemEpochInfoEvent {
        epoch,
        protocol_version,
        reference_gas_price: self.reference_gas_price,
        total_stake: self.validators.total_stake(),
        storage_fund_reinvestment,
        storage_charge,
        storage_rebate,
        storage_fund_balance: self.storage_fund.total_balance(),
        stake_subsidy_amount,
        total_gas_fees,
        total_stake_rewards_distributed: on_offer - leftover_storage_fund_inflow,
        leftover_storage_fund_inflow,
    });
    to_burn
}

/// An epoch that was cut short earns none.
fun subsidy_for(self: &mut SuiSystemStateInnerV2, ending_epoch: u64, end_ms: u64): Balance<SUI> {
    let due_ms = self.epoch_start_timestamp_ms + self.parameters.epoch_duration_ms;
    if (end_ms < due_ms || ending_epoch < self.parameters.stake_subsidy_start_epoch) balance::zero()
    else self.stake_subsidy.pay()
}

fun take(counter: &mut u64): u64 {
    let value = *counter;
    *counter = 0;
    value
}

// === Test helpers ===

#[test_only]
public(package) fun epoch_mut(self: &mut SuiSystemStateInnerV2): &mut u64 { &mut self.epoch }

#[test_only]
public(package) fun epoch_start_ms(self: &SuiSystemStateInnerV2): u64 { self.epoch_start_timestamp_ms }

#[test_only]
public(package) fun storage_fund(self: &SuiSystemStateInnerV2): &StorageFund { &self.storage_fund }

#[test_only]
public(package) fun subsidy_mut(self: &mut SuiSystemStateInnerV2): &mut StakeSubsidy {
    &mut self.stake_subsidy
}
