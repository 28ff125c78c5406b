/// `test_scenario` and `test_utils`.
#[test_only, allow(deprecated_usage)]
module sui::test_scenario_tests;

use std::unit_test::assert_eq;
use sui::test_scenario::{Self as ts, Scenario};
use sui::test_utils;

public struct Note has key, store { id: UID, value: u8 }

public struct Written has copy, drop {}

fun note(scenario: &mut Scenario, value: u8): Note { Note { id: scenario.new_object(), value } }

/// A scenario in which `0xa` owns a note.
fun with_owned_note(): (Scenario, ID) {
    let mut scenario = ts::begin(@0xa);
    transfer::transfer(note(&mut scenario, 0), @0xa);
    let id = scenario.next_tx(@0xa).created()[0];
    (scenario, id)
}

#[test]
fun effects_sort_objects_by_owner() {
    let mut scenario = ts::begin(@0xa);
    let mut notes = vector::tabulate!(3, |value| note(&mut scenario, value as u8));
    let ids = notes.map_ref!(|each| object::id(each));
    transfer::freeze_object(notes.pop_back());
    transfer::public_share_object(notes.pop_back());
    transfer::transfer(notes.pop_back(), @0xb);
    notes.destroy_empty();
    sui::event::emit(Written {});
    assert!(!ts::has_most_recent_for_address<Note>(@0xb));

    let effects = scenario.next_tx(@0xb);
    assert!(effects.created().length() == 3 && effects.written().is_empty());
    assert!(effects.frozen() == vector[ids[2]] && effects.shared() == vector[ids[1]]);
    assert!(effects.transferred_to_account()[&ids[0]] == @0xb && effects.num_user_events() == 1);
    assert!(ts::has_most_recent_shared<Note>() && ts::has_most_recent_immutable<Note>());

    let Note { id, .. } = scenario.take_from_sender();
    assert!(scenario.was_taken_from_sender(ids[0]));
    id.delete();
    assert_eq!(scenario.end().deleted(), vector[ids[0]]);
}

#[test]
fun returned_object_keeps_its_changes() {
    let (mut scenario, id) = with_owned_note();
    let mut taken = scenario.take_from_sender<Note>();
    taken.value = 1;
    scenario.return_to_sender(taken);
    assert!(!scenario.has_most_recent_for_sender<Note>());
    scenario.next_tx(@0xb);
    let taken = scenario.take_from_address_by_id<Note>(@0xa, id);
    assert_eq!(taken.value, 1);
    test_utils::destroy(taken);
    scenario.end();
}

#[test]
fun epochs_and_time() {
    let mut scenario = ts::begin(@0xa);
    scenario.next_epoch(@0xb);
    scenario.later_epoch(500, @0xc);
    scenario.skip_to_epoch(5);
    assert!(scenario.sender() == @0xc && scenario.num_concluded_txes() == 2);
    assert!(scenario.ctx().epoch() == 5 && scenario.ctx().epoch_timestamp_ms() == 500);
    scenario.end();
}

#[test]
fun context_settings_outlive_their_transaction() {
    let mut scenario = ts::begin_with_context(ts::ctx_builder_from_sender(@0xa).set_sponsor(@0xb));
    scenario.next_tx(@0xc);
    let ctx = scenario.ctx();
    assert!(ctx.reference_gas_price() == 700 && ctx.gas_price() == 1000 && ctx.gas_budget() == 100_000_000);
    assert_eq!(ctx.sponsor(), option::some(@0xb));

    let later = scenario.ctx_builder().set_epoch(3).set_reference_gas_price(800).unset_sponsor();
    scenario.next_with_context(later);
    assert!(scenario.num_concluded_txes() == 4 && scenario.ctx().epoch() == 3);
    assert!(scenario.ctx().reference_gas_price() == 800 && scenario.ctx().sponsor().is_none());
    scenario.end();
}

#[test]
fun system_objects_are_shared() {
    let mut scenario = ts::begin(@0xa);
    scenario.create_system_objects();
    assert!(scenario.sender() == @0xa && ts::has_most_recent_shared<sui::clock::Clock>());
    assert_eq!(ts::most_recent_id_shared<sui::random::Random>(), option::some(@0x8.to_id()));
    assert_eq!(ts::most_recent_id_shared<sui::deny_list::DenyList>(), option::some(@0x403.to_id()));
    scenario.end();
}

#[test, expected_failure(major_status = 4016, location = ts)]
fun reference_gas_price_is_fixed_within_an_epoch() {
    let builder = ts::ctx_builder_from_sender(@0xa);
    let mut scenario = ts::begin_with_context(builder);
    scenario.next_with_context(builder.set_reference_gas_price(1));
    scenario.end();
}

#[test, expected_failure(major_status = 4016, location = ts)]
fun epochs_do_not_go_back() {
    let mut scenario = ts::begin(@0xa);
    scenario.skip_to_epoch(2);
    scenario.skip_to_epoch(1);
    scenario.end();
}

#[test, expected_failure(abort_code = ts::EInvalidSharedOrImmutableUsage)]
fun shared_object_cannot_be_transferred() {
    let mut scenario = ts::begin(@0xa);
    transfer::share_object(note(&mut scenario, 0));
    scenario.next_tx(@0xa);
    transfer::transfer(scenario.take_shared<Note>(), @0xa);
    scenario.end();
}

#[test, expected_failure(abort_code = ts::ECantReturnObject)]
fun new_object_cannot_be_returned() {
    let mut scenario = ts::begin(@0xa);
    ts::return_shared(note(&mut scenario, 0));
    scenario.end();
}

#[test, expected_failure(abort_code = ts::EEmptyInventory)]
fun another_address_has_nothing() {
    let (scenario, _) = with_owned_note();
    test_utils::destroy(scenario.take_from_address<Note>(@0xb));
    scenario.end();
}

#[test, expected_failure(abort_code = ts::EObjectNotFound)]
fun object_is_taken_once() {
    let (scenario, id) = with_owned_note();
    2u8.do!(|_| test_utils::destroy(scenario.take_from_sender_by_id<Note>(id)));
    scenario.end();
}

#[test, expected_failure(abort_code = ts::EReceivingTicketAlreadyAllocated)]
fun object_has_one_ticket() {
    let (scenario, id) = with_owned_note();
    2u8.do!(|_| ts::receiving_ticket_by_id<Note>(id));
    scenario.end();
}

#[test]
fun returned_ticket_frees_its_object() {
    let (scenario, id) = with_owned_note();
    ts::return_receiving_ticket(ts::receiving_ticket_by_id<Note>(id));
    assert_eq!(ts::receiving_ticket_by_id<Note>(id).receiving_object_id(), id);
    scenario.end();
}

#[test, expected_failure(abort_code = 0, location = test_utils)]
fun old_assert_eq_aborts_with_zero() { test_utils::assert_eq(1u8, 2) }
