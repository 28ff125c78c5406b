/// The shared object 0x5: staking, and everything that validators ask of the system.
#[allow(lint(public_entry, self_transfer), unused_mut_parameter)]
module sui_system::sui_system;

use sui::{balance::Balance, coin::Coin, dynamic_field, sui::SUI, table::Table, vec_map::{Self, VecMap}};
use sui_system::{
    staking_pool::{FungibleStakedSui, PoolTokenExchangeRate, StakedSui},
    sui_system_state_inner::SuiSystemStateInnerV2,
    validator::{Self, Validator},
    validator_cap::UnverifiedValidatorOperationCap,
    validator_set::{Self, ValidatorSet}
};

const ENotSystemAddress: u64 = 0;
const EWrongInnerVersion: u64 = 1;

// When a validator's setting takes effect.
const NOW: bool = true;
const NEXT_EPOCH: bool = false;

/// The state itself is the dynamic field named `version`.
public struct SuiSystemState has key {
    id: UID,
    version: u64,
}

public struct AccumulatorStorageCostKey() has copy, drop, store;

// === Staking ===

public entry fun request_add_stake(
    wrapper: &mut SuiSystemState,
    stake: Coin<SUI>,
    validator_address: address,
    ctx: &mut TxContext,
) {
    let receipt = wrapper.request_add_stake_non_entry(stake, validator_address, ctx);
    transfer::public_transfer(receipt, ctx.sender())
}

public fun request_add_stake_non_entry(
    wrapper: &mut SuiSystemState,
    stake: Coin<SUI>,
    validator_address: address,
    ctx: &mut TxContext,
): StakedSui {
    wrapper.set_mut().request_add_stake(validator_address, stake.into_balance(), ctx)
}

/// Stakes `stake_amount` of the coins, or all of them, and sends what is left back as a new coin.
public entry fun request_add_stake_mul_coin(
    wrapper: &mut SuiSystemState,
    mut stakes: vector<Coin<SUI>>,
    stake_amount: Option<u64>,
    validator_address: address,
    ctx: &mut TxContext,
) {
    let mut change = stakes.pop_back().into_balance();
    stakes.destroy!(|coin| change.join(coin.into_balance()));
    let amount = stake_amount.destroy_or!(change.value());
    let funds = change.split(amount);
    if (change.value() == 0) change.destroy_zero()
    else transfer::public_transfer(change.into_coin(ctx), ctx.sender());
    let receipt = wrapper.set_mut().request_add_stake(validator_address, funds, ctx);
    transfer::public_transfer(receipt, ctx.sender())
}

public entry fun request_withdraw_stake(
    wrapper: &mut SuiSystemState,
    staked_sui: StakedSui,
    ctx: &mut TxContext,
) {
    let payout = wrapper.request_withdraw_stake_non_entry(staked_sui, ctx).into_coin(ctx);
    transfer::public_transfer(payout, ctx.sender())
}

public fun request_withdraw_stake_non_entry(
    wrapper: &mut SuiSystemState,
    staked_sui: StakedSui,
    ctx: &mut TxContext,
): Balance<SUI> {
    wrapper.set_mut().open_pool_mut(staked_sui.pool_id()).request_withdraw_stake(staked_sui, ctx)
}

public fun convert_to_fungible_staked_sui(
    wrapper: &mut SuiSystemState,
    staked_sui: StakedSui,
    ctx: &mut TxContext,
): FungibleStakedSui {
    wrapper.set_mut().open_pool_mut(staked_sui.pool_id()).convert_to_fungible_staked_sui(staked_sui, ctx)
}

public fun redeem_fungible_staked_sui(
    wrapper: &mut SuiSystemState,
    fungible_staked_sui: FungibleStakedSui,
    ctx: &TxContext,
): Balance<SUI> {
    let validator = wrapper.set_mut().open_pool_mut(fungible_staked_sui.pool_id());
    validator.redeem_fungible_staked_sui(fungible_staked_sui, ctx)
}

// === Reading ===

public fun active_validator_addresses(wrapper: &mut SuiSystemState): vector<address> {
    wrapper.set_mut().active_addresses()
}

