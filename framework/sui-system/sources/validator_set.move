/// All validators, from candidate through pending and active to inactive, and how an epoch's rewards reach
/// them.
module sui_system::validator_set;

use sui::{
    bag::{Self, Bag},
    balance::Balance,
    event,
    sui::SUI,
    table::{Self, Table},
    table_vec::{Self, TableVec},
    vec_map::{Self, VecMap},
    vec_set::VecSet
};
use sui_system::{
    staking_pool::{PoolTokenExchangeRate, StakedSui, pro_rata},
    validator::Validator,
    validator_cap::{UnverifiedValidatorOperationCap, ValidatorOperationCap},
    validator_wrapper::ValidatorWrapper,
    voting_power
};

const ENonValidatorInReportRecords: u64 = 0;
#[allow(unused_const)]
const EInvalidStakeAdjustmentAmount: u64 = 1;
const EDuplicateValidator: u64 = 2;
const ENoPoolFound: u64 = 3;
const ENotAValidator: u64 = 4;
const EMinJoiningStakeNotReached: u64 = 5;
const EAlreadyValidatorCandidate: u64 = 6;
const EValidatorNotCandidate: u64 = 7;
const ENotValidatorCandidate: u64 = 8;
const ENotActiveOrPendingValidator: u64 = 9;
const EStakingBelowThreshold: u64 = 10;
const EValidatorAlreadyRemoved: u64 = 11;
const ENotAPendingValidator: u64 = 12;
const EValidatorSetEmpty: u64 = 13;
const EInvalidCap: u64 = 101;

const BASIS_POINTS: u64 = 10_000;
const SMALLEST_STAKE: u64 = 1_000_000_000;
/// SIP-39 halves the voting power that a validator needs twice, each time after this many epochs.
const EPOCHS_PER_PHASE: u64 = 14;

public struct ValidatorSet has store {
    total_stake: u64,
    active_validators: vector<Validator>,
    pending_active_validators: TableVec<Validator>,
    pending_removals: vector<u64>,
    staking_pool_mappings: Table<ID, address>,
    inactive_validators: Table<ID, ValidatorWrapper>,
    validator_candidates: Table<address, ValidatorWrapper>,
    at_risk_validators: VecMap<address, u64>,
    extra_fields: Bag,
}

#[allow(unused_field)]
public struct ValidatorEpochInfoEvent has copy, drop {
    epoch: u64,
    validator_address: address,
    reference_gas_survey_quote: u64,
    stake: u64,
    commission_rate: u64,
    pool_staking_reward: u64,
    storage_fund_staking_reward: u64,
    pool_token_exchange_rate: PoolTokenExchangeRate,
    tallying_rule_reporters: vector<address>,
    tallying_rule_global_score: u64,
}

public struct ValidatorEpochInfoEventV2 has copy, drop {
    epoch: u64,
    validator_address: address,
    reference_gas_survey_quote: u64,
    stake: u64,
    voting_power: u64,
    commission_rate: u64,
    pool_staking_reward: u64,
    storage_fund_staking_reward: u64,
    pool_token_exchange_rate: PoolTokenExchangeRate,
    tallying_rule_reporters: vector<address>,
    tallying_rule_global_score: u64,
}

public struct ValidatorJoinEvent has copy, drop {
    epoch: u64,
    validator_address: address,
    staking_pool_id: ID,
}

public struct ValidatorLeaveEvent has copy, drop {
    epoch: u64,
    validator_address: address,
    staking_pool_id: ID,
    is_voluntary: bool,
}

/// Names the epoch in which the first phase of SIP-39 began.
public struct VotingPowerAdmissionStartEpochKey() has copy, drop, store;

