/// One validator: who it is, what it charges, and its staking pool.
#[allow(unused_const)]
module sui_system::validator;

use std::string::String;
use sui::{bag::{Self, Bag}, balance::Balance, event, sui::SUI, url::{Self, Url}};
use sui_system::{
    staking_pool::{Self, FungibleStakedSui, PoolTokenExchangeRate, StakedSui, StakingPool, pro_rata},
    validator_cap
};

public use fun sui_system::validator_wrapper::create_v1 as Validator.wrap_v1;
public use fun validate_metadata as ValidatorMetadata.validate;

// `validate_metadata_bcs` aborts with the first eight.
const EInvalidProofOfPossession: u64 = 0;
const EMetadataInvalidPubkey: u64 = 1;
const EMetadataInvalidNetPubkey: u64 = 2;
const EMetadataInvalidWorkerPubkey: u64 = 3;
const EMetadataInvalidNetAddr: u64 = 4;
const EMetadataInvalidP2pAddr: u64 = 5;
const EMetadataInvalidPrimaryAddr: u64 = 6;
const EMetadataInvalidWorkerAddr: u64 = 7;
const ECommissionRateTooHigh: u64 = 8;
const EValidatorMetadataExceedingLengthLimit: u64 = 9;
const ENotValidatorCandidate: u64 = 10;
const EInvalidStakeAmount: u64 = 11;
const ECalledDuringNonGenesis: u64 = 12;
const ENewCapNotCreatedByValidatorItself: u64 = 100;
const EInvalidCap: u64 = 101;
const EGasPriceHigherThanThreshold: u64 = 102;

const BASIS_POINTS: u64 = 10_000;
const HIGHEST_COMMISSION: u64 = 2_000;
const HIGHEST_GAS_PRICE: u64 = 99_999;
const LONGEST_TEXT: u64 = 256;

public struct ValidatorMetadata has store {
    sui_address: address,
    protocol_pubkey_bytes: vector<u8>,
    network_pubkey_bytes: vector<u8>,
    worker_pubkey_bytes: vector<u8>,
    proof_of_possession: vector<u8>,
    name: String,
    description: String,
    image_url: Url,
    project_url: Url,
    net_address: String,
    p2p_address: String,
    primary_address: String,
    worker_address: String,
    next_epoch_protocol_pubkey_bytes: Option<vector<u8>>,
    next_epoch_proof_of_possession: Option<vector<u8>>,
    next_epoch_network_pubkey_bytes: Option<vector<u8>>,
    next_epoch_worker_pubkey_bytes: Option<vector<u8>>,
    next_epoch_net_address: Option<String>,
    next_epoch_p2p_address: Option<String>,
    next_epoch_primary_address: Option<String>,
    next_epoch_worker_address: Option<String>,
    extra_fields: Bag,
}

public struct Validator has store {
    metadata: ValidatorMetadata,
    voting_power: u64,
    operation_cap_id: ID,
    gas_price: u64,
    staking_pool: StakingPool,
    commission_rate: u64,
    next_epoch_stake: u64,
    next_epoch_gas_price: u64,
    next_epoch_commission_rate: u64,
    extra_fields: Bag,
}

public struct StakingRequestEvent has copy, drop {
    pool_id: ID,
    validator_address: address,
    staker_address: address,
    epoch: u64,
    amount: u64,
}

public struct UnstakingRequestEvent has copy, drop {
    pool_id: ID,
    validator_address: address,
    staker_address: address,
    stake_activation_epoch: u64,
    unstaking_epoch: u64,
    principal_amount: u64,
    reward_amount: u64,
}

public struct ConvertingToFungibleStakedSuiEvent has copy, drop {
    pool_id: ID,
    stake_activation_epoch: u64,
    staked_sui_principal_amount: u64,
    fungible_staked_sui_amount: u64,
}

public struct RedeemingFungibleStakedSuiEvent has copy, drop {
    pool_id: ID,
    fungible_staked_sui_amount: u64,
    sui_amount: u64,
}

// === Reading ===

public fun metadata(self: &Validator): &ValidatorMetadata { &self.metadata }

public fun sui_address(self: &Validator): address { self.metadata.sui_address }

public fun name(self: &Validator): &String { &self.metadata.name }

public fun description(self: &Validator): &String { &self.metadata.description }

