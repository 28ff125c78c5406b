/// The stake delegated to one validator.
///
/// A stake is a claim on pool tokens, bought at the rate of the epoch in which it became active. Rewards
/// raise the SUI that a token is worth, so a withdrawal sells the tokens and the gain is its reward.
#[allow(unused_const)]
module sui_system::staking_pool;

use sui::{bag::{Self, Bag}, balance::{Self, Balance}, sui::SUI, table::{Self, Table}};

public use fun staked_sui_amount as StakedSui.amount;
public use fun stake_activation_epoch as StakedSui.activation_epoch;
public use fun split_staked_sui as StakedSui.split_to_sender;
public use fun join_staked_sui as StakedSui.join;
public use fun fungible_staked_sui_pool_id as FungibleStakedSui.pool_id;
public use fun fungible_staked_sui_value as FungibleStakedSui.value;
public use fun split_fungible_staked_sui as FungibleStakedSui.split;
public use fun join_fungible_staked_sui as FungibleStakedSui.join;

const EInsufficientPoolTokenBalance: u64 = 0;
const EWrongPool: u64 = 1;
const EWithdrawAmountCannotBeZero: u64 = 2;
const EInsufficientSuiTokenBalance: u64 = 3;
const EInsufficientRewardsPoolBalance: u64 = 4;
const EDestroyNonzeroBalance: u64 = 5;
const ETokenTimeLockIsSome: u64 = 6;
const EWrongDelegation: u64 = 7;
const EPendingDelegationDoesNotExist: u64 = 8;
const ETokenBalancesDoNotMatchExchangeRate: u64 = 9;
const EDelegationToInactivePool: u64 = 10;
const EDeactivationOfInactivePool: u64 = 11;
const EIncompatibleStakedSui: u64 = 12;
const EWithdrawalInSameEpoch: u64 = 13;
const EPoolAlreadyActive: u64 = 14;
const EPoolPreactiveOrInactive: u64 = 15;
const EActivationOfInactivePool: u64 = 16;
const EDelegationOfZeroSui: u64 = 17;
const EStakedSuiBelowThreshold: u64 = 18;
const ECannotMintFungibleStakedSuiYet: u64 = 19;
const EInvariantFailure: u64 = 20;

const ONE_SUI: u64 = 1_000_000_000;

public struct StakingPool has key, store {
    id: UID,
    activation_epoch: Option<u64>,
    deactivation_epoch: Option<u64>,
    sui_balance: u64,
    rewards_pool: Balance<SUI>,
    pool_token_balance: u64,
    exchange_rates: Table<u64, PoolTokenExchangeRate>,
    pending_stake: u64,
    pending_total_sui_withdraw: u64,
    pending_pool_token_withdraw: u64,
    extra_fields: Bag,
}

/// With a zero on either side, a token is worth one MIST.
public struct PoolTokenExchangeRate has copy, drop, store {
    sui_amount: u64,
    pool_token_amount: u64,
}

public struct StakedSui has key, store {
    id: UID,
    pool_id: ID,
    stake_activation_epoch: u64,
    principal: Balance<SUI>,
}

/// Pool tokens held as such, so that stakes of different epochs can be joined.
public struct FungibleStakedSui has key, store {
    id: UID,
    pool_id: ID,
    value: u64,
}

/// The principal behind all of a pool's `FungibleStakedSui`.
public struct FungibleStakedSuiData has key, store {
    id: UID,
    total_supply: u64,
    principal: Balance<SUI>,
}

public struct FungibleStakedSuiDataKey has copy, drop, store {}

/// Names what withdrawals took beyond the pool's balance, until new stake covers it.
public struct UnderflowSuiBalance has copy, drop, store {}

// === StakedSui ===

public fun pool_id(staked_sui: &StakedSui): ID { staked_sui.pool_id }

public fun staked_sui_amount(staked_sui: &StakedSui): u64 { staked_sui.principal.value() }

public fun stake_activation_epoch(staked_sui: &StakedSui): u64 { staked_sui.stake_activation_epoch }

public fun is_equal_staking_metadata(self: &StakedSui, other: &StakedSui): bool {
    self.activation_epoch() == other.activation_epoch() && self.pool_id == other.pool_id
}

/// Both parts must hold at least 1 SUI.
public fun split(self: &mut StakedSui, split_amount: u64, ctx: &mut TxContext): StakedSui {
    assert!(self.amount() >= split_amount, EInsufficientSuiTokenBalance);
    let principal = self.principal.split(split_amount);
    assert!(self.amount().min(split_amount) >= ONE_SUI, EStakedSuiBelowThreshold);
    receipt(self.pool_id, self.stake_activation_epoch, principal, ctx)
}

