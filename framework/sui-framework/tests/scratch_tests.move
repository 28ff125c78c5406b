#[test_only]
module sui::scratch_tests;

use std::unit_test::assert_eq;
use sui::{scratch, test_scenario};

public struct Page(u8) has copy, drop;

/// Neither `copy` nor `store`.
public struct Note(vector<u8>) has drop;

public struct Thing has key { id: UID }

#[test]
fun an_entry_is_read_lent_replaced_and_removed() {
    let ctx = &mut tx_context::dummy();
    scratch::internal_add!(ctx, Page(1), 7u64);
    scratch::internal_get_mut_do!(ctx, Page(1), |value: &mut u64| *value = *value + 1);
    assert_eq!(scratch::internal_read!(ctx, Page(1)), 8u64);
    assert!(!scratch::internal_exists!(ctx, Page(2)));
    assert_eq!(scratch::internal_replace!(ctx, Page(1), Note(b"text")), option::some(8u64));
    assert!(!scratch::internal_exists_with_type!<_, u64>(ctx, Page(1)));
    let Note(text) = scratch::internal_remove!(ctx, Page(1));
    assert_eq!(text, b"text");
    assert!(!scratch::internal_exists!(ctx, Page(1)));
}

#[test]
fun entries_end_with_their_transaction_and_leave_no_effects() {
    let mut scenario = test_scenario::begin(@0xa);
    3u8.do!(|round| {
        assert!(!scratch::internal_exists!(scenario.ctx(), Page(1)));
        scratch::internal_add!(scenario.ctx(), Page(1), round);
        let id = scenario.new_object();
        let made = vector[id.to_inner()];
        transfer::transfer(Thing { id }, @0xa);
        let effects = if (round == 1) scenario.next_epoch(@0xa) else scenario.next_tx(@0xa);
        assert_eq!(effects.created(), made);
        assert!(effects.written().is_empty());
        assert!(effects.deleted().is_empty() && effects.transferred_to_object().is_empty());
    });
    scenario.end();
}

#[test, expected_failure(abort_code = scratch::EEntryAlreadyExists)]
fun a_key_is_taken_whatever_the_type() {
    let ctx = &mut tx_context::dummy();
    scratch::internal_add!(ctx, Page(1), 1u8);
    scratch::internal_add!(ctx, Page(1), true);
}

#[test, expected_failure(abort_code = scratch::EEntryDoesNotExist)]
fun a_missing_entry_cannot_be_removed() {
    scratch::internal_remove!<_, u8>(&mut tx_context::dummy(), Page(1));
}

#[test, expected_failure(abort_code = scratch::EEntryTypeMismatch)]
fun equal_bytes_do_not_make_a_type_match() {
    let ctx = &mut tx_context::dummy();
    scratch::internal_add!(ctx, Page(1), 1u8);
    scratch::internal_read!<_, bool>(ctx, Page(1));
}
