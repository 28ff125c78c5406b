/// What the node calls to write the net effect of a batch of transactions into the accumulators.
module sui::accumulator_settlement;

use sui::accumulator::{Self, AccumulatorRoot, U128};
use sui::bcs;

const ENotSystemAddress: u64 = 0;
/// A settlement is either a deposit or a withdrawal, and a withdrawal needs a balance.
const EInvalidSplitAmount: u64 = 1;

/// A commitment to all authenticated events of one package.
public struct EventStreamHead has store {
    /// A Merkle mountain range: the root of the tree of each height, or zero if there is none.
    mmr: vector<u256>,
    checkpoint_seq: u64,
    num_events: u64,
}

/// The unused arguments give each settlement transaction its own digest.
#[allow(unused_function)]
fun settlement_prologue(
    _root: &mut AccumulatorRoot,
    _epoch: u64,
    _checkpoint_height: u64,
    _index: u64,
    input_sui: u64,
    output_sui: u64,
    ctx: &TxContext,
) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    record_settlement_sui_conservation(input_sui, output_sui)
}

/// Adds `merge` or subtracts `split`. A balance has a field only while it is above zero.
#[allow(unused_function)]
fun settle_u128<T>(
    root: &mut AccumulatorRoot,
    owner: address,
    merge: u128,
    split: u128,
    ctx: &TxContext,
) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    let has_field = root.u128_exists<T>(owner);
    let is_valid = if (split == 0) merge > 0 else merge == 0 && has_field;
    assert!(is_valid, EInvalidSplitAmount);

    let key = accumulator::accumulator_key<T>(owner);
    if (!has_field) return root.add_accumulator(key, accumulator::create_u128(merge));
    let sum = root.borrow_accumulator_mut<T, U128>(key);
    sum.update(merge, split);
    if (sum.is_zero()) root.remove_accumulator<T, U128>(key).destroy()
}

/// Appends the Merkle root of one checkpoint's events to their stream.
#[allow(unused_function)]
fun settle_events(
    root: &mut AccumulatorRoot,
    stream_id: address,
    new_root: u256,
    event_count_delta: u64,
    checkpoint_seq: u64,
    ctx: &TxContext,
) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    let head = sui::dynamic_field::borrow_mut_or_add!(
        root.id_mut(),
        accumulator::accumulator_key<EventStreamHead>(stream_id),
        EventStreamHead { mmr: vector[], checkpoint_seq, num_events: 0 },
    );
    head.checkpoint_seq = checkpoint_seq;
    head.num_events = head.num_events + event_count_delta;
    append_leaf(&mut head.mmr, new_root)
}

/// Like adding one in binary: trees of equal height merge and carry to the next.
fun append_leaf(peaks: &mut vector<u256>, leaf: u256) {
    let height = peaks.find_index!(|peak| *peak == 0).destroy_or!(peaks.length());
    if (height == peaks.length()) peaks.push_back(0);
    let mut carry = leaf;
    height.do!(|lower| {
        carry = parent_node(peaks[lower], carry);
        *&mut peaks[lower] = 0;
    });
    *&mut peaks[height] = carry;
}

fun parent_node(left: u256, right: u256): u256 {
    let children = vector[bcs::to_bytes(&left), bcs::to_bytes(&right)].flatten();
    bcs::new(sui::hash::blake2b256(&children)).peel_u256()
}

native fun record_settlement_sui_conservation(input_sui: u64, output_sui: u64);

#[test_only]
public(package) fun settle_u128_for_testing<T>(
    root: &mut AccumulatorRoot,
    owner: address,
    merge: u128,
    split: u128,
    ctx: &TxContext,
) {
    settle_u128<T>(root, owner, merge, split, ctx)
}

/// Settles one event and returns the stream's peaks, checkpoint and count.
#[test_only]
public(package) fun settle_event_for_testing(
    root: &mut AccumulatorRoot,
    leaf: u256,
    checkpoint: u64,
    ctx: &TxContext,
): (vector<u256>, u64, u64) {
    settle_events(root, @sui, leaf, 1, checkpoint, ctx);
    let key = accumulator::accumulator_key<EventStreamHead>(@sui);
    let head: &EventStreamHead = root.borrow_accumulator(key);
    (head.mmr, head.checkpoint_seq, head.num_events)
}