public(package) fun new(mut founders: vector<Validator>, ctx: &mut TxContext): ValidatorSet {
    let total_stake = stake_of(&founders);
    voting_power::assign(&mut founders, total_stake);
    let mut pools = table::new(ctx);
    founders.do_ref!(|founder| pools.add(founder.staking_pool_id(), founder.sui_address()));
    ValidatorSet {
        total_stake,
        active_validators: founders,
        staking_pool_mappings: pools,
        pending_active_validators: table_vec::empty(ctx),
        inactive_validators: table::new(ctx),
        validator_candidates: table::new(ctx),
        extra_fields: bag::new(ctx),
        pending_removals: vector[],
        at_risk_validators: vec_map::empty(),
    }
}

// === Reading ===

public fun total_stake(self: &ValidatorSet): u64 { self.total_stake }

public fun active_validators(self: &ValidatorSet): &vector<Validator> { &self.active_validators }

public fun staking_pool_mappings(self: &ValidatorSet): &Table<ID, address> { &self.staking_pool_mappings }

public fun is_validator_candidate(self: &ValidatorSet, addr: address): bool {
    self.validator_candidates.contains(addr)
}

public fun is_inactive_validator(self: &ValidatorSet, staking_pool_id: ID): bool {
    self.inactive_validators.contains(staking_pool_id)
}

public fun get_active_validator_ref(self: &ValidatorSet, addr: address): &Validator {
    &self.active_validators[position_of(&self.active_validators, addr)]
}

public fun get_pending_validator_ref(self: &ValidatorSet, addr: address): &Validator {
    let position = self.find_pending(addr);
    assert!(position.is_some(), ENotAPendingValidator);
    &self.pending_active_validators[position.destroy_some()]
}

public fun validator_total_stake_amount(self: &ValidatorSet, validator_address: address): u64 {
    self.get_active_validator_ref(validator_address).total_stake()
}

public fun validator_stake_amount(self: &ValidatorSet, validator_address: address): u64 {
    self.validator_total_stake_amount(validator_address)
}

public fun validator_voting_power(self: &ValidatorSet, validator_address: address): u64 {
    self.get_active_validator_ref(validator_address).voting_power()
}

public fun validator_staking_pool_id(self: &ValidatorSet, validator_address: address): ID {
    self.get_active_validator_ref(validator_address).staking_pool_id()
}

public fun validator_address_by_pool_id(self: &mut ValidatorSet, pool_id: &ID): address {
    self.validator_by_pool_id(*pool_id).sui_address()
}

public fun sum_voting_power_by_addresses(vs: &vector<Validator>, addresses: &vector<address>): u64 {
    (*addresses).fold!(0, |votes, voter| votes + vs[position_of(vs, voter)].voting_power())
}

/// The highest quote that validators with a third of the votes meet or exceed.
public fun derive_reference_gas_price(self: &ValidatorSet): u64 {
    let needed = voting_power::total_voting_power() - voting_power::quorum_threshold();
    let mut price = 0u64;
    self.active_validators.do_ref!(|bidder| {
        let quote = bidder.gas_price();
        let mut support = 0;
        self.active_validators.do_ref!(|other| {
            if (other.gas_price() >= quote) support = support + other.voting_power()
        });
        if (support >= needed) price = price.max(quote);
    });
    price
}

public(package) fun active_addresses(self: &ValidatorSet): vector<address> {
    self.active_validators.map_ref!(|validator| validator.sui_address())
}

public(package) fun is_active(self: &ValidatorSet, addr: address): bool {
    find(&self.active_validators, addr).is_some()
}

public(package) fun next_epoch_size(self: &ValidatorSet): u64 {
    self.active_validators.length() + self.pending_active_validators.length() - self.pending_removals.length()
}

// === Finding a validator ===
// Each accepts other stages of a validator's life, and fails in its own way. Clients see the abort, so it
// is Sui's.

public(package) fun position_of(validators: &vector<Validator>, addr: address): u64 {
    let position = find(validators, addr);
    assert!(position.is_some(), ENotAValidator);
    position.destroy_some()
}

