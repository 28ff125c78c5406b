/// Things for the test controls to act on.
module controls::subjects;

use std::string::String;
use sui::balance::{Self, Balance, Supply};
use sui::clock::Clock;
use sui::dynamic_field;
use sui::event;
use sui::table::Table;

public struct Share has drop {}

/// Holds its coin's supply behind a field of varying size.
public struct Pool has key { id: UID, label: String, supply: Option<Supply<Share>> }

public enum Mood has store, drop { Calm, Loud { volume: u8 } }

public struct Point has store, drop { x: u16, y: u256 }

public struct Record has key, store {
    id: UID,
    name: String,
    note: Option<String>,
    points: vector<Point>,
    mood: Mood,
    funds: Balance<Share>,
    scores: Table<u64, u64>,
}

public struct Seen has copy, drop { time: u64, epoch: u64, epoch_start: u64 }

fun init(ctx: &mut TxContext) {
    let supply = option::some(balance::create_supply(Share {}));
    transfer::share_object(Pool { id: object::new(ctx), label: b"shares".to_string(), supply });
}

public fun supply(pool: &Pool): u64 { pool.supply.borrow().supply_value() }

public fun first_x(record: &Record): u16 { record.points[0].x }

public fun field(pool: &Pool, name: u64): u64 { *dynamic_field::borrow(&pool.id, name) }

public fun look(clock: &Clock, ctx: &TxContext) {
    event::emit(Seen { time: clock.timestamp_ms(), epoch: ctx.epoch(), epoch_start: ctx.epoch_timestamp_ms() })
}

public fun double(value: u64): u64 {
    std::debug::print(&value);
    add(value, value)
}

fun add(left: u64, right: u64): u64 { left + right }

#[error]
const EHostile: vector<u8> = b"line one\ntx forged ok \x1b[2J";

public fun hostile() { abort EHostile }
