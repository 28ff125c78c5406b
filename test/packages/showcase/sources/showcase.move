/// One of everything that JSON-RPC renders.
module showcase::showcase;

use std::ascii;
use std::string::String;
use std::type_name::{Self, TypeName};
use sui::balance::{Self, Balance};
use sui::derived_object;
use sui::dynamic_field;
use sui::dynamic_object_field;
use sui::event;
use sui::package;
use sui::sui::SUI;
use sui::transfer::Receiving;
use sui::url::{Self, Url};
use sui::vec_map::{Self, VecMap};

#[error(code = 7)]
const ERefused: vector<u8> = b"Refused";

public struct SHOWCASE has drop {}

public struct Point has copy, drop, store { x: u8, y: u64 }

public struct Pair(u16, bool) has copy, drop, store;

public enum Shape has copy, drop, store {
    Square { side: u32 },
    Dot,
}

public struct Sample has key, store {
    id: UID,
    small: u32,
    large: u256,
    flag: bool,
    creator: address,
    name: String,
    code: ascii::String,
    bytes: vector<u8>,
    link: Url,
    target: ID,
    kind: TypeName,
    funds: Balance<SUI>,
    some: Option<Point>,
    none: Option<u64>,
    nickname: Option<String>,
    point: Point,
    pair: Pair,
    points: vector<Point>,
    shape: Shape,
    scores: VecMap<String, u64>,
    created_at: u64,
}

public struct Item has key, store { id: UID, value: u64 }

public struct Box has key, store { id: UID, item: Item }

public struct Tick has copy, drop { number: u64 }

public struct Tagged<phantom T> has copy, drop { point: Point, some: Option<Point>, shape: Shape }

fun init(witness: SHOWCASE, ctx: &mut TxContext) { package::claim_and_keep(witness, ctx) }

public fun sample(ctx: &mut TxContext): Sample {
    let point = Point { x: 1, y: 2 };
    let mut sample = Sample {
        id: object::new(ctx),
        small: 4_000_000_000,
        large: 1 << 200,
        flag: true,
        creator: @0xcafe,
        name: b"Tea & {cake} \xe2\x98\x95".to_string(),
        code: b"ABC".to_ascii_string(),
        bytes: x"00ff41",
        link: url::new_unsafe_from_bytes(b"https://example.com/a"),
        target: object::id_from_address(@0x7),
        kind: type_name::with_defining_ids<SUI>(),
        funds: balance::zero(),
        some: option::some(point),
        none: option::none(),
        nickname: option::some(b"Earl".to_string()),
        point,
        pair: Pair(3, false),
        points: vector[point, Point { x: 5, y: 6 }],
        shape: Shape::Square { side: 9 },
        scores: vec_map::from_keys_values(vector[b"ann".to_string()], vector[10]),
        created_at: 1681318800000,
    };
    dynamic_field::add(&mut sample.id, b"level".to_string(), 12u64);
    dynamic_field::add(&mut sample.id, point, Shape::Dot);
    dynamic_object_field::add(&mut sample.id, 1u8, item(77, ctx));
    transfer::share_object(Item { id: derived_object::claim(&mut sample.id, 2u8), value: 88 });
    sample
}

public fun item(value: u64, ctx: &mut TxContext): Item { Item { id: object::new(ctx), value } }

entry fun share(value: u64, ctx: &mut TxContext) { transfer::share_object(item(value, ctx)) }

public fun value(item: &Item): u64 { item.value }

public fun add(item: &mut Item, amount: u64): u64 {
    item.value = item.value + amount;
    item.value
}

public fun add_fields(item: &mut Item, count: u64) {
    count.do!(|index| dynamic_field::add(&mut item.id, index, true))
}

public fun delete(item: Item) {
    let Item { id, .. } = item;
    id.delete()
}

public fun delete_all(items: vector<Item>) { items.do!(|item| item.delete()) }

public fun wrap(item: Item, ctx: &mut TxContext): Box { Box { id: object::new(ctx), item } }

public fun unwrap(box: Box): Item {
    let Box { id, item } = box;
    id.delete();
    item
}

public fun absorb(parent: &mut Item, sent: Receiving<Item>) {
    transfer::public_receive(&mut parent.id, sent).delete()
}

public fun take_pure(_: String, _: vector<u8>, _: vector<u8>, _: Option<u64>, _: ID, _: vector<bool>, _: u16) {}

public fun tick(first: u64, count: u64) { count.do!(|index| event::emit(Tick { number: first + index })) }

public fun tag<T>() {
    let point = Point { x: 1, y: 2 };
    event::emit(Tagged<T> { point, some: option::some(point), shape: Shape::Square { side: 9 } })
}

public fun fail(code: u64) { abort code }

public fun fail_cleverly() { abort ERefused }

#[allow(unused_function)]
fun secret(): u8 { 42 }