public fun image_url(self: &Validator): &Url { &self.metadata.image_url }

public fun project_url(self: &Validator): &Url { &self.metadata.project_url }

public fun network_address(self: &Validator): &String { &self.metadata.net_address }

public fun p2p_address(self: &Validator): &String { &self.metadata.p2p_address }

public fun primary_address(self: &Validator): &String { &self.metadata.primary_address }

public fun worker_address(self: &Validator): &String { &self.metadata.worker_address }

public fun protocol_pubkey_bytes(self: &Validator): &vector<u8> { &self.metadata.protocol_pubkey_bytes }

public fun proof_of_possession(self: &Validator): &vector<u8> { &self.metadata.proof_of_possession }

public fun network_pubkey_bytes(self: &Validator): &vector<u8> { &self.metadata.network_pubkey_bytes }

public fun worker_pubkey_bytes(self: &Validator): &vector<u8> { &self.metadata.worker_pubkey_bytes }

public fun next_epoch_network_address(self: &Validator): &Option<String> {
    &self.metadata.next_epoch_net_address
}

public fun next_epoch_p2p_address(self: &Validator): &Option<String> { &self.metadata.next_epoch_p2p_address }

public fun next_epoch_primary_address(self: &Validator): &Option<String> {
    &self.metadata.next_epoch_primary_address
}

public fun next_epoch_worker_address(self: &Validator): &Option<String> {
    &self.metadata.next_epoch_worker_address
}

public fun next_epoch_protocol_pubkey_bytes(self: &Validator): &Option<vector<u8>> {
    &self.metadata.next_epoch_protocol_pubkey_bytes
}

public fun next_epoch_proof_of_possession(self: &Validator): &Option<vector<u8>> {
    &self.metadata.next_epoch_proof_of_possession
}

public fun next_epoch_network_pubkey_bytes(self: &Validator): &Option<vector<u8>> {
    &self.metadata.next_epoch_network_pubkey_bytes
}

public fun next_epoch_worker_pubkey_bytes(self: &Validator): &Option<vector<u8>> {
    &self.metadata.next_epoch_worker_pubkey_bytes
}

public fun operation_cap_id(self: &Validator): &ID { &self.operation_cap_id }

public fun voting_power(self: &Validator): u64 { self.voting_power }

public fun gas_price(self: &Validator): u64 { self.gas_price }

public fun next_epoch_gas_price(self: &Validator): u64 { self.next_epoch_gas_price }

public fun commission_rate(self: &Validator): u64 { self.commission_rate }

public fun staking_pool_id(self: &Validator): ID { object::id(self.pool()) }

public fun is_preactive(self: &Validator): bool { self.pool().is_preactive() }

public fun total_stake(self: &Validator): u64 { self.pool().sui_balance() }

public fun total_stake_amount(self: &Validator): u64 { self.total_stake() }

public fun stake_amount(self: &Validator): u64 { self.total_stake() }

public fun pending_stake_amount(self: &Validator): u64 { self.pool().pending_stake_amount() }

public fun pending_stake_withdraw_amount(self: &Validator): u64 {
    self.pool().pending_stake_withdraw_amount()
}

public fun pool_token_exchange_rate_at_epoch(self: &Validator, epoch: u64): PoolTokenExchangeRate {
    self.pool().pool_token_exchange_rate_at_epoch(epoch)
}

public(package) fun pool(self: &Validator): &StakingPool { &self.staking_pool }

/// Whether the two have something in common that must be unique, now or from the next epoch.
public fun is_duplicate(self: &Validator, other: &Validator): bool {
    let (ours, theirs) = (self.unique_values(), other.unique_values());
    self.sui_address() == other.sui_address() || 'search: {
        ours.zip_do_ref!(&theirs, |our_values, their_values| {
            if (our_values.any!(|value| their_values.contains(value))) return 'search true
        });
        false
    }
}

/// One list for each name space. Network and worker keys share theirs.
fun unique_values(self: &Validator): vector<vector<vector<u8>>> {
    let own = &self.metadata;
    let mut transport_keys = both(own.network_pubkey_bytes, own.next_epoch_network_pubkey_bytes);
    transport_keys.append(both(own.worker_pubkey_bytes, own.next_epoch_worker_pubkey_bytes));
    vector[
        vector[own.name.into_bytes()],
        both(own.net_address, own.next_epoch_net_address).map!(|text| text.into_bytes()),
        both(own.p2p_address, own.next_epoch_p2p_address).map!(|text| text.into_bytes()),
        both(own.protocol_pubkey_bytes, own.next_epoch_protocol_pubkey_bytes),
        transport_keys,
    ]
}