#[allow(lint(public_entry))]
public entry fun split_staked_sui(stake: &mut StakedSui, split_amount: u64, ctx: &mut TxContext) {
    let part = stake.split(split_amount, ctx);
    transfer::public_transfer(part, ctx.sender())
}

#[allow(lint(public_entry))]
public entry fun join_staked_sui(self: &mut StakedSui, other: StakedSui) {
    assert!(self.is_equal_staking_metadata(&other), EIncompatibleStakedSui);
    self.principal.join(other.into_principal());
}

fun receipt(
    pool_id: ID,
    stake_activation_epoch: u64,
    principal: Balance<SUI>,
    ctx: &mut TxContext,
): StakedSui {
    StakedSui { id: object::new(ctx), pool_id, stake_activation_epoch, principal }
}

fun into_principal(stake: StakedSui): Balance<SUI> {
    let StakedSui { id, principal, .. } = stake;
    id.delete();
    principal
}

// === FungibleStakedSui ===

public fun fungible_staked_sui_pool_id(fungible_staked_sui: &FungibleStakedSui): ID {
    fungible_staked_sui.pool_id
}

public fun fungible_staked_sui_value(fungible_staked_sui: &FungibleStakedSui): u64 {
    fungible_staked_sui.value
}

public fun split_fungible_staked_sui(
    fungible_staked_sui: &mut FungibleStakedSui,
    split_amount: u64,
    ctx: &mut TxContext,
): FungibleStakedSui {
    let FungibleStakedSui { pool_id, value, .. } = fungible_staked_sui;
    assert!(*value >= split_amount, EInsufficientPoolTokenBalance);
    *value = *value - split_amount;
    FungibleStakedSui { id: object::new(ctx), pool_id: *pool_id, value: split_amount }
}

public fun join_fungible_staked_sui(self: &mut FungibleStakedSui, other: FungibleStakedSui) {
    assert!(other.pool_id == self.pool_id, EWrongPool);
    self.value = self.value + other.into_tokens();
}

fun into_tokens(holding: FungibleStakedSui): u64 {
    let FungibleStakedSui { id, value, .. } = holding;
    id.delete();
    value
}

// === Exchange rates ===

public fun sui_amount(exchange_rate: &PoolTokenExchangeRate): u64 { exchange_rate.sui_amount }

public fun pool_token_amount(exchange_rate: &PoolTokenExchangeRate): u64 { exchange_rate.pool_token_amount }

/// The latest rate recorded up to `epoch`. Epochs spent in safe mode record none.
public fun pool_token_exchange_rate_at_epoch(pool: &StakingPool, epoch: u64): PoolTokenExchangeRate {
    if (pool.is_preactive()) return par();
    let first = *pool.activation_epoch.borrow();
    let mut candidate = epoch.min(pool.deactivation_epoch.get_with_default(epoch));
    if (candidate < first) return par();
    // Activation records a rate, so the search ends at `first` at the latest.
    while (!pool.exchange_rates.contains(candidate)) candidate = candidate - 1;
    pool.exchange_rates[candidate]
}

/// `amount * part / whole`, rounded down and without overflow in between.
public(package) fun pro_rata(amount: u64, part: u64, whole: u64): u64 {
    ((amount as u128) * (part as u128) / (whole as u128)) as u64
}

fun par(): PoolTokenExchangeRate { PoolTokenExchangeRate { sui_amount: 0, pool_token_amount: 0 } }

fun is_par(rate: &PoolTokenExchangeRate): bool { rate.sui_amount.min(rate.pool_token_amount) == 0 }

fun tokens_for(rate: &PoolTokenExchangeRate, mist: u64): u64 {
    if (rate.is_par()) mist else pro_rata(mist, rate.pool_token_amount, rate.sui_amount)
}

fun mist_for(rate: &PoolTokenExchangeRate, tokens: u64): u64 {
    if (rate.is_par()) tokens else pro_rata(tokens, rate.sui_amount, rate.pool_token_amount)
}

fun spot_rate(pool: &StakingPool): PoolTokenExchangeRate {
    PoolTokenExchangeRate { sui_amount: pool.sui_balance, pool_token_amount: pool.pool_token_balance }
}

// === The pool ===

public fun sui_balance(pool: &StakingPool): u64 { pool.sui_balance }

public fun pending_stake_amount(staking_pool: &StakingPool): u64 { staking_pool.pending_stake }

