/// Plays a `test_scenario` from a list of numbers, and prints all that it can observe. A step is an action
/// and two operands. Unless it is reckless, a step that must abort is passed over, so that programs run long.
#[test_only]
module scenarios::player;

use sui::dynamic_field as field;
use sui::dynamic_object_field as object_field;
use sui::event;
use sui::test_scenario::{Self as ts, Scenario};
use sui::transfer::Receiving;

public struct Part has key, store { id: UID }

public enum Slot has store { Holding(Part), Bare(UID) }

public struct Item has key, store {
    id: UID,
    value: u8,
    parts: vector<Part>,
    slots: vector<Slot>,
    spares: vector<UID>,
}

public struct Noted has copy, drop { value: u8 }

public struct Table {
    scenario: Scenario,
    /// Every ID so far, whatever became of it.
    ids: vector<ID>,
    /// Those that may be shared: new in this transaction, or taken as shared.
    shareable: vector<ID>,
    /// Taken as shared or immutable.
    lent: vector<ID>,
    /// Received and not sent since. They are still listed, and cannot be taken.
    received: vector<ID>,
    tickets: vector<Receiving<Part>>,
    is_reckless: bool,
}

public fun play(mut steps: vector<u8>) {
    let (ids, shareable, lent, received) = (vector[], vector[], vector[], vector[]);
    let scenario = ts::begin(@0xA);
    let mut table = Table { scenario, ids, shareable, lent, received, tickets: vector[], is_reckless: false };
    let (mut items, mut parts) = (vector<Item>[], vector<Part>[]);
    while (!steps.is_empty()) {
        let (action, a, b) = (steps.pop_back(), steps.pop_back(), steps.pop_back());
        table.is_reckless = action >= 128;
        let action = action % 128;
        if (action < 10) table.handle(&mut items, action, a, b)
        else if (action < 20) table.handle(&mut parts, action - 10, a, b)
        else if (action < 30) table.begin(&mut items, &mut parts, action - 20, a, b)
        else if (!items.is_empty()) {
            let index = a as u64 % items.length();
            table.edit(&mut items[index], &mut parts, action - 30, b)
        }
    };
    let Table { scenario, .. } = table;
    show(&scenario.end());
    std::unit_test::destroy(items);
    std::unit_test::destroy(parts);
}

fun begin(table: &mut Table, items: &mut vector<Item>, parts: &mut vector<Part>, action: u8, a: u8, b: u8) {
    match (action) {
        0 => {
            let id = table.scenario.new_object();
            table.note(&id);
            items.push_back(Item { id, value: a, parts: vector[], slots: vector[], spares: vector[] })
        },
        1 => {
            let id = table.scenario.new_object();
            table.note(&id);
            parts.push_back(Part { id })
        },
        2 => {
            let sender = table.account(a);
            show(&if (b % 4 == 0) table.scenario.next_epoch(sender) else table.scenario.next_tx(sender));
            table.shareable = vector[];
            if (!table.is_reckless) table.tickets = vector[];
            show(&table.scenario.ctx_builder())
        },
        3 => {
            event::emit(Noted { value: a });
            show(&event::num_events());
            show(&event::events_by_type<Noted>())
        },
        4 => if (!parts.is_empty()) {
            let Part { id } = pick(parts, a);
            id.delete()
        },
        5 => if (table.is_reckless || table.scenario.ctx().ids_created() > 0) {
            show(&table.scenario.ctx().last_created_object_id())
        },
        _ => if (!table.tickets.is_empty()) ts::return_receiving_ticket(table.tickets.pop_back()),
    }
}

