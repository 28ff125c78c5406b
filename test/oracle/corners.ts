/** Tests of rules that are easy to get wrong, some failing on purpose. Sui's VM says what each should give. */
export const CORNERS = `
module app::m;
use std::debug::print;
use std::unit_test::destroy;
use sui::{coin, deny_list, dynamic_field, ecdsa_k1, event, test_scenario as ts, test_utils};

const EPlain: u64 = 3;
#[error] const EClever: vector<u8> = b"text";
#[error(code = 3)] const ECoded: u8 = 1;
public struct M has drop {}
public struct Other has drop { value: u8 }
public struct Note has copy, drop { value: vector<u8> }
public enum Choice has copy, drop { One, Two { a: Option<u8> }, Three(u8) }
public struct Thing has key, store { id: UID }
public struct Twin has key, store { id: UID }
public struct Wider has key, store { id: UID, value: u8 }

fun at(index: u64): u8 { vector[1u8][index] }
fun fail(code: u64) { abort code }
fun sent(): (ts::Scenario, ID, UID) {
  let mut scenario = ts::begin(@0xA);
  let (parent, thing) = (scenario.new_object(), Thing { id: scenario.new_object() });
  let id = object::id(&thing);
  transfer::transfer(thing, parent.to_address());
  scenario.next_tx(@0xA);
  (scenario, id, parent)
}

#[test, expected_failure(abort_code = EPlain)] fun plain_code() { fail(3) }
#[test, expected_failure(abort_code = 3)] fun code_from_anywhere() { fail(3) }
#[test, expected_failure(abort_code = 3, location = coin)] fun wrong_module() { fail(3) }
#[test, expected_failure(abort_code = 4)] fun wrong_code() { abort EClever }
#[test, expected_failure(abort_code = EClever)] fun clever() { abort EClever }
#[test, expected_failure(abort_code = EClever)] fun other_clever() { abort ECoded }
#[test, expected_failure(abort_code = 3, location = Self)] fun clever_code_is_no_abort_code() { abort ECoded }
#[test, expected_failure(major_status = 4016, location = Self)] fun no_code() { assert!(at(0) == 0) }
#[test, expected_failure(major_status = 4016, location = Self)] fun code_not_given() { fail(3) }
#[test, expected_failure(abort_code = 18446744073709551615, location = Self)] fun top_code() { fail(18446744073709551615) }
#[test, expected_failure(vector_error, location = Self)] fun no_minor_status() { at(1); }
#[test, expected_failure(vector_error, minor_status = 1, location = Self)] fun minor_status() { at(1); }
#[test, expected_failure(arithmetic_error, location = Self)] fun arithmetic() { at(0) - 2; }
#[test, expected_failure(arithmetic_error, location = std::u8)] fun arithmetic_elsewhere() { at(0) - 2; }
#[test, expected_failure(out_of_gas, location = Self)] fun gas_is_left() { fail(1) }
#[test, expected_failure] fun nothing_fails() {}
#[test] fun generic<T>() {}
#[test] fun ticket_for_nothing() { ts::receiving_ticket_by_id<Thing>(@0x5.to_id()); }
#[test] fun returns(): u8 { 1 }

#[test] fun context_before_any_is_made() { print(&tx_context::dummy()); print(&ts::begin(@0xA).ctx_builder()); abort 1 }
#[test] fun no_id_yet() { tx_context::dummy().last_created_object_id(); }
#[test] fun contexts_are_one() {
  let first = tx_context::new_from_hint(@0xA, 1, 2, 3, 4);
  tx_context::new_from_hint(@0xB, 5, 6, 7, 8);
  print(&first.sender()); print(&first.epoch()); print(first.digest())
}
#[test] fun witness() { print(&sui::types::is_one_time_witness(&test_utils::create_one_time_witness<M>())) }
#[test] fun witness_of_another_name() { test_utils::create_one_time_witness<Other>(); }
#[test] fun witness_of_no_struct() { test_utils::create_one_time_witness<u8>(); }
#[test] fun printing() {
  print(&vector[Choice::One, Choice::Two { a: option::some(1) }, Choice::Three(2)]);
  print(&@0xA.to_id()); print(&option::none<u8>()); print(&std::type_name::with_defining_ids<Note>())
}

#[test] fun most_events() { 1025u64.do!(|_| event::emit(Note { value: x"" })) }
#[test] fun events_of_each_transaction() {
  let mut scenario = ts::begin(@0xA);
  2u8.do!(|_| { 1024u64.do!(|_| event::emit(Choice::One)); print(&scenario.next_tx(@0xA).num_user_events()) });
  print(&event::events_by_type<Choice>());
  scenario.end();
}
#[test] fun more_ids_than_a_transaction() { let mut ctx = tx_context::dummy(); 2100u64.do!(|_| destroy(object::new(&mut ctx))) }
#[test] fun more_fields_than_a_transaction() {
  let mut id = object::new(&mut tx_context::dummy());
  1100u64.do!(|name| dynamic_field::add(&mut id, name, true));
  id.delete()
}
#[test] fun field_of_another_type_after_removal() {
  let mut id = object::new(&mut tx_context::dummy());
  dynamic_field::add(&mut id, 1u8, 1u8);
  dynamic_field::remove<u8, u8>(&mut id, 1);
  dynamic_field::borrow<u8, u16>(&id, 1);
  id.delete()
}
#[test] fun ticket_of_the_same_shape() {
  let (scenario, id, mut parent) = sent();
  destroy(transfer::receive(&mut parent, ts::receiving_ticket_by_id<Twin>(id)));
  print(&scenario.end());
  parent.delete()
}
#[test] fun ticket_of_another_shape() { let (_scenario, id, _parent) = sent(); ts::receiving_ticket_by_id<Wider>(id); abort 99 }
#[test] fun two_tickets_for_one_object() {
  let (mut scenario, id, mut parent) = sent();
  let stale = ts::receiving_ticket_by_id<Thing>(id);
  scenario.next_tx(@0xA);
  destroy(transfer::receive(&mut parent, ts::receiving_ticket_by_id<Thing>(id)));
  scenario.next_tx(@0xA);
  destroy(transfer::receive(&mut parent, stale));
  scenario.end();
  parent.delete()
}
#[test] fun address_balances() {
  let mut scenario = ts::begin(@0xA);
  2u8.do!(|_| {
    sui::balance::create_for_testing<M>(std::u64::max_value!()).send_funds(@0xB);
    print(&scenario.next_tx(@0xA))
  });
  scenario.end();
}
#[test, allow(deprecated_usage)] fun deny_list_by_epoch() {
  let mut scenario = ts::begin(@0x0);
  deny_list::create_for_testing(scenario.ctx());
  scenario.next_tx(@0xA);
  let mut list = scenario.take_shared<deny_list::DenyList>();
  let (treasury, mut cap, metadata) = coin::create_regulated_currency_v2(M {}, 0, b"M", b"", b"", option::none(), true, scenario.ctx());
  coin::deny_list_v2_add(&mut list, &mut cap, @0xB, scenario.ctx());
  5u8.do!(|step| {
    print(&coin::deny_list_v2_contains_current_epoch<M>(&list, @0xB, scenario.ctx()));
    if (step == 2) coin::deny_list_v2_remove(&mut list, &mut cap, @0xB, scenario.ctx());
    print(&if (step % 2 == 0) scenario.next_tx(@0xA) else scenario.next_epoch(@0xA))
  });
  destroy(treasury); destroy(cap); destroy(metadata); destroy(list);
  scenario.end();
}

#[test] fun keys() {
  let pair = ecdsa_k1::secp256k1_keypair_from_seed(&b"Some random seed, 32 bytes long.");
  print(&pair);
  2u8.do!(|hash| vector[true, false].do!(|recoverable| print(&ecdsa_k1::secp256k1_sign(pair.private_key(), &b"text", hash, recoverable))))
}
#[test] fun short_seed() { ecdsa_k1::secp256k1_keypair_from_seed(&b"short"); }
#[test] fun short_key() { ecdsa_k1::secp256k1_sign(&b"short", &b"text", 0, false); }
#[test] fun unknown_hash() { ecdsa_k1::secp256k1_sign(&b"Some random seed, 32 bytes long.", &b"text", 2, false); }
`;