public fun active_validator_addresses_ref(wrapper: &SuiSystemState): vector<address> {
    wrapper.state().validators().active_addresses()
}

public fun active_validator_stake_amount(wrapper: &SuiSystemState, validator_addr: address): u64 {
    wrapper.state().validators().validator_total_stake_amount(validator_addr)
}

/// From the last validator to the first, as on Sui.
public fun active_validator_voting_powers(wrapper: &SuiSystemState): VecMap<address, u64> {
    let set = wrapper.state().validators();
    let mut addresses = set.active_addresses();
    addresses.reverse();
    vec_map::from_keys_values(addresses, addresses.map!(|addr| set.validator_voting_power(addr)))
}

public fun validator_address_by_pool_id(wrapper: &mut SuiSystemState, pool_id: &ID): address {
    wrapper.set_mut().validator_address_by_pool_id(pool_id)
}

public fun pool_exchange_rates(
    wrapper: &mut SuiSystemState,
    pool_id: &ID,
): &Table<u64, PoolTokenExchangeRate> {
    wrapper.set_mut().validator_by_pool_id(*pool_id).pool().exchange_rates()
}

/// For clients, which reach it through dev-inspect.
public(package) fun calculate_rewards(
    self: &mut SuiSystemState,
    staked_sui: &StakedSui,
    ctx: &TxContext,
): u64 {
    self
        .set_mut()
        .validator_by_pool_id(staked_sui.pool_id())
        .pool()
        .calculate_rewards(staked_sui, ctx.epoch())
}

// === Joining and leaving ===

public entry fun request_add_validator_candidate(
    wrapper: &mut SuiSystemState,
    pubkey_bytes: vector<u8>,
    network_pubkey_bytes: vector<u8>,
    worker_pubkey_bytes: vector<u8>,
    proof_of_possession: vector<u8>,
    name: vector<u8>,
    description: vector<u8>,
    image_url: vector<u8>,
    project_url: vector<u8>,
    net_address: vector<u8>,
    p2p_address: vector<u8>,
    primary_address: vector<u8>,
    worker_address: vector<u8>,
    gas_price: u64,
    commission_rate: u64,
    ctx: &mut TxContext,
) {
    let candidate = validator::new(
        ctx.sender(),
        vector[pubkey_bytes, network_pubkey_bytes, worker_pubkey_bytes, proof_of_possession],
        vector[name, description, image_url, project_url],
        vector[net_address, p2p_address, primary_address, worker_address],
        gas_price,
        commission_rate,
        ctx,
    );
    candidate.metadata().validate();
    wrapper.set_mut().request_add_validator_candidate(candidate, ctx)
}

public entry fun request_remove_validator_candidate(wrapper: &mut SuiSystemState, ctx: &mut TxContext) {
    wrapper.set_mut().request_remove_validator_candidate(ctx)
}

public entry fun request_add_validator(wrapper: &mut SuiSystemState, ctx: &mut TxContext) {
    wrapper.set_mut().request_add_validator(ctx)
}

public entry fun request_remove_validator(wrapper: &mut SuiSystemState, ctx: &mut TxContext) {
    wrapper.state_mut().request_remove_validator(ctx)
}

// === Prices, caps and reports ===

public entry fun request_set_gas_price(
    wrapper: &mut SuiSystemState,
    cap: &UnverifiedValidatorOperationCap,
    new_gas_price: u64,
) {
    wrapper.set_mut().member_by_cap_mut(cap).set_gas_price(new_gas_price, NEXT_EPOCH)
}

public entry fun set_candidate_validator_gas_price(
    wrapper: &mut SuiSystemState,
    cap: &UnverifiedValidatorOperationCap,
    new_gas_price: u64,
) {
    let candidate = wrapper.set_mut().any_validator_mut(cap.claimed_validator());
    validator_set::verify_cap(candidate, cap);
    candidate.set_gas_price(new_gas_price, NOW)
}

public entry fun request_set_commission_rate(
    wrapper: &mut SuiSystemState,
    new_commission_rate: u64,
    ctx: &mut TxContext,
) {
    wrapper.set_mut().active_validator_mut(ctx.sender()).set_commission_rate(new_commission_rate, NEXT_EPOCH)
}

