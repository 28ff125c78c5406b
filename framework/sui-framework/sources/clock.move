/// The shared object at `0x6` that tells the time. Transactions can only read it.
module sui::clock;

const ENotSystemAddress: u64 = 0;

public struct Clock has key {
    id: UID,
    timestamp_ms: u64,
}

/// Unix milliseconds. It stands still during a transaction.
public fun timestamp_ms(clock: &Clock): u64 { clock.timestamp_ms }

/// Called by the node at genesis.
#[allow(unused_function)]
fun create(ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    transfer::share_object(Clock { id: object::clock(), timestamp_ms: 0 })
}

/// Called by the node to move the time on.
#[allow(unused_function)]
fun consensus_commit_prologue(clock: &mut Clock, timestamp_ms: u64, ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    clock.timestamp_ms = timestamp_ms
}

/// A clock at time zero, with a fresh ID.
#[test_only]
public fun create_for_testing(ctx: &mut TxContext): Clock {
    Clock { id: object::new(ctx), timestamp_ms: 0 }
}

#[test_only]
public fun share_for_testing(clock: Clock) { transfer::share_object(clock) }

#[test_only]
public fun increment_for_testing(clock: &mut Clock, tick: u64) {
    let later = clock.timestamp_ms + tick;
    clock.set_for_testing(later)
}

/// Aborts rather than go backwards.
#[test_only]
public fun set_for_testing(clock: &mut Clock, timestamp_ms: u64) {
    assert!(clock.timestamp_ms <= timestamp_ms);
    clock.timestamp_ms = timestamp_ms
}

#[test_only]
public fun destroy_for_testing(clock: Clock) {
    let Clock { id, .. } = clock;
    id.delete()
}