public fun pending_stake_withdraw_amount(staking_pool: &StakingPool): u64 {
    staking_pool.pending_total_sui_withdraw
}

public fun is_preactive(pool: &StakingPool): bool { pool.activation_epoch.is_none() }

public fun is_inactive(pool: &StakingPool): bool { pool.deactivation_epoch.is_some() }

public(package) fun exchange_rates(pool: &StakingPool): &Table<u64, PoolTokenExchangeRate> {
    &pool.exchange_rates
}

public(package) fun new(ctx: &mut TxContext): StakingPool {
    StakingPool {
        id: object::new(ctx),
        exchange_rates: table::new(ctx),
        extra_fields: bag::new(ctx),
        activation_epoch: option::none(),
        deactivation_epoch: option::none(),
        rewards_pool: balance::zero(),
        sui_balance: 0,
        pool_token_balance: 0,
        pending_stake: 0,
        pending_total_sui_withdraw: 0,
        pending_pool_token_withdraw: 0,
    }
}

public(package) fun activate(pool: &mut StakingPool, epoch: u64) {
    assert!(pool.is_preactive(), EPoolAlreadyActive);
    assert!(!pool.is_inactive(), EActivationOfInactivePool);
    pool.activation_epoch = option::some(epoch);
    pool.exchange_rates.add(epoch, par());
}

public(package) fun deactivate(pool: &mut StakingPool, epoch: u64) {
    assert!(!pool.is_inactive(), EDeactivationOfInactivePool);
    pool.deactivation_epoch.fill(epoch);
}

/// A candidate's pool sees no epoch changes, so there the stake counts at once.
public(package) fun request_add_stake(
    pool: &mut StakingPool,
    principal: Balance<SUI>,
    active_from: u64,
    ctx: &mut TxContext,
): StakedSui {
    assert!(!pool.is_inactive(), EDelegationToInactivePool);
    assert!(principal.value() != 0, EDelegationOfZeroSui);
    pool.pending_stake = pool.pending_stake + principal.value();
    if (pool.is_preactive()) pool.admit_pending_stake();
    receipt(object::id(pool), active_from, principal, ctx)
}

/// Gives the principal and its reward.
public(package) fun request_withdraw_stake(
    pool: &mut StakingPool,
    stake: StakedSui,
    epoch: u64,
): Balance<SUI> {
    let still_pending = epoch < stake.activation_epoch() && !pool.is_preactive();
    if (still_pending) {
        pool.pending_stake = pool.pending_stake - stake.amount();
        return stake.into_principal()
    };
    assert!(stake.pool_id == object::id(pool), EWrongPool);
    let tokens = pool.tokens_of(&stake);
    let reward = pool.calculate_rewards(&stake, epoch);
    let mut payout = stake.into_principal();
    payout.join(pool.rewards_pool.split(reward));
    pool.queue_withdrawal(payout.value(), tokens);
    if (!pool.is_earning()) pool.apply_withdrawals();
    payout
}

/// What `stake` has earned by `epoch`. Rounding can leave a claim a little below its principal, or above what
/// the pool has left; neither is an error.
public(package) fun calculate_rewards(pool: &StakingPool, stake: &StakedSui, epoch: u64): u64 {
    let worth = pool.pool_token_exchange_rate_at_epoch(epoch).mist_for(pool.tokens_of(stake));
    excess(worth, stake.amount()).min(pool.rewards_pool.value())
}

public(package) fun convert_to_fungible_staked_sui(
    pool: &mut StakingPool,
    stake: StakedSui,
    ctx: &mut TxContext,
): FungibleStakedSui {
    assert!(stake.pool_id == object::id(pool), EWrongPool);
    assert!(stake.activation_epoch() <= ctx.epoch(), ECannotMintFungibleStakedSuiYet);
    assert!(pool.is_earning(), EPoolPreactiveOrInactive);
    let tokens = pool.tokens_of(&stake);
    assert!(tokens != 0, EStakedSuiBelowThreshold);

    if (!pool.extra_fields.contains(FungibleStakedSuiDataKey {})) {
        let empty = FungibleStakedSuiData {
            id: object::new(ctx),
            total_supply: 0,
            principal: balance::zero(),
        };
        pool.extra_fields.add(FungibleStakedSuiDataKey {}, empty);
    };
    let backing = pool.backing_mut();
    backing.total_supply = backing.total_supply + tokens;
    backing.principal.join(stake.into_principal());
    FungibleStakedSui { id: object::new(ctx), pool_id: object::id(pool), value: tokens }
}