/// Takes, sends and looks for objects of one type.
fun handle<T: key + store>(table: &mut Table, hand: &mut vector<T>, action: u8, a: u8, b: u8) {
    let (account, any) = (table.account(b), table.is_reckless);
    if (action < 4) {
        let latest = if (action < 2) ts::most_recent_id_for_address<T>(account)
        else if (action == 2) ts::most_recent_id_shared<T>()
        else ts::most_recent_immutable_id<T>();
        show(&latest);
        if (!any && (latest.is_none() || table.has_ticket(*latest.borrow()) || table.received.contains(latest.borrow()))) return;
        let id = if (any) table.any_id(a) else latest.destroy_some();
        if (action >= 2) table.lent.push_back(id);
        hand.push_back(if (action < 2) table.scenario.take_from_address_by_id(account, id)
        else if (action == 2) table.scenario.take_shared_by_id(id)
        else table.scenario.take_immutable_by_id(id))
    } else if (action == 4) {
        show(&ts::ids_for_address<T>(account));
        show(&vector[ts::was_taken_from_address(account, table.any_id(a)), ts::was_taken_immutable(table.any_id(a))])
    } else if (!hand.is_empty()) {
        let object = pick(hand, a);
        let id = object::id(&object);
        table.received = table.received.filter!(|each| *each != id);
        if (table.lent.contains(&id) && !any) {
            if (ts::was_taken_immutable(id)) ts::return_immutable(object) else ts::return_shared(object)
        } else if (action == 5 && (any || table.shareable.contains(&id))) transfer::public_share_object(object)
        else if (action == 6 && b < 128) transfer::public_freeze_object(object)
        else if (action == 7 && b < 64) transfer::public_party_transfer(object, sui::party::single_owner(account))
        else if (action == 8 && (any || ts::was_taken_from_address(account, id))) ts::return_to_address(account, object)
        else transfer::public_transfer(object, account)
    }
}

/// Puts things into an item, and takes them out.
fun edit(table: &mut Table, item: &mut Item, parts: &mut vector<Part>, action: u8, b: u8) {
    let (name, any) = (b % 2, table.is_reckless);
    if (!any && ts::was_taken_immutable(item.id.to_inner())) return;
    let has_part = !parts.is_empty() && (any || !table.lent.contains(parts[parts.length() - 1].id.as_inner()));
    match (action) {
        0 => item.value = b,
        1 => if (has_part) item.parts.push_back(parts.pop_back()),
        2 => if (!item.parts.is_empty()) parts.push_back(item.parts.pop_back()),
        3 => if (has_part) item.slots.push_back(Slot::Holding(parts.pop_back())),
        4 => if (name == 0) item.spares.push_back(table.new_id()) else item.slots.push_back(Slot::Bare(table.new_id())),
        5 => if (has_part && (any || !field::exists(&item.id, name))) field::add(&mut item.id, name, parts.pop_back()),
        6 => if (any || field::exists(&item.id, name)) parts.push_back(field::remove(&mut item.id, name)),
        7 => if (has_part && (any || !object_field::exists(&item.id, name))) {
            object_field::add(&mut item.id, name, parts.pop_back())
        },
        8 => if (any || object_field::exists(&item.id, name)) parts.push_back(object_field::remove(&mut item.id, name)),
        9 => if (has_part) {
            let part = parts.pop_back();
            table.received = table.received.filter!(|each| each != part.id.as_inner());
            transfer::public_transfer(part, item.id.to_address())
        },
        10 => {
            let latest = ts::most_recent_id_for_address<Part>(item.id.to_address());
            if (!any && (latest.is_none() || table.has_ticket(*latest.borrow()))) return;
            table.tickets.push_back(ts::most_recent_receiving_ticket(item.id.as_inner()));
            if (b < 192) table.receive(item, parts)
        },
        _ => if (!table.tickets.is_empty() && any) table.receive(item, parts),
    }
}

fun receive(table: &mut Table, item: &mut Item, parts: &mut vector<Part>) {
    let part = transfer::receive(&mut item.id, table.tickets.pop_back());
    table.received.push_back(object::id(&part));
    parts.push_back(part)
}

fun has_ticket(table: &Table, id: ID): bool { table.tickets.any!(|ticket| ticket.receiving_object_id() == id) }

fun new_id(table: &mut Table): UID {
    let id = table.scenario.new_object();
    table.note(&id);
    id
}

fun note(table: &mut Table, id: &UID) {
    table.ids.push_back(id.to_inner());
    table.shareable.push_back(id.to_inner())
}

fun pick<T>(hand: &mut vector<T>, choice: u8): T {
    let index = choice as u64 % hand.length();
    hand.swap_remove(index)
}

fun any_id(table: &Table, choice: u8): ID {
    if (table.ids.is_empty()) @0x0.to_id() else table.ids[choice as u64 % table.ids.length()]
}

fun account(table: &Table, choice: u8): address {
    if (choice % 8 == 7) table.any_id(choice / 8).to_address() else if (choice % 4 == 0) @0xB else @0xA
}

fun show<T>(value: &T) { std::debug::print(&std::bcs::to_bytes(value)) }
