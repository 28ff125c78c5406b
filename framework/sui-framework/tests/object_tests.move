/// `object`, `tx_context`, `transfer`, `party`, `event`, `clock` and `types`.
#[test_only]
module sui::object_tests;

use std::unit_test::{assert_eq, destroy};
use sui::{clock, event, party, test_scenario, types};

public struct OBJECT_TESTS has drop {}

public struct Thing has key, store { id: UID }

public struct Ping(u8) has copy, drop;

fun thing(ctx: &mut TxContext): Thing { Thing { id: object::new(ctx) } }

#[test]
fun first_id_is_the_hash_of_the_digest_and_zero() {
    let ctx = &mut tx_context::dummy();
    let first = thing(ctx);
    // BLAKE2b-256 of 0xf1, the digest and a u64 zero.
    let expected = @0x381dd9078c322a4663c392761a0211b527c127b29583851217f948d62131f409;
    assert_eq!(object::id_address(&first), expected);
    assert_eq!(object::id_bytes(&first), expected.to_bytes());
    assert_eq!(object::id_from_bytes(first.id.to_bytes()), object::last_created(ctx));
    assert!(ctx.fresh_object_address() != expected && ctx.ids_created() == 2);
    destroy(first);
}

#[test]
fun context_reports_what_it_was_given() {
    let digest = tx_context::dummy_tx_hash_with_hint(0x0102);
    assert_eq!(digest.take(3), x"020100");
    let mut ctx = tx_context::create(@0xa, digest, 1, 2, 3, 4, 5, 6, option::some(@0xb));
    ctx.increment_epoch_number();
    ctx.increment_epoch_timestamp(10);
    assert!(ctx.sender() == @0xa && ctx.sponsor() == option::some(@0xb) && ctx.digest() == &digest);
    assert_eq!(vector[ctx.epoch(), ctx.epoch_timestamp_ms(), ctx.ids_created()], vector[2, 12, 3]);
    assert_eq!(vector[ctx.reference_gas_price(), ctx.gas_price(), ctx.gas_budget()], vector[4, 5, 6]);
}

#[test, expected_failure(abort_code = tx_context::EBadTxHashLength)]
fun short_digest() { tx_context::new(@0xa, x"00", 0, 0, 0); }

#[test]
fun party_of_one_holds_all_four_permissions() {
    let (default, members, permissions) = party::single_owner(@0xa).into_native();
    assert!(default == 0 && members == vector[@0xa] && permissions == vector[0xf]);

    let mut scenario = test_scenario::begin(@0xa);
    party::single_owner(@0xb).public_transfer!(thing(scenario.ctx()));
    scenario.next_tx(@0xb);
    assert!(scenario.has_most_recent_for_sender<Thing>());
    scenario.end();
}

#[test]
fun object_receives_what_was_sent_to_it() {
    let mut scenario = test_scenario::begin(@0xa);
    let (mut parent, child) = (thing(scenario.ctx()), thing(scenario.ctx()));
    let child_id = object::id(&child);
    transfer::public_transfer(child, parent.id.to_address());
    scenario.next_tx(@0xa);

    let owner = object::id(&parent);
    assert_eq!(test_scenario::receivable_object_ids_for_owner_id<Thing>(owner), vector[child_id]);
    let ticket = test_scenario::most_recent_receiving_ticket<Thing>(&owner);
    assert_eq!(ticket.receiving_object_id(), child_id);
    let received = transfer::public_receive(&mut parent.id, ticket);
    assert_eq!(object::id(&received), child_id);
    destroy(vector[parent, received]);
    scenario.end();
}

#[test, expected_failure(abort_code = transfer::EUnableToReceiveObject)]
fun another_object_cannot_receive() {
    let mut scenario = test_scenario::begin(@0xa);
    transfer::transfer(thing(scenario.ctx()), @0xb);
    scenario.next_tx(@0xa);
    let ticket = test_scenario::most_recent_receiving_ticket<Thing>(&@0xb.to_id());
    let _stolen = transfer::receive(&mut scenario.new_object(), ticket);
    abort
}

#[test, expected_failure(abort_code = transfer::ESharedNonNewObject)]
fun owned_object_cannot_become_shared() {
    let mut scenario = test_scenario::begin(@0xa);
    transfer::transfer(thing(scenario.ctx()), @0xa);
    scenario.next_tx(@0xa);
    transfer::share_object(scenario.take_from_sender<Thing>());
    abort
}

#[test]
fun events_keep_their_order() {
    event::emit(Ping(1));
    event::emit_authenticated(Ping(2));
    assert_eq!(event::num_events(), 2);
    assert_eq!(event::events_by_type<Ping>(), vector[Ping(1), Ping(2)]);
}

#[test]
fun one_time_witness_is_named_after_its_module() {
    assert!(types::is_one_time_witness(&sui::test_utils::create_one_time_witness<OBJECT_TESTS>()));
    assert!(!types::is_one_time_witness(&Ping(0)));
}

#[test]
fun clock_moves_forwards() {
    let mut clock = clock::create_for_testing(&mut tx_context::dummy());
    clock.set_for_testing(5);
    clock.increment_for_testing(2);
    assert_eq!(clock.timestamp_ms(), 7);
    clock.destroy_for_testing();
}

#[test, expected_failure(major_status = 4016, location = clock)]
fun clock_does_not_go_back() {
    let mut clock = clock::create_for_testing(&mut tx_context::dummy());
    clock.set_for_testing(5);
    clock.set_for_testing(4);
    destroy(clock);
}
