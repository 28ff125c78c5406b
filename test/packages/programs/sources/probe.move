/// Shows what the framework's natives tell a running function.
module programs::probe;

use sui::event;
use sui::scratch;

public struct Context has copy, drop {
    sender: address,
    sponsor: Option<address>,
    digest: vector<u8>,
    epoch: u64,
    epoch_timestamp_ms: u64,
    gas_price: u64,
    reference_gas_price: u64,
    fresh: address,
}

public struct PROBE has drop {}
public struct Lookalike has drop {}
public struct Witnessed has copy, drop { witness: bool, lookalike: bool }

fun init(witness: PROBE, _: &mut TxContext) {
    event::emit(Witnessed {
        witness: sui::types::is_one_time_witness(&witness),
        lookalike: sui::types::is_one_time_witness(&Lookalike {}),
    })
}

public fun report(ctx: &mut TxContext) {
    event::emit(Context {
        sender: ctx.sender(),
        sponsor: ctx.sponsor(),
        digest: *ctx.digest(),
        epoch: ctx.epoch(),
        epoch_timestamp_ms: ctx.epoch_timestamp_ms(),
        gas_price: ctx.gas_price(),
        reference_gas_price: ctx.reference_gas_price(),
        fresh: ctx.fresh_object_address(),
    })
}

public fun tick_elsewhere() { programs::bulk::tick(1) }

public struct Margin() has copy, drop;

fun permit(): scratch::Permit<Margin> { scratch::permit(std::internal::permit()) }

public fun jot<V: drop>(value: V, ctx: &mut TxContext) { scratch::add(ctx, permit(), Margin(), value) }
public fun recall<V: copy + drop>(ctx: &TxContext): V { scratch::read(ctx, permit(), Margin()) }
public fun erase<V: drop>(ctx: &mut TxContext): V { scratch::remove(ctx, permit(), Margin()) }

public fun is_jotted<V: drop>(ctx: &TxContext): bool {
    scratch::exists_with_type<_, V>(ctx, permit(), Margin())
}