public(package) fun active_validator_mut(self: &mut ValidatorSet, addr: address): &mut Validator {
    let position = position_of(&self.active_validators, addr);
    &mut self.active_validators[position]
}

/// An active or pending validator.
public(package) fun member_mut(self: &mut ValidatorSet, addr: address): &mut Validator {
    if (self.is_active(addr)) return self.active_validator_mut(addr);
    let position = self.find_pending(addr);
    assert!(position.is_some(), ENotActiveOrPendingValidator);
    &mut self.pending_active_validators[position.destroy_some()]
}

/// An active or pending validator, or a candidate.
public(package) fun any_validator_mut(self: &mut ValidatorSet, addr: address): &mut Validator {
    if (self.is_active(addr) || self.find_pending(addr).is_some()) self.member_mut(addr)
    else self.validator_candidates.borrow_mut(addr).get_mut()
}

/// The validator of a pool at any stage.
public(package) fun validator_by_pool_id(self: &mut ValidatorSet, pool_id: ID): &Validator {
    if (!self.staking_pool_mappings.contains(pool_id))
        return self.inactive_validators.borrow_mut(pool_id).get_mut();
    let operator = self.staking_pool_mappings[pool_id];
    self.any_validator_mut(operator)
}

/// The validator of a pool that stake can leave. That of a pending validator is closed until the epoch ends.
public(package) fun open_pool_mut(self: &mut ValidatorSet, pool_id: ID): &mut Validator {
    if (self.is_inactive_validator(pool_id)) return self.inactive_validators.borrow_mut(pool_id).get_mut();
    assert!(self.staking_pool_mappings.contains(pool_id), ENoPoolFound);
    let operator = self.staking_pool_mappings[pool_id];
    self.stakeable_mut(operator)
}

fun stakeable_mut(self: &mut ValidatorSet, addr: address): &mut Validator {
    if (self.is_validator_candidate(addr)) self.validator_candidates.borrow_mut(addr).get_mut()
    else self.active_validator_mut(addr)
}

fun find(validators: &vector<Validator>, addr: address): Option<u64> {
    validators.find_index!(|validator| validator.sui_address() == addr)
}

fun find_pending(self: &ValidatorSet, addr: address): Option<u64> {
    let mut found = option::none();
    self.pending_active_validators.length().do!(|position| {
        if (found.is_none() && self.pending_active_validators[position].sui_address() == addr)
            found.fill(position)
    });
    found
}

public(package) fun verify_cap(
    validator: &Validator,
    cap: &UnverifiedValidatorOperationCap,
): ValidatorOperationCap {
    assert!(object::id(cap) == *validator.operation_cap_id(), EInvalidCap);
    cap.into_verified()
}

/// The active or pending validator that a valid cap speaks for.
public(package) fun member_by_cap_mut(
    self: &mut ValidatorSet,
    cap: &UnverifiedValidatorOperationCap,
): &mut Validator {
    let addr = cap.claimed_validator();
    // For anyone else Sui fails on taking the position out of an empty option.
    if (!self.is_active(addr)) {
        self.find_pending(addr).extract();
    };
    let member = self.member_mut(addr);
    verify_cap(member, cap);
    member
}

// === Requests ===

public(package) fun request_add_stake(
    self: &mut ValidatorSet,
    validator: address,
    funds: Balance<SUI>,
    ctx: &mut TxContext,
): StakedSui {
    assert!(funds.value() >= SMALLEST_STAKE, EStakingBelowThreshold);
    self.stakeable_mut(validator).request_add_stake(funds, ctx.sender(), ctx)
}

public(package) fun request_add_validator_candidate(
    self: &mut ValidatorSet,
    candidate: Validator,
    ctx: &mut TxContext,
) {
    let addr = candidate.sui_address();
    assert!(self.clashes(&candidate) == 0, EDuplicateValidator);
    assert!(!self.is_validator_candidate(addr), EAlreadyValidatorCandidate);
    assert!(candidate.is_preactive(), EValidatorNotCandidate);
    self.staking_pool_mappings.add(candidate.staking_pool_id(), addr);
    self.validator_candidates.add(addr, candidate.wrap_v1(ctx));
}