/// Pays the holding's share of the common principal, and the same share of what that principal has earned.
public(package) fun redeem_fungible_staked_sui(
    pool: &mut StakingPool,
    holding: FungibleStakedSui,
    epoch: u64,
): Balance<SUI> {
    assert!(holding.pool_id == object::id(pool), EWrongPool);
    let tokens = holding.into_tokens();
    let rate = pool.pool_token_exchange_rate_at_epoch(epoch);

    let backing = pool.backing_mut();
    let supply = backing.total_supply;
    let worth = rate.mist_for(supply);
    let earned = excess(worth, backing.principal.value());
    let from_principal = pro_rata(worth - earned, tokens, supply);
    let from_rewards = pro_rata(earned, tokens, supply);
    assert!(rate.mist_for(tokens) >= from_principal + from_rewards, EInvariantFailure);

    backing.total_supply = supply - tokens;
    let mut payout = backing.principal.split(from_principal);
    payout.join(pool.rewards_pool.split(from_rewards));
    pool.queue_withdrawal(payout.value(), tokens);
    payout
}

/// Takes in the epoch's rewards, then its withdrawals, then its new stake, and records the resulting rate.
public(package) fun close_epoch(pool: &mut StakingPool, rewards: Balance<SUI>, next_epoch: u64) {
    pool.sui_balance = pool.sui_balance + rewards.value();
    pool.rewards_pool.join(rewards);
    pool.apply_withdrawals();
    pool.admit_pending_stake();

    let rate = pool.spot_rate();
    assert!(
        rate.tokens_for(pool.sui_balance) == pool.pool_token_balance,
        ETokenBalancesDoNotMatchExchangeRate,
    );
    pool.exchange_rates.add(next_epoch, rate);
}

fun is_earning(pool: &StakingPool): bool { !pool.is_preactive() && !pool.is_inactive() }

fun tokens_of(pool: &StakingPool, stake: &StakedSui): u64 {
    pool.pool_token_exchange_rate_at_epoch(stake.activation_epoch()).tokens_for(stake.amount())
}

fun backing_mut(pool: &mut StakingPool): &mut FungibleStakedSuiData {
    pool.extra_fields.borrow_mut(FungibleStakedSuiDataKey {})
}

fun queue_withdrawal(pool: &mut StakingPool, mist: u64, tokens: u64) {
    pool.pending_total_sui_withdraw = pool.pending_total_sui_withdraw + mist;
    pool.pending_pool_token_withdraw = pool.pending_pool_token_withdraw + tokens;
}

fun apply_withdrawals(pool: &mut StakingPool) {
    let shortfall = excess(pool.pending_total_sui_withdraw, pool.sui_balance);
    if (shortfall != 0 && !pool.is_inactive()) pool.extra_fields.add(UnderflowSuiBalance {}, shortfall);
    pool.sui_balance = excess(pool.sui_balance, pool.pending_total_sui_withdraw);
    pool.pool_token_balance = excess(pool.pool_token_balance, pool.pending_pool_token_withdraw);
    pool.pending_total_sui_withdraw = 0;
    pool.pending_pool_token_withdraw = 0;
}

/// The token balance is derived again from the whole SUI balance, which keeps rounding from adding up.
fun admit_pending_stake(pool: &mut StakingPool) {
    let rate = pool.spot_rate();
    let mut balance = pool.sui_balance + pool.pending_stake;
    if (pool.extra_fields.contains(UnderflowSuiBalance {})) {
        balance = balance - pool.extra_fields.remove(UnderflowSuiBalance {});
    };
    pool.pending_stake = 0;
    pool.sui_balance = balance;
    pool.pool_token_balance = rate.tokens_for(balance);
}

fun excess(amount: u64, over: u64): u64 { amount - amount.min(over) }

// === Test helpers ===

#[test_only]
public use fun fungible_staked_sui_data_total_supply as FungibleStakedSuiData.total_supply;
#[test_only]
public use fun fungible_staked_sui_data_principal_value as FungibleStakedSuiData.principal_value;

#[test_only]
public(package) fun fungible_staked_sui_data(pool: &StakingPool): &FungibleStakedSuiData {
    pool.extra_fields.borrow(FungibleStakedSuiDataKey {})
}

#[test_only]
public(package) fun fungible_staked_sui_data_total_supply(data: &FungibleStakedSuiData): u64 {
    data.total_supply
}

#[test_only]
public(package) fun fungible_staked_sui_data_principal_value(data: &FungibleStakedSuiData): u64 {
    data.principal.value()
}