public entry fun set_candidate_validator_commission_rate(
    wrapper: &mut SuiSystemState,
    new_commission_rate: u64,
    ctx: &mut TxContext,
) {
    wrapper.sender_mut(ctx).set_commission_rate(new_commission_rate, NOW)
}

public entry fun rotate_operation_cap(self: &mut SuiSystemState, ctx: &mut TxContext) {
    self.sender_mut(ctx).rotate_operation_cap(ctx)
}

public entry fun report_validator(
    wrapper: &mut SuiSystemState,
    cap: &UnverifiedValidatorOperationCap,
    reportee_addr: address,
) {
    wrapper.state_mut().report_validator(cap, reportee_addr)
}

public entry fun undo_report_validator(
    wrapper: &mut SuiSystemState,
    cap: &UnverifiedValidatorOperationCap,
    reportee_addr: address,
) {
    wrapper.state_mut().undo_report_validator(cap, reportee_addr)
}

// === Metadata that changes at once ===

public entry fun update_validator_name(self: &mut SuiSystemState, name: vector<u8>, ctx: &TxContext) {
    self.sender_mut(ctx).set_name(name)
}

public entry fun update_validator_description(
    self: &mut SuiSystemState,
    description: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_description(description)
}

public entry fun update_validator_image_url(
    self: &mut SuiSystemState,
    image_url: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_image_url(image_url)
}

public entry fun update_validator_project_url(
    self: &mut SuiSystemState,
    project_url: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_project_url(project_url)
}

public entry fun update_candidate_validator_network_address(
    self: &mut SuiSystemState,
    network_address: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_network_address(network_address, NOW)
}

public entry fun update_candidate_validator_p2p_address(
    self: &mut SuiSystemState,
    p2p_address: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_p2p_address(p2p_address, NOW)
}

public entry fun update_candidate_validator_primary_address(
    self: &mut SuiSystemState,
    primary_address: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_primary_address(primary_address, NOW)
}

public entry fun update_candidate_validator_worker_address(
    self: &mut SuiSystemState,
    worker_address: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_worker_address(worker_address, NOW)
}

public entry fun update_candidate_validator_protocol_pubkey(
    self: &mut SuiSystemState,
    protocol_pubkey: vector<u8>,
    proof_of_possession: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_protocol_key(protocol_pubkey, proof_of_possession, NOW)
}

public entry fun update_candidate_validator_network_pubkey(
    self: &mut SuiSystemState,
    network_pubkey: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_network_key(network_pubkey, NOW)
}

public entry fun update_candidate_validator_worker_pubkey(
    self: &mut SuiSystemState,
    worker_pubkey: vector<u8>,
    ctx: &TxContext,
) {
    self.sender_mut(ctx).set_worker_key(worker_pubkey, NOW)
}

// === Metadata that changes with the epoch ===

public entry fun update_validator_next_epoch_network_address(
    self: &mut SuiSystemState,
    network_address: vector<u8>,
    ctx: &TxContext,
) {
    let set = self.set_mut();
    set.member_mut(ctx.sender()).set_network_address(network_address, NEXT_EPOCH);
    set.assert_unique(ctx.sender())
}

public entry fun update_validator_next_epoch_p2p_address(
    self: &mut SuiSystemState,
    p2p_address: vector<u8>,
    ctx: &TxContext,
) {
    let set = self.set_mut();
    set.member_mut(ctx.sender()).set_p2p_address(p2p_address, NEXT_EPOCH);
    set.assert_unique(ctx.sender())
}

public entry fun update_validator_next_epoch_primary_address(
    self: &mut SuiSystemState,
    primary_address: vector<u8>,
    ctx: &TxContext,
) {
    self.set_mut().member_mut(ctx.sender()).set_primary_address(primary_address, NEXT_EPOCH)
}

public entry fun update_validator_next_epoch_worker_address(
    self: &mut SuiSystemState,
    worker_address: vector<u8>,
    ctx: &TxContext,
) {
    self.set_mut().member_mut(ctx.sender()).set_worker_address(worker_address, NEXT_EPOCH)
}