public(package) fun request_remove_validator_candidate(self: &mut ValidatorSet, ctx: &mut TxContext) {
    let candidate = self.take_candidate(ctx.sender());
    self.archive(candidate, ctx.epoch(), ctx)
}

public(package) fun request_add_validator(self: &mut ValidatorSet, ctx: &TxContext) {
    let candidate = self.take_candidate(ctx.sender());
    assert!(self.clashes(&candidate) == 0, EDuplicateValidator);
    let stake = candidate.total_stake();
    let votes = voting_power::uncapped(stake, stake + self.total_stake);
    assert!(votes >= 3 * self.survival_votes(ctx.epoch()), EMinJoiningStakeNotReached);
    self.pending_active_validators.push_back(candidate)
}

public(package) fun request_remove_validator(self: &mut ValidatorSet, ctx: &TxContext) {
    let position = position_of(&self.active_validators, ctx.sender());
    assert!(!self.pending_removals.contains(&position), EValidatorAlreadyRemoved);
    self.pending_removals.push_back(position)
}

/// For after a change to the active or pending validator `addr`, which always clashes with itself.
public(package) fun assert_unique(self: &ValidatorSet, addr: address) {
    let member = if (self.is_active(addr)) self.get_active_validator_ref(addr)
    else self.get_pending_validator_ref(addr);
    assert!(self.clashes(member) == 1, EDuplicateValidator)
}

/// With how many active and pending validators `validator` has something in common.
fun clashes(self: &ValidatorSet, validator: &Validator): u64 {
    let mut count = self.active_validators.count!(|other| other.is_duplicate(validator));
    self.pending_active_validators.length().do!(|position| {
        if (self.pending_active_validators[position].is_duplicate(validator)) count = count + 1
    });
    count
}

fun take_candidate(self: &mut ValidatorSet, addr: address): Validator {
    assert!(self.is_validator_candidate(addr), ENotValidatorCandidate);
    self.validator_candidates.remove(addr).unwrap()
}

/// Its stakers can still withdraw afterwards.
fun archive(self: &mut ValidatorSet, mut validator: Validator, epoch: u64, ctx: &mut TxContext) {
    let pool_id = validator.staking_pool_id();
    validator.deactivate(epoch);
    self.staking_pool_mappings.remove(pool_id);
    self.inactive_validators.add(pool_id, validator.wrap_v1(ctx))
}

// === Epoch change ===

/// Pays the ending epoch's validators out of the two balances, where rounding leaves a rest, and forms the
/// next epoch's set.
public(package) fun advance_epoch(
    self: &mut ValidatorSet,
    staking_rewards: &mut Balance<SUI>,
    storage_rewards: &mut Balance<SUI>,
    reports: &mut VecMap<address, VecSet<address>>,
    slashing_rate: u64,
    grace_period: u64,
    ctx: &mut TxContext,
) {
    if (!self.extra_fields.contains(VotingPowerAdmissionStartEpochKey())) {
        self.extra_fields.add(VotingPowerAdmissionStartEpochKey(), ctx.epoch())
    };
    self.pay_rewards(staking_rewards, storage_rewards, reports, slashing_rate, ctx);

    // From the back, so that the positions still to be removed stay valid.
    self.pending_removals.insertion_sort_by!(|left, right| *left <= *right);
    while (!self.pending_removals.is_empty()) {
        let position = self.pending_removals.pop_back();
        self.dismiss(position, true, reports, ctx);
    };

    let mut applicants = vector[];
    while (!self.pending_active_validators.is_empty()) applicants.push_back(self
        .pending_active_validators
        .pop_back());
    // Everyone is measured against the same total, from before anyone is dismissed or turned away.
    let contested_stake = stake_of(&self.active_validators) + stake_of(&applicants);
    self.dismiss_the_weak(contested_stake, grace_period, reports, ctx);
    applicants.do!(|applicant| self.consider(applicant, contested_stake, ctx));

    self.total_stake = stake_of(&self.active_validators);
    voting_power::assign(&mut self.active_validators, self.total_stake);
    self.active_validators.do_mut!(|validator| validator.apply_staged_metadata());
}

