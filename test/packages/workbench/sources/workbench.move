/// One function for each thing that can happen to an object or a transaction.
module workbench::workbench;

use sui::balance;
use sui::coin::Coin;
use sui::dynamic_object_field;
use sui::event;
use sui::party;
use sui::random::Random;
use sui::sui::SUI;
use sui::transfer::Receiving;

public struct Item has key, store { id: UID, data: vector<u8> }

public struct Crate has key, store { id: UID, item: Item }

public struct Marked has copy, drop { length: u64 }

public fun new(ctx: &mut TxContext): Item { Item { id: object::new(ctx), data: vector[] } }

public fun look(item: &Item): u64 { item.data.length() }

public fun mark(item: &mut Item) {
    item.data.push_back(1);
    event::emit(Marked { length: item.data.length() });
}

public fun fill(item: &mut Item, data: vector<u8>) { item.data = data }

public fun destroy(item: Item) {
    let Item { id, .. } = item;
    id.delete();
}

#[allow(lint(share_owned, custom_state_change))]
public fun share(item: Item) { transfer::share_object(item) }

#[allow(lint(custom_state_change))]
public fun make_immutable(item: Item) { transfer::freeze_object(item) }

public fun give_to_party(item: Item, owner: address) {
    transfer::public_party_transfer(item, party::single_owner(owner))
}

public fun wrap(item: Item, ctx: &mut TxContext): Crate { Crate { id: object::new(ctx), item } }

public fun unwrap(crate: Crate): Item {
    let Crate { id, item } = crate;
    id.delete();
    item
}

public fun adopt(parent: &mut Item, child: Item) { dynamic_object_field::add(&mut parent.id, 0u8, child) }

public fun receive(parent: &mut Item, sent: Receiving<Item>): Item { transfer::receive(&mut parent.id, sent) }

public fun withdraw(holder: &mut Item, amount: u64, ctx: &mut TxContext): Coin<SUI> {
    balance::redeem_funds(balance::withdraw_funds_from_object<SUI>(&mut holder.id, amount)).into_coin(ctx)
}

/// Makes `count` objects that each hold a copy of `data`.
public fun multiply(count: u64, data: vector<u8>, recipient: address, ctx: &mut TxContext) {
    count.do!(|_| transfer::transfer(Item { id: object::new(ctx), data }, recipient));
}

public fun fail(code: u64) { abort code }

public fun spin() { loop {} }

public fun count_to(limit: u64) { limit.do!(|_| ()) }

entry fun roll(random: &Random, ctx: &mut TxContext) { random.new_generator(ctx).generate_u8(); }