public entry fun update_validator_next_epoch_protocol_pubkey(
    self: &mut SuiSystemState,
    protocol_pubkey: vector<u8>,
    proof_of_possession: vector<u8>,
    ctx: &TxContext,
) {
    let set = self.set_mut();
    set.member_mut(ctx.sender()).set_protocol_key(protocol_pubkey, proof_of_possession, NEXT_EPOCH);
    set.assert_unique(ctx.sender())
}

public entry fun update_validator_next_epoch_network_pubkey(
    self: &mut SuiSystemState,
    network_pubkey: vector<u8>,
    ctx: &TxContext,
) {
    let set = self.set_mut();
    set.member_mut(ctx.sender()).set_network_key(network_pubkey, NEXT_EPOCH);
    set.assert_unique(ctx.sender())
}

public entry fun update_validator_next_epoch_worker_pubkey(
    self: &mut SuiSystemState,
    worker_pubkey: vector<u8>,
    ctx: &TxContext,
) {
    let set = self.set_mut();
    set.member_mut(ctx.sender()).set_worker_key(worker_pubkey, NEXT_EPOCH);
    set.assert_unique(ctx.sender())
}

// === The system's own calls ===

/// The compiler lets a function of this name, and no other here, make an object from an existing ID.
public(package) fun create(mut id: UID, state: SuiSystemStateInnerV2) {
    let version = state.layout();
    dynamic_field::add(&mut id, version, state);
    transfer::share_object(SuiSystemState { id, version })
}

#[allow(unused_function)]
fun advance_epoch(
    storage_fees: Balance<SUI>,
    computation_fees: Balance<SUI>,
    wrapper: &mut SuiSystemState,
    epoch: u64,
    protocol_version: u64,
    rebated: u64,
    kept: u64,
    reinvest_rate: u64,
    slashing_rate: u64,
    start_ms: u64,
    ctx: &mut TxContext,
): Balance<SUI> {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    wrapper
        .state_mut()
        .advance_epoch(
            epoch,
            protocol_version,
            start_ms,
            storage_fees,
            computation_fees,
            rebated,
            kept,
            reinvest_rate,
            slashing_rate,
            ctx,
        )
}

fun state(self: &SuiSystemState): &SuiSystemStateInnerV2 {
    let state: &SuiSystemStateInnerV2 = dynamic_field::borrow(&self.id, self.version);
    assert!(state.layout() == self.version, EWrongInnerVersion);
    state
}

fun state_mut(self: &mut SuiSystemState): &mut SuiSystemStateInnerV2 {
    dynamic_field::borrow_mut(&mut self.id, self.version)
}

fun set_mut(self: &mut SuiSystemState): &mut ValidatorSet { self.state_mut().validators_mut() }

fun sender_mut(self: &mut SuiSystemState, ctx: &TxContext): &mut Validator {
    self.set_mut().any_validator_mut(ctx.sender())
}

// === Test helpers ===

#[test_only]
public fun inner_mut_for_testing(wrapper: &mut SuiSystemState): &mut SuiSystemStateInnerV2 {
    wrapper.state_mut()
}

#[test_only]
public fun validators(wrapper: &mut SuiSystemState): &ValidatorSet {
    wrapper.set_mut()
}

#[test_only]
public fun validators_mut(wrapper: &mut SuiSystemState): &mut ValidatorSet {
    wrapper.set_mut()
}

#[test_only]
public fun epoch(wrapper: &mut SuiSystemState): u64 {
    *wrapper.state_mut().epoch_mut()
}

#[test_only]
public fun set_epoch_for_testing(wrapper: &mut SuiSystemState, epoch_num: u64) {
    *wrapper.state_mut().epoch_mut() = epoch_num
}

#[test_only]
public fun epoch_start_timestamp_ms(wrapper: &mut SuiSystemState): u64 {
    wrapper.state().epoch_start_ms()
}

#[test_only]
public fun validator_voting_powers_for_testing(wrapper: &mut SuiSystemState): VecMap<address, u64> {
    wrapper.active_validator_voting_powers()
}

