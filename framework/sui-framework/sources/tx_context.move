/// What a function can know about the transaction that it runs in.
module sui::tx_context;

public use fun sui::scratch::add as TxContext.scratch_add;
public use fun sui::scratch::exists as TxContext.scratch_exists;
public use fun sui::scratch::exists_with_type as TxContext.scratch_exists_with_type;
public use fun sui::scratch::read as TxContext.scratch_read;
public use fun sui::scratch::read_opt as TxContext.scratch_read_opt;
public use fun sui::scratch::remove as TxContext.scratch_remove;
public use fun sui::scratch::remove_opt as TxContext.scratch_remove_opt;
public use fun sui::scratch::replace as TxContext.scratch_replace;
public use fun sui::scratch::get_do as TxContext.scratch_get_do;
public use fun sui::scratch::get_mut_do as TxContext.scratch_get_mut_do;
public use fun sui::scratch::get_fold as TxContext.scratch_get_fold;
public use fun sui::scratch::get_mut_fold as TxContext.scratch_get_mut_fold;
public use fun sui::scratch::internal_add as TxContext.scratch_internal_add;
public use fun sui::scratch::internal_exists as TxContext.scratch_internal_exists;
public use fun sui::scratch::internal_exists_with_type as TxContext.scratch_internal_exists_with_type;
public use fun sui::scratch::internal_read as TxContext.scratch_internal_read;
public use fun sui::scratch::internal_read_opt as TxContext.scratch_internal_read_opt;
public use fun sui::scratch::internal_remove as TxContext.scratch_internal_remove;
public use fun sui::scratch::internal_remove_opt as TxContext.scratch_internal_remove_opt;
public use fun sui::scratch::internal_replace as TxContext.scratch_internal_replace;
public use fun sui::scratch::internal_get_do as TxContext.scratch_internal_get_do;
public use fun sui::scratch::internal_get_mut_do as TxContext.scratch_internal_get_mut_do;
public use fun sui::scratch::internal_get_fold as TxContext.scratch_internal_get_fold;
public use fun sui::scratch::internal_get_mut_fold as TxContext.scratch_internal_get_mut_fold;

#[test_only]
const EBadTxHashLength: u64 = 0;

#[test_only]
const DIGEST_LENGTH: u64 = 32;

/// The runtime holds the live values and natives read them. Only `tx_hash` is read from here; the
/// other fields remain because the layout is public.
#[allow(unused_field)]
public struct TxContext has drop {
    sender: address,
    tx_hash: vector<u8>,
    epoch: u64,
    epoch_timestamp_ms: u64,
    ids_created: u64,
}

public fun sender(_self: &TxContext): address { native_sender() }

/// Who pays for gas, if that is not the sender.
public fun sponsor(_self: &TxContext): Option<address> { current_sponsor() }

/// The sender can choose it, so it is no source of randomness.
public fun digest(self: &TxContext): &vector<u8> { &self.tx_hash }

public fun epoch(_self: &TxContext): u64 { native_epoch() }

/// When the epoch began, in Unix milliseconds.
public fun epoch_timestamp_ms(_self: &TxContext): u64 { native_epoch_timestamp_ms() }

public fun gas_price(_self: &TxContext): u64 { native_gas_price() }

public fun reference_gas_price(_self: &TxContext): u64 { native_rgp() }

/// An address that no account or other object has.
public fun fresh_object_address(_ctx: &mut TxContext): address { fresh_id() }

fun current_sponsor(): Option<address> {
    let mut sponsors = native_sponsor();
    if (sponsors.is_empty()) option::none() else option::some(sponsors.pop_back())
}

native fun native_sender(): address;
native fun native_sponsor(): vector<address>;
native fun native_epoch(): u64;
native fun native_epoch_timestamp_ms(): u64;
native fun native_gas_price(): u64;
native fun native_rgp(): u64;
native fun fresh_id(): address;
#[allow(unused_function)]
native fun native_gas_budget(): u64;
#[allow(unused_function)]
native fun native_ids_created(): u64;
#[allow(unused_function)]
native fun derive_id(tx_hash: vector<u8>, ids_created: u64): address;

// A test has one live context. Making a new `TxContext` changes what all earlier ones report.

#[test_only]
public fun create(
    sender: address,
    tx_hash: vector<u8>,
    epoch: u64,
    epoch_timestamp_ms: u64,
    ids_created: u64,
    rgp: u64,
    gas_price: u64,
    gas_budget: u64,
    sponsor: Option<address>,
): TxContext {
    assert!(tx_hash.length() == DIGEST_LENGTH, EBadTxHashLength);
    let sponsors = sponsor.to_vec();
    replace(sender, tx_hash, epoch, epoch_timestamp_ms, ids_created, rgp, gas_price, gas_budget, sponsors);
    TxContext { tx_hash, sender: @0x0, epoch: 0, epoch_timestamp_ms: 0, ids_created: 0 }
}

/// Keeps the live context's gas settings and sponsor.
#[test_only]
public fun new(
    sender: address,
    tx_hash: vector<u8>,
    epoch: u64,
    epoch_timestamp_ms: u64,
    ids_created: u64,
): TxContext {
    let (rgp, price, budget) = (native_rgp(), native_gas_price(), native_gas_budget());
    create(sender, tx_hash, epoch, epoch_timestamp_ms, ids_created, rgp, price, budget, current_sponsor())
}

/// Different hints give different digests, and so different object IDs.
#[test_only]
public fun new_from_hint(
    addr: address,
    hint: u64,
    epoch: u64,
    epoch_timestamp_ms: u64,
    ids_created: u64,
): TxContext {
    let digest = dummy_tx_hash_with_hint(hint);
    new(addr, digest, epoch, epoch_timestamp_ms, ids_created)
}

/// Sent by `0x0` in epoch 0. The digest, SHA3-256 of "abc", is Sui's, so tests see the same IDs.
#[test_only]
public fun dummy(): TxContext { new(@0x0, std::hash::sha3_256(b"abc"), 0, 0, 0) }

/// The hint as 32 little-endian bytes.
#[test_only]
public fun dummy_tx_hash_with_hint(hint: u64): vector<u8> { std::bcs::to_bytes(&(hint as u256)) }

#[test_only]
public fun gas_budget(_self: &TxContext): u64 { native_gas_budget() }

#[test_only]
public fun ids_created(_self: &TxContext): u64 { native_ids_created() }

#[test_only]
public fun get_ids_created(self: &TxContext): u64 { self.ids_created() }

#[test_only]
public fun last_created_object_id(_self: &TxContext): address { last_created_id() }

#[test_only]
public fun increment_epoch_number(self: &mut TxContext) { self.advance(1, 0) }

#[test_only]
public fun increment_epoch_timestamp(self: &mut TxContext, delta_ms: u64) {
    self.advance(0, delta_ms)
}

#[test_only]
fun advance(self: &mut TxContext, epochs: u64, ms: u64) {
    let (epoch, start_ms) = (self.epoch() + epochs, self.epoch_timestamp_ms() + ms);
    *self = new(self.sender(), self.tx_hash, epoch, start_ms, self.ids_created());
}

#[test_only]
native fun last_created_id(): address;

#[test_only]
native fun replace(
    sender: address,
    tx_hash: vector<u8>,
    epoch: u64,
    epoch_timestamp_ms: u64,
    ids_created: u64,
    rgp: u64,
    gas_price: u64,
    gas_budget: u64,
    sponsor: vector<address>,
);
