/// Objects that can be wrapped, shared, received and given dynamic fields.
module programs::items;

use sui::dynamic_field as field;
use sui::dynamic_object_field as object_field;
use sui::transfer::Receiving;

public struct Item has key, store { id: UID, value: u64 }
public struct Other has key, store { id: UID }
public struct Bound has key { id: UID }
public struct Box has key, store { id: UID, item: Item }

public fun new(value: u64, ctx: &mut TxContext): Item { Item { id: object::new(ctx), value } }
public fun bound(ctx: &mut TxContext): Bound { Bound { id: object::new(ctx) } }
public fun value(item: &Item): u64 { item.value }
public fun set(item: &mut Item, value: u64) { item.value = value }

public fun destroy(item: Item) {
    let Item { id, .. } = item;
    id.delete()
}

public fun destroy_all(items: vector<Item>) { items.destroy!(|item| item.destroy()) }

public fun wrap(item: Item, ctx: &mut TxContext): Box { Box { id: object::new(ctx), item } }

public fun unwrap(box: Box): Item {
    let Box { id, item } = box;
    id.delete();
    item
}

public fun add_field<V: store>(item: &mut Item, name: u64, value: V) { field::add(&mut item.id, name, value) }
public fun remove_field<V: store>(item: &mut Item, name: u64): V { field::remove(&mut item.id, name) }
public fun get_field<V: store + copy>(item: &Item, name: u64): V { *field::borrow(&item.id, name) }
public fun set_field(item: &mut Item, name: u64, value: u64) { *field::borrow_mut(&mut item.id, name) = value }

public fun has_field<V: store>(item: &Item, name: u64): bool {
    field::exists_with_type<u64, V>(&item.id, name)
}

public fun add_child(item: &mut Item, name: u64, child: Item) { object_field::add(&mut item.id, name, child) }
public fun remove_child(item: &mut Item, name: u64): Item { object_field::remove(&mut item.id, name) }

public fun set_child(item: &mut Item, name: u64, value: u64) {
    object_field::borrow_mut<u64, Item>(&mut item.id, name).value = value
}

public fun receive<T: key + store>(parent: &mut Item, sent: Receiving<T>): T {
    transfer::public_receive(&mut parent.id, sent)
}

public fun withdraw<T>(item: &mut Item, amount: u64, ctx: &mut TxContext): sui::coin::Coin<T> {
    sui::coin::redeem_funds(sui::balance::withdraw_funds_from_object(&mut item.id, amount), ctx)
}

public fun claim(parent: &mut Item, key: u64): Other {
    Other { id: sui::derived_object::claim(&mut parent.id, key) }
}