fun pay_rewards(
    self: &mut ValidatorSet,
    staking_rewards: &mut Balance<SUI>,
    storage_rewards: &mut Balance<SUI>,
    reports: &VecMap<address, VecSet<address>>,
    slashing_rate: u64,
    ctx: &mut TxContext,
) {
    assert!(reports.keys().all!(|reported| self.is_active(*reported)), ENonValidatorInReportRecords);
    let validators = &mut self.active_validators;
    let count = validators.length();
    assert!(count != 0, EValidatorSetEmpty);

    let reporters = validators.map_ref!(|validator| {
        reports.try_get(&validator.sui_address()).map!(|set| set.into_keys()).destroy_or!(vector[])
    });
    let slashed = reporters.map_ref!(|voters| {
        sum_voting_power_by_addresses(validators, voters) >= voting_power::quorum_threshold()
    });
    // Staking rewards follow voting power. The storage fund's are the same for everyone.
    let votes = validators.map_ref!(|validator| validator.voting_power());
    let pool_shares = apportion(staking_rewards.value(), votes, &slashed, slashing_rate);
    let own_shares = apportion(
        storage_rewards.value(),
        vector::tabulate!(count, |_| 1),
        &slashed,
        slashing_rate,
    );

    count.do!(|position| {
        let pool_reward = staking_rewards.split(pool_shares[position]);
        validators[position].close_epoch(pool_reward, storage_rewards.split(own_shares[position]), ctx)
    });

    // After all of the commission's staking events, as on Sui.
    let epoch = ctx.epoch() + 1;
    count.do!(|position| {
        let validator = &validators[position];
        event::emit(ValidatorEpochInfoEventV2 {
            epoch,
            validator_address: validator.sui_address(),
            reference_gas_survey_quote: validator.gas_price(),
            stake: validator.total_stake(),
            voting_power: votes[position],
            commission_rate: validator.commission_rate(),
            pool_staking_reward: pool_shares[position],
            storage_fund_staking_reward: own_shares[position],
            pool_token_exchange_rate: validator.pool_token_exchange_rate_at_epoch(epoch),
            tallying_rule_reporters: reporters[position],
            tallying_rule_global_score: if (slashed[position]) 0 else 1,
        })
    });
}

/// Divides `amount` by weight, then moves what the slashed forfeit to the others, by weight again.
fun apportion(amount: u64, weights: vector<u64>, slashed: &vector<bool>, slashing_rate: u64): vector<u64> {
    let total_weight = weights.fold!(0, |sum, weight| sum + weight);
    let mut shares = weights.map!(|weight| pro_rata(amount, weight, total_weight));
    let (mut forfeited, mut spared_weight) = (0, 0);
    shares.length().do!(|position| {
        if (slashed[position]) {
            let penalty = pro_rata(shares[position], slashing_rate, BASIS_POINTS);
            *&mut shares[position] = shares[position] - penalty;
            forfeited = forfeited + penalty;
        } else spared_weight = spared_weight + weights[position]
    });
    vector::tabulate!(shares.length(), |position| {
        let bonus = if (slashed[position]) 0 else pro_rata(forfeited, weights[position], spared_weight);
        shares[position] + bonus
    })
}