fun both<T>(current: T, staged: Option<T>): vector<T> {
    let mut values = staged.to_vec();
    values.push_back(current);
    values
}

// === Joining and leaving ===

/// Checks the keys, the proof of possession and the network addresses.
public fun validate_metadata(metadata: &ValidatorMetadata) {
    validate_metadata_bcs(std::bcs::to_bytes(metadata))
}

public native fun validate_metadata_bcs(metadata: vector<u8>);

/// Checks lengths and prices but not the metadata, which the caller validates.
/// `keys`: protocol, network, worker, proof of possession. `profile`: name, description, image, project.
/// `endpoints`: network, p2p, primary, worker.
public(package) fun new(
    sui_address: address,
    keys: vector<vector<u8>>,
    profile: vector<vector<u8>>,
    endpoints: vector<vector<u8>>,
    gas_price: u64,
    commission_rate: u64,
    ctx: &mut TxContext,
): Validator {
    endpoints.do_ref!(|bytes| check_length(bytes));
    profile.do_ref!(|bytes| check_length(bytes));
    check_commission(commission_rate);
    check_gas_price(gas_price);
    let metadata = ValidatorMetadata {
        sui_address,
        protocol_pubkey_bytes: keys[0],
        network_pubkey_bytes: keys[1],
        worker_pubkey_bytes: keys[2],
        proof_of_possession: keys[3],
        name: text(profile[0]),
        description: text(profile[1]),
        image_url: link(profile[2]),
        project_url: link(profile[3]),
        net_address: text(endpoints[0]),
        p2p_address: text(endpoints[1]),
        primary_address: text(endpoints[2]),
        worker_address: text(endpoints[3]),
        next_epoch_protocol_pubkey_bytes: option::none(),
        next_epoch_proof_of_possession: option::none(),
        next_epoch_network_pubkey_bytes: option::none(),
        next_epoch_worker_pubkey_bytes: option::none(),
        next_epoch_net_address: option::none(),
        next_epoch_p2p_address: option::none(),
        next_epoch_primary_address: option::none(),
        next_epoch_worker_address: option::none(),
        extra_fields: bag::new(ctx),
    };
    Validator {
        staking_pool: staking_pool::new(ctx),
        operation_cap_id: validator_cap::issue(sui_address, ctx),
        extra_fields: bag::new(ctx),
        metadata,
        voting_power: 0,
        next_epoch_stake: 0,
        gas_price,
        next_epoch_gas_price: gas_price,
        commission_rate,
        next_epoch_commission_rate: commission_rate,
    }
}

public(package) fun activate(self: &mut Validator, epoch: u64) { self.staking_pool.activate(epoch) }

public(package) fun deactivate(self: &mut Validator, epoch: u64) { self.staking_pool.deactivate(epoch) }

public(package) fun set_voting_power(self: &mut Validator, votes: u64) { self.voting_power = votes }

// === Stake ===

public(package) fun request_add_stake(
    self: &mut Validator,
    funds: Balance<SUI>,
    staker_address: address,
    ctx: &mut TxContext,
): StakedSui {
    let epoch = ctx.epoch();
    let stake = self.accept(funds, epoch + 1, ctx);
    event::emit(StakingRequestEvent {
        pool_id: stake.pool_id(),
        validator_address: self.sui_address(),
        staker_address,
        epoch,
        amount: stake.amount(),
    });
    stake
}

/// Unlike later stake, this is active from epoch 0 and emits no event.
public(package) fun add_genesis_stake(
    self: &mut Validator,
    funds: Balance<SUI>,
    staker: address,
    ctx: &mut TxContext,
) {
    assert!(ctx.epoch() == 0, ECalledDuringNonGenesis);
    transfer::public_transfer(self.accept(funds, 0, ctx), staker)
}

fun accept(self: &mut Validator, funds: Balance<SUI>, active_from: u64, ctx: &mut TxContext): StakedSui {
    assert!(funds.value() != 0, EInvalidStakeAmount);
    self.next_epoch_stake = self.next_epoch_stake + funds.value();
    self.staking_pool.request_add_stake(funds, active_from, ctx)
}

