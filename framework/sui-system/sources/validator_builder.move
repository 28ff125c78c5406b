/// Builds a `Validator` for a unit test. What a test leaves unset gets a stand-in.
#[test_only]
module sui_system::validator_builder;

use sui::vec_map::{Self, VecMap};
use sui_system::validator::{Self, Validator};

const MIST_PER_SUI: u64 = 1_000_000_000;

// The proof signs this key and this address, so the three are only valid together. Tests written for Sui
// may compare with these values.
const SUI_ADDRESS: address = @0xaf76afe6f866d8426d2be85d6ef0b11f871a251d043b2f11e15563bf418f5a5a;
const PROTOCOL_KEY: vector<u8> =
    x"99f25ef61f8032b914636460982c5cc6f134ef1ddae76657f2cbfec1ebfc8d097374080df6fcf0dcb8bc4b0d8e0af5d80ebbff2b4c599f54f42d6312dfc314276078c1cc347ebbbec5198be258513f386b930d02c2749a803e2330955ebd1a10";
const PROOF: vector<u8> =
    x"b01cc86f421beca7ab4cfca87c0799c4d038c199dd399fbec1924d4d4367866dba9e84d514710b91feb65316e4ceef43";
const NETWORK_KEY: vector<u8> = x"ab0227038b69a6ab999766c597ba8c74725ad5e114a73c45cb0cb4c609d97526";
const WORKER_KEY: vector<u8> = x"ab0327038b69a6ab999766c597ba8c74725ad5e114a73c45cb0cb4c609d97526";
const TCP: vector<u8> = b"/ip4/127.0.0.1/tcp/80";
const UDP: vector<u8> = b"/ip4/127.0.0.1/udp/80";

// Where each group of byte strings starts, in the order that `validator::new` takes them.
const KEYS: u64 = 0;
const PROFILE: u64 = 4;
const ENDPOINTS: u64 = 8;

public struct ValidatorBuilder has drop {
    account: Option<address>,
    /// The byte strings that were set, by position.
    chosen: VecMap<u64, vector<u8>>,
    gas_price: u64,
    commission_rate: u64,
    stake_in_sui: Option<u64>,
    is_founder: bool,
}

/// Builds a validator at a fresh address, whose keys and endpoints would not pass validation.
public fun new(): ValidatorBuilder {
    ValidatorBuilder {
        account: option::none(),
        chosen: vec_map::empty(),
        gas_price: 1,
        commission_rate: 0,
        stake_in_sui: option::none(),
        is_founder: false,
    }
}

/// Starts from metadata that is valid.
public fun preset(): ValidatorBuilder {
    let valid = vector[
        vector[PROTOCOL_KEY, NETWORK_KEY, WORKER_KEY, PROOF],
        vector[b"name", b"description", b"image_url", b"project_url"],
        vector[TCP, UDP, UDP, UDP],
    ];
    valid.flatten().fold!(new().sui_address(SUI_ADDRESS), |builder, bytes| {
        let position = builder.chosen.length();
        builder.with(position, bytes)
    })
}

/// The initial stake goes to the validator's own address.
public fun build(builder: ValidatorBuilder, ctx: &mut TxContext): Validator {
    let account = builder.account.destroy_or!(ctx.fresh_object_address());
    let keys = vector[
        b"protocol_pubkey_bytes",
        b"network_pubkey_bytes",
        b"worker_pubkey_bytes",
        b"proof_of_possession",
    ];
    let profile = vector[
        b"default_name",
        b"default_description",
        b"default_image_url",
        b"default_project_url",
    ];
    let endpoints = vector[b"default_net_address", b"p2p_address", b"primary_address", b"worker_address"];
    let mut built = validator::new(
        account,
        builder.group(KEYS, keys),
        builder.group(PROFILE, profile),
        builder.group(ENDPOINTS, endpoints),
        builder.gas_price,
        builder.commission_rate,
        ctx,
    );
    builder.stake_in_sui.do!(|amount| {
        built.add_genesis_stake(sui::balance::create_for_testing(amount * MIST_PER_SUI), account, ctx)
    });
    if (builder.is_founder) built.activate(0);
    built
}

public fun sui_address(mut builder: ValidatorBuilder, sui_address: address): ValidatorBuilder {
    builder.account = option::some(sui_address);
    builder
}

public fun protocol_pubkey_bytes(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(KEYS, bytes)
}

public fun network_pubkey_bytes(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(KEYS + 1, bytes)
}

public fun worker_pubkey_bytes(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(KEYS + 2, bytes)
}

public fun proof_of_possession(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(KEYS + 3, bytes)
}

public fun name(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(PROFILE, bytes)
}

public fun description(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(PROFILE + 1, bytes)
}

public fun image_url(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(PROFILE + 2, bytes)
}

public fun project_url(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(PROFILE + 3, bytes)
}

public fun net_address(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(ENDPOINTS, bytes)
}

public fun p2p_address(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(ENDPOINTS + 1, bytes)
}

public fun primary_address(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(ENDPOINTS + 2, bytes)
}

public fun worker_address(builder: ValidatorBuilder, bytes: vector<u8>): ValidatorBuilder {
    builder.with(ENDPOINTS + 3, bytes)
}

public fun gas_price(mut builder: ValidatorBuilder, price: u64): ValidatorBuilder {
    builder.gas_price = price;
    builder
}

public fun commission_rate(mut builder: ValidatorBuilder, rate: u64): ValidatorBuilder {
    builder.commission_rate = rate;
    builder
}

public fun initial_stake(mut builder: ValidatorBuilder, sui: u64): ValidatorBuilder {
    builder.stake_in_sui = option::some(sui);
    builder
}

/// An earlier `initial_stake` wins.
public fun try_initial_stake(builder: ValidatorBuilder, sui: u64): ValidatorBuilder {
    if (builder.stake_in_sui.is_some()) builder else builder.initial_stake(sui)
}

public fun is_active_at_genesis(mut builder: ValidatorBuilder, is_active: bool): ValidatorBuilder {
    builder.is_founder = is_active;
    builder
}

public fun valid_sui_address(): address { SUI_ADDRESS }

public fun valid_pubkey(): vector<u8> { PROTOCOL_KEY }

public fun valid_protocol_pubkey(): vector<u8> { PROTOCOL_KEY }

public fun valid_net_pubkey(): vector<u8> { NETWORK_KEY }

public fun valid_worker_pubkey(): vector<u8> { WORKER_KEY }

public fun valid_proof_of_possession(): vector<u8> { PROOF }

public fun valid_net_addr(): vector<u8> { TCP }

public fun valid_p2p_addr(): vector<u8> { UDP }

public fun valid_consensus_addr(): vector<u8> { UDP }

public fun valid_worker_addr(): vector<u8> { UDP }

fun with(mut builder: ValidatorBuilder, position: u64, bytes: vector<u8>): ValidatorBuilder {
    if (builder.chosen.contains(&position)) { builder.chosen.remove(&position); };
    builder.chosen.insert(position, bytes);
    builder
}

fun group(builder: &ValidatorBuilder, start: u64, stand_ins: vector<vector<u8>>): vector<vector<u8>> {
    vector::tabulate!(
        stand_ins.length(),
        |at| builder.chosen.try_get(&(start + at)).destroy_or!(stand_ins[at]),
    )
}
