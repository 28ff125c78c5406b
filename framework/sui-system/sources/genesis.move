/// Hands out the whole supply of SUI and creates the system state. The node calls it once.
module sui_system::genesis;

use sui::{balance::{Self, Balance}, sui::SUI};
use sui_system::{
    stake_subsidy,
    sui_system,
    sui_system_state_inner,
    validator::{Self, Validator},
    validator_set
};

const ENotCalledAtGenesis: u64 = 0;
const EDuplicateValidator: u64 = 1;

public struct GenesisValidatorMetadata has copy, drop {
    name: vector<u8>,
    description: vector<u8>,
    image_url: vector<u8>,
    project_url: vector<u8>,
    sui_address: address,
    gas_price: u64,
    commission_rate: u64,
    protocol_public_key: vector<u8>,
    proof_of_possession: vector<u8>,
    network_public_key: vector<u8>,
    worker_public_key: vector<u8>,
    network_address: vector<u8>,
    p2p_address: vector<u8>,
    primary_address: vector<u8>,
    worker_address: vector<u8>,
}

public struct GenesisChainParameters has copy, drop {
    protocol_version: u64,
    chain_start_timestamp_ms: u64,
    epoch_duration_ms: u64,
    stake_subsidy_start_epoch: u64,
    stake_subsidy_initial_distribution_amount: u64,
    stake_subsidy_period_length: u64,
    stake_subsidy_decrease_rate: u16,
    max_validator_count: u64,
    min_validator_joining_stake: u64,
    validator_low_stake_threshold: u64,
    validator_very_low_stake_threshold: u64,
    validator_low_stake_grace_period: u64,
}

public struct TokenDistributionSchedule {
    stake_subsidy_fund_mist: u64,
    allocations: vector<TokenAllocation>,
}

public struct TokenAllocation {
    recipient_address: address,
    amount_mist: u64,
    staked_with_validator: Option<address>,
}

/// The schedule must account for all of `supply`. The validators' keys come from the node itself and are not
/// validated, which keeps pairing cryptography out of its start.
#[allow(unused_function)]
fun create(
    id: UID,
    mut supply: Balance<SUI>,
    chain: GenesisChainParameters,
    roster: vector<GenesisValidatorMetadata>,
    schedule: TokenDistributionSchedule,
    ctx: &mut TxContext,
) {
    assert!(ctx.epoch() == 0, ENotCalledAtGenesis);
    let mut founders = vector<Validator>[];
    roster.do!(|entry| {
        let founder = entry.into_validator(ctx);
        assert!(founders.all!(|earlier| !earlier.is_duplicate(&founder)), EDuplicateValidator);
        founders.push_back(founder)
    });

    let TokenDistributionSchedule { stake_subsidy_fund_mist, allocations } = schedule;
    allocations.destroy!(|allocation| allocation.deliver(&mut supply, &mut founders, ctx));
    founders.do_mut!(|founder| founder.activate(0));

    let parameters = sui_system_state_inner::parameters(
        chain.epoch_duration_ms,
        chain.stake_subsidy_start_epoch,
        chain.max_validator_count,
        chain.min_validator_joining_stake,
        chain.validator_low_stake_threshold,
        chain.validator_very_low_stake_threshold,
        chain.validator_low_stake_grace_period,
        ctx,
    );
    let subsidy = stake_subsidy::create(
        supply.split(stake_subsidy_fund_mist),
        chain.stake_subsidy_initial_distribution_amount,
        chain.stake_subsidy_period_length,
        chain.stake_subsidy_decrease_rate,
        ctx,
    );
    supply.destroy_zero();
    let state = sui_system_state_inner::new(
        founders,
        balance::zero(),
        subsidy,
        parameters,
        chain.protocol_version,
        chain.chain_start_timestamp_ms,
        ctx,
    );
    sui_system::create(id, state)
}

fun into_validator(entry: GenesisValidatorMetadata, ctx: &mut TxContext): Validator {
    validator::new(
        entry.sui_address,
        vector[
            entry.protocol_public_key,
            entry.network_public_key,
            entry.worker_public_key,
            entry.proof_of_possession,
        ],
        vector[entry.name, entry.description, entry.image_url, entry.project_url],
        vector[entry.network_address, entry.p2p_address, entry.primary_address, entry.worker_address],
        entry.gas_price,
        entry.commission_rate,
        ctx,
    )
}

fun deliver(
    allocation: TokenAllocation,
    supply: &mut Balance<SUI>,
    founders: &mut vector<Validator>,
    ctx: &mut TxContext,
) {
    let TokenAllocation { recipient_address: recipient, amount_mist, staked_with_validator } = allocation;
    let funds = supply.split(amount_mist);
    if (staked_with_validator.is_none()) return transfer::public_transfer(funds.into_coin(ctx), recipient);
    let position = validator_set::position_of(founders, staked_with_validator.destroy_some());
    founders[position].add_genesis_stake(funds, recipient, ctx)
}
