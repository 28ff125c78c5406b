/// Every way in which a transaction reaches an object that it does not name.
module depot::depot;

use sui::bag::{Self, Bag};
use sui::clock::Clock;
use sui::object_table::{Self, ObjectTable};
use sui::table::{Self, Table};
use sui::transfer::Receiving;
use sui::{display, event, package};

public struct DEPOT has drop {}

public struct Depot has key {
    id: UID,
    numbers: Table<u64, u64>,
    things: Bag,
    items: ObjectTable<u64, Item>,
}

public struct Item has key, store { id: UID, weight: u64 }

public struct Crate has key, store { id: UID, item: Item }

public struct Counted has copy, drop { total: u64 }

fun init(witness: DEPOT, ctx: &mut TxContext) {
    let publisher = package::claim(witness, ctx);
    let mut shown = display::new<Item>(&publisher, ctx);
    shown.add(b"name".to_string(), b"Item of {weight}".to_string());
    shown.update_version();
    transfer::public_transfer(shown, ctx.sender());
    transfer::public_transfer(publisher, ctx.sender());
    open(ctx);
}

public fun open(ctx: &mut TxContext) {
    transfer::share_object(Depot {
        id: object::new(ctx),
        numbers: table::new(ctx),
        things: bag::new(ctx),
        items: object_table::new(ctx),
    });
}

public fun close(depot: Depot) {
    let Depot { id, numbers, things, items } = depot;
    numbers.drop();
    things.destroy_empty();
    items.destroy_empty();
    id.delete();
}

public fun put(depot: &mut Depot, key: u64, value: u64) {
    if (depot.numbers.contains(key)) *&mut depot.numbers[key] = value
    else depot.numbers.add(key, value);
}

public fun take(depot: &mut Depot, key: u64): u64 { depot.numbers.remove(key) }

public fun count(depot: &Depot, keys: vector<u64>): u64 {
    let total = keys.fold!(0, |sum, key| sum + depot.numbers[key]);
    event::emit(Counted { total });
    total
}

public fun stamp(depot: &mut Depot, clock: &Clock) { depot.numbers.add(clock.timestamp_ms(), 1) }

public fun add_thing(depot: &mut Depot, key: u64, value: u64) { depot.things.add(key, value) }

public fun remove_thing(depot: &mut Depot, key: u64): u64 { depot.things.remove(key) }

public fun thing(depot: &Depot, key: u64): u64 { depot.things[key] }

public fun make(weight: u64, ctx: &mut TxContext): Item { Item { id: object::new(ctx), weight } }

public fun grow(item: &mut Item) { item.weight = item.weight + 1 }

public fun destroy(item: Item) {
    let Item { id, .. } = item;
    id.delete();
}

public fun shelve(depot: &mut Depot, key: u64, item: Item) { depot.items.add(key, item) }

public fun unshelve(depot: &mut Depot, key: u64): Item { depot.items.remove(key) }

public fun weigh(depot: &Depot, key: u64): u64 { depot.items[key].weight }

public fun pack(item: Item, ctx: &mut TxContext): Crate { Crate { id: object::new(ctx), item } }

public fun unpack(crate: Crate): Item {
    let Crate { id, item } = crate;
    id.delete();
    item
}

public fun collect(depot: &mut Depot, sent: Receiving<Item>): Item {
    transfer::public_receive(&mut depot.id, sent)
}