/// Below this many votes a validator leaves at once. It is safe with twice as many, and joins with three
/// times.
fun survival_votes(self: &ValidatorSet, epoch: u64): u64 {
    let key = VotingPowerAdmissionStartEpochKey();
    let began = if (self.extra_fields.contains(key)) *self.extra_fields.borrow(key) else epoch;
    let phase = (epoch - epoch.min(began)) / EPOCHS_PER_PHASE;
    4 >> (phase.min(2) as u8)
}

fun dismiss_the_weak(
    self: &mut ValidatorSet,
    contested_stake: u64,
    grace_period: u64,
    reports: &mut VecMap<address, VecSet<address>>,
    ctx: &mut TxContext,
) {
    let survival = self.survival_votes(ctx.epoch());
    let count = self.active_validators.length();
    count.do!(|from_back| {
        let position = count - 1 - from_back;
        let addr = self.active_validators[position].sui_address();
        let votes = voting_power::uncapped(self.active_validators[position].total_stake(), contested_stake);
        if (votes >= 2 * survival) self.end_probation(addr)
        else if (votes < survival || self.extend_probation(addr) > grace_period) {
            self.dismiss(position, false, reports, ctx)
        }
    })
}

/// Gives the number of epochs that `addr` has now been at risk.
fun extend_probation(self: &mut ValidatorSet, addr: address): u64 {
    if (!self.at_risk_validators.contains(&addr)) self.at_risk_validators.insert(addr, 0);
    let epochs = self.at_risk_validators.get_mut(&addr);
    *epochs = *epochs + 1;
    *epochs
}

fun end_probation(self: &mut ValidatorSet, addr: address) {
    if (self.at_risk_validators.contains(&addr)) {
        self.at_risk_validators.remove(&addr);
    }
}

fun dismiss(
    self: &mut ValidatorSet,
    position: u64,
    is_voluntary: bool,
    reports: &mut VecMap<address, VecSet<address>>,
    ctx: &mut TxContext,
) {
    let leaver = self.active_validators.remove(position);
    let validator_address = leaver.sui_address();
    self.end_probation(validator_address);
    reports.keys().do!(|reported| {
        let voters = reports.get_mut(&reported);
        if (voters.contains(&validator_address)) voters.remove(&validator_address);
        if (voters.is_empty() || reported == validator_address) {
            reports.remove(&reported);
        }
    });
    let (epoch, staking_pool_id) = (ctx.epoch() + 1, leaver.staking_pool_id());
    event::emit(ValidatorLeaveEvent { epoch, validator_address, staking_pool_id, is_voluntary });
    self.archive(leaver, epoch, ctx)
}

/// An applicant whose share of the stake has shrunk too far since it applied is a candidate again.
fun consider(self: &mut ValidatorSet, mut applicant: Validator, contested_stake: u64, ctx: &mut TxContext) {
    // Sui dates a joining to the epoch that ends, though a leaving to the one that begins.
    let epoch = ctx.epoch();
    let validator_address = applicant.sui_address();
    if (voting_power::uncapped(applicant.total_stake(), contested_stake) < 3 * self.survival_votes(epoch)) {
        return self.validator_candidates.add(validator_address, applicant.wrap_v1(ctx))
    };
    applicant.activate(epoch);
    event::emit(ValidatorJoinEvent {
        epoch,
        validator_address,
        staking_pool_id: applicant.staking_pool_id(),
    });
    self.active_validators.push_back(applicant)
}

fun stake_of(validators: &vector<Validator>): u64 {
    validators.map_ref!(|validator| validator.total_stake()).fold!(0, |sum, stake| sum + stake)
}

// === Test helpers ===

#[test_only]
public fun get_candidate_validator_ref(self: &ValidatorSet, validator_address: address): &Validator {
    self.validator_candidates.borrow(validator_address).get()
}

#[test_only]
public fun find_for_testing(self: &ValidatorSet, validator_address: address): &Validator {
    if (self.is_validator_candidate(validator_address)) self.get_candidate_validator_ref(validator_address)
    else self.get_active_validator_ref(validator_address)
}