public(package) fun request_withdraw_stake(
    self: &mut Validator,
    stake: StakedSui,
    ctx: &TxContext,
): Balance<SUI> {
    let mut record = UnstakingRequestEvent {
        pool_id: self.staking_pool_id(),
        validator_address: self.sui_address(),
        staker_address: ctx.sender(),
        stake_activation_epoch: stake.activation_epoch(),
        unstaking_epoch: ctx.epoch(),
        principal_amount: stake.amount(),
        reward_amount: 0,
    };
    let payout = self.staking_pool.request_withdraw_stake(stake, ctx.epoch());
    self.next_epoch_stake = self.next_epoch_stake - payout.value();
    record.reward_amount = payout.value() - record.principal_amount;
    event::emit(record);
    payout
}

public(package) fun convert_to_fungible_staked_sui(
    self: &mut Validator,
    stake: StakedSui,
    ctx: &mut TxContext,
): FungibleStakedSui {
    let (active_from, principal) = (stake.activation_epoch(), stake.amount());
    let holding = self.staking_pool.convert_to_fungible_staked_sui(stake, ctx);
    event::emit(ConvertingToFungibleStakedSuiEvent {
        pool_id: holding.pool_id(),
        stake_activation_epoch: active_from,
        staked_sui_principal_amount: principal,
        fungible_staked_sui_amount: holding.value(),
    });
    holding
}

public(package) fun redeem_fungible_staked_sui(
    self: &mut Validator,
    holding: FungibleStakedSui,
    ctx: &TxContext,
): Balance<SUI> {
    let (pool_id, tokens) = (holding.pool_id(), holding.value());
    let payout = self.staking_pool.redeem_fungible_staked_sui(holding, ctx.epoch());
    let sui_amount = payout.value();
    self.next_epoch_stake = self.next_epoch_stake - sui_amount;
    event::emit(RedeemingFungibleStakedSuiEvent { pool_id, fungible_staked_sui_amount: tokens, sui_amount });
    payout
}

// === Epoch change ===

/// The validator keeps `own_reward` and its commission on `pool_reward`, as new stake. The rest goes to the
/// pool.
public(package) fun close_epoch(
    self: &mut Validator,
    mut pool_reward: Balance<SUI>,
    mut own_reward: Balance<SUI>,
    ctx: &mut TxContext,
) {
    let commission = pro_rata(pool_reward.value(), self.commission_rate, BASIS_POINTS);
    own_reward.join(pool_reward.split(commission));
    let operator = self.sui_address();
    if (own_reward.value() == 0) own_reward.destroy_zero()
    else transfer::public_transfer(self.request_add_stake(own_reward, operator, ctx), operator);

    self.next_epoch_stake = self.next_epoch_stake + pool_reward.value();
    self.staking_pool.close_epoch(pool_reward, ctx.epoch() + 1);
    self.gas_price = self.next_epoch_gas_price;
    self.commission_rate = self.next_epoch_commission_rate;
}

public(package) fun apply_staged_metadata(self: &mut Validator) {
    let own = &mut self.metadata;
    promote(&mut own.next_epoch_protocol_pubkey_bytes, &mut own.protocol_pubkey_bytes);
    promote(&mut own.next_epoch_proof_of_possession, &mut own.proof_of_possession);
    promote(&mut own.next_epoch_network_pubkey_bytes, &mut own.network_pubkey_bytes);
    promote(&mut own.next_epoch_worker_pubkey_bytes, &mut own.worker_pubkey_bytes);
    promote(&mut own.next_epoch_net_address, &mut own.net_address);
    promote(&mut own.next_epoch_p2p_address, &mut own.p2p_address);
    promote(&mut own.next_epoch_primary_address, &mut own.primary_address);
    promote(&mut own.next_epoch_worker_address, &mut own.worker_address);
}

fun promote<T: drop>(staged: &mut Option<T>, current: &mut T) {
    if (staged.is_some()) *current = staged.extract()
}

// === Settings ===
// With `now`, a setting changes at once, which only a validator that was never active may ask for.
// Without it, the setting changes with the epoch.