#[test_only]
public fun validator_stake_amount(wrapper: &mut SuiSystemState, validator_addr: address): u64 {
    wrapper.active_validator_stake_amount(validator_addr)
}

#[test_only]
public fun validator_staking_pool_id(wrapper: &mut SuiSystemState, validator_addr: address): ID {
    wrapper.validators().validator_staking_pool_id(validator_addr)
}

#[test_only]
public fun validator_staking_pool_mappings(wrapper: &mut SuiSystemState): &Table<ID, address> {
    wrapper.validators().staking_pool_mappings()
}

#[test_only]
public fun get_reporters_of(wrapper: &mut SuiSystemState, addr: address): sui::vec_set::VecSet<address> {
    wrapper.state().reporters_of(addr)
}

#[test_only]
public fun active_validator_by_address(self: &mut SuiSystemState, validator_address: address): &Validator {
    self.validators().get_active_validator_ref(validator_address)
}

#[test_only]
public fun pending_validator_by_address(self: &mut SuiSystemState, validator_address: address): &Validator {
    self.validators().get_pending_validator_ref(validator_address)
}

#[test_only]
public fun candidate_validator_by_address(self: &mut SuiSystemState, validator_address: address): &Validator {
    self.validators().get_candidate_validator_ref(validator_address)
}

#[test_only]
public fun get_storage_fund_total_balance(wrapper: &mut SuiSystemState): u64 {
    wrapper.state().storage_fund().total_balance()
}

#[test_only]
public fun get_storage_fund_object_rebates(wrapper: &mut SuiSystemState): u64 {
    wrapper.state().storage_fund().total_object_storage_rebates()
}

#[test_only]
public fun get_stake_subsidy_distribution_counter(wrapper: &mut SuiSystemState): u64 {
    *wrapper.state_mut().subsidy_mut().payments_mut()
}

#[test_only]
public fun set_stake_subsidy_distribution_counter(wrapper: &mut SuiSystemState, counter: u64) {
    *wrapper.state_mut().subsidy_mut().payments_mut() = counter
}

#[test_only]
public fun request_add_validator_for_testing(wrapper: &mut SuiSystemState, ctx: &TxContext) {
    wrapper.set_mut().request_add_validator(ctx)
}

#[test_only]
/// Accepts any keys and addresses.
public entry fun request_add_validator_candidate_for_testing(
    wrapper: &mut SuiSystemState,
    pubkey_bytes: vector<u8>,
    network_pubkey_bytes: vector<u8>,
    worker_pubkey_bytes: vector<u8>,
    proof_of_possession: vector<u8>,
    name: vector<u8>,
    description: vector<u8>,
    image_url: vector<u8>,
    project_url: vector<u8>,
    net_address: vector<u8>,
    p2p_address: vector<u8>,
    primary_address: vector<u8>,
    worker_address: vector<u8>,
    gas_price: u64,
    commission_rate: u64,
    ctx: &mut TxContext,
) {
    let candidate = validator::new(
        ctx.sender(),
        vector[pubkey_bytes, network_pubkey_bytes, worker_pubkey_bytes, proof_of_possession],
        vector[name, description, image_url, project_url],
        vector[net_address, p2p_address, primary_address, worker_address],
        gas_price,
        commission_rate,
        ctx,
    );
    wrapper.set_mut().request_add_validator_candidate(candidate, ctx)
}

#[test_only]
/// Ends the epoch with freshly minted fees.
public(package) fun end_epoch_for_testing(
    wrapper: &mut SuiSystemState,
    storage_fees: u64,
    computation_fees: u64,
    rebated: u64,
    kept: u64,
    reinvest_rate: u64,
    slashing_rate: u64,
    start_ms: u64,
    ctx: &mut TxContext,
): Balance<SUI> {
    advance_epoch(
        sui::balance::create_for_testing(storage_fees),
        sui::balance::create_for_testing(computation_fees),
        wrapper,
        ctx.epoch() + 1,
        1,
        rebated,
        kept,
        reinvest_rate,
        slashing_rate,
        start_ms,
        ctx,
    )
}
