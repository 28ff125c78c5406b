/// Events tell the world outside what a transaction did. Move code cannot read them back.
///
/// The bytecode verifier only lets the module that defines `T` emit it.
module sui::event;

use sui::accumulator::accumulator_address;
use sui::accumulator_settlement::EventStreamHead;

public native fun emit<T: copy + drop>(event: T);

/// Also commits the event to its package's stream, which a light client can check.
public fun emit_authenticated<T: copy + drop>(event: T) {
    let package = std::type_name::original_id<T>();
    let head = accumulator_address<EventStreamHead>(package);
    emit_authenticated_impl<EventStreamHead, T>(head, package, event)
}

native fun emit_authenticated_impl<StreamHeadT, T: copy + drop>(
    accumulator_id: address,
    stream: address,
    event: T,
);

/// How many events the current transaction has emitted.
#[test_only]
public native fun num_events(): u32;

/// The current transaction's events of one type, oldest first.
#[test_only]
public native fun events_by_type<T: copy + drop>(): vector<T>;