public(package) fun set_gas_price(self: &mut Validator, price: u64, now: bool) {
    self.check_timing(now);
    check_gas_price(price);
    self.next_epoch_gas_price = price;
    if (now) self.gas_price = price;
}

public(package) fun set_commission_rate(self: &mut Validator, rate: u64, now: bool) {
    self.check_timing(now);
    check_commission(rate);
    if (now) self.commission_rate = rate else self.next_epoch_commission_rate = rate;
}

public(package) fun rotate_operation_cap(self: &mut Validator, ctx: &mut TxContext) {
    assert!(self.sui_address() == ctx.sender(), ENewCapNotCreatedByValidatorItself);
    self.operation_cap_id = validator_cap::issue(ctx.sender(), ctx);
}

public(package) fun set_name(self: &mut Validator, bytes: vector<u8>) { self.metadata.name = text(bytes) }

public(package) fun set_description(self: &mut Validator, bytes: vector<u8>) {
    self.metadata.description = text(bytes)
}

public(package) fun set_image_url(self: &mut Validator, bytes: vector<u8>) {
    self.metadata.image_url = link(bytes)
}

public(package) fun set_project_url(self: &mut Validator, bytes: vector<u8>) {
    self.metadata.project_url = link(bytes)
}

public(package) fun set_network_address(self: &mut Validator, bytes: vector<u8>, now: bool) {
    self.edit!(now, |own| put(text(bytes), now, &mut own.net_address, &mut own.next_epoch_net_address))
}

public(package) fun set_p2p_address(self: &mut Validator, bytes: vector<u8>, now: bool) {
    self.edit!(now, |own| put(text(bytes), now, &mut own.p2p_address, &mut own.next_epoch_p2p_address))
}

public(package) fun set_primary_address(self: &mut Validator, bytes: vector<u8>, now: bool) {
    self.edit!(
        now,
        |own| put(text(bytes), now, &mut own.primary_address, &mut own.next_epoch_primary_address),
    )
}

public(package) fun set_worker_address(self: &mut Validator, bytes: vector<u8>, now: bool) {
    self.edit!(now, |own| put(text(bytes), now, &mut own.worker_address, &mut own.next_epoch_worker_address))
}

public(package) fun set_network_key(self: &mut Validator, bytes: vector<u8>, now: bool) {
    self.edit!(now, |own| {
        put(bytes, now, &mut own.network_pubkey_bytes, &mut own.next_epoch_network_pubkey_bytes)
    })
}

public(package) fun set_worker_key(self: &mut Validator, bytes: vector<u8>, now: bool) {
    self.edit!(now, |own| {
        put(bytes, now, &mut own.worker_pubkey_bytes, &mut own.next_epoch_worker_pubkey_bytes)
    })
}

public(package) fun set_protocol_key(self: &mut Validator, key: vector<u8>, proof: vector<u8>, now: bool) {
    self.edit!(now, |own| {
        put(key, now, &mut own.protocol_pubkey_bytes, &mut own.next_epoch_protocol_pubkey_bytes);
        put(proof, now, &mut own.proof_of_possession, &mut own.next_epoch_proof_of_possession);
    })
}

macro fun edit($validator: &mut Validator, $now: bool, $change: |&mut ValidatorMetadata|) {
    let validator = $validator;
    validator.check_timing($now);
    $change(&mut validator.metadata);
    validator.metadata.validate()
}

fun put<T: drop>(value: T, now: bool, current: &mut T, staged: &mut Option<T>) {
    if (now) *current = value else *staged = option::some(value)
}

fun check_timing(self: &Validator, now: bool) { assert!(!now || self.is_preactive(), ENotValidatorCandidate) }

fun check_gas_price(price: u64) { assert!(price <= HIGHEST_GAS_PRICE, EGasPriceHigherThanThreshold) }

fun check_commission(rate: u64) { assert!(rate <= HIGHEST_COMMISSION, ECommissionRateTooHigh) }

fun check_length(bytes: &vector<u8>) {
    assert!(bytes.length() <= LONGEST_TEXT, EValidatorMetadataExceedingLengthLimit)
}

fun text(bytes: vector<u8>): String {
    check_length(&bytes);
    std::ascii::string(bytes).to_string()
}

fun link(bytes: vector<u8>): Url {
    check_length(&bytes);
    url::new_unsafe_from_bytes(bytes)
}
