/// `deny_list` and `config`, mostly through `coin`.
#[test_only, allow(deprecated_usage)]
module sui::deny_list_tests;

use std::option::{none, some};
use std::unit_test::{assert_eq, destroy};
use sui::coin::{Self, DenyCap, DenyCapV2};
use sui::deny_list::{Self, DenyList, PerTypeConfigCreated};
use sui::test_scenario::{Self, Scenario};
use sui::{config, event};

public struct DENY_LIST_TESTS has drop {}

const USER: address = @0xbad;

/// Runs one transaction on the shared deny list.
macro fun transact($scenario: &mut Scenario, $f: |&mut DenyList, &mut TxContext|) {
    let scenario = $scenario;
    scenario.with_shared!<DenyList>(|list, scenario| $f(list, scenario.ctx()));
    scenario.next_tx(@0xa);
}

fun begin(allow_global_pause: bool): (Scenario, DenyCapV2<DENY_LIST_TESTS>) {
    let mut scenario = test_scenario::begin(@0xa);
    scenario.create_system_objects();
    let cap = coin::new_deny_cap_v2(allow_global_pause, scenario.ctx());
    (scenario, cap)
}

fun assert_denied(scenario: &mut Scenario, spending: bool, receiving: bool) {
    transact!(scenario, |list, ctx| {
        assert_eq!(coin::deny_list_v2_contains_next_epoch<DENY_LIST_TESTS>(list, USER), spending);
        assert_eq!(coin::deny_list_v2_contains_current_epoch<DENY_LIST_TESTS>(list, USER, ctx), receiving);
        assert!(!coin::deny_list_v2_contains_next_epoch<bool>(list, USER));
    })
}

fun assert_paused(scenario: &mut Scenario, spending: bool, receiving: bool) {
    transact!(scenario, |list, ctx| {
        assert_eq!(coin::deny_list_v2_is_global_pause_enabled_next_epoch<DENY_LIST_TESTS>(list), spending);
        let now = coin::deny_list_v2_is_global_pause_enabled_current_epoch<DENY_LIST_TESTS>(list, ctx);
        assert_eq!(now, receiving);
    })
}

#[test]
fun spending_changes_at_once_and_receiving_with_the_epoch() {
    let (mut scenario, mut cap) = begin(false);
    assert_denied(&mut scenario, false, false);
    transact!(&mut scenario, |list, ctx| {
        2u8.do!(|_| coin::deny_list_v2_add(list, &mut cap, USER, ctx));
        assert_eq!(event::events_by_type<PerTypeConfigCreated>().length(), 1);
    });
    assert_denied(&mut scenario, true, false);
    scenario.next_epoch(@0xa);
    assert_denied(&mut scenario, true, true);
    transact!(&mut scenario, |list, ctx| coin::deny_list_v2_remove(list, &mut cap, USER, ctx));
    assert_denied(&mut scenario, false, true);
    scenario.next_epoch(@0xa);
    assert_denied(&mut scenario, false, false);
    destroy(cap);
    scenario.end();
}

#[test]
fun denial_withdrawn_in_its_epoch_never_stops_receiving() {
    let (mut scenario, mut cap) = begin(false);
    transact!(&mut scenario, |list, ctx| coin::deny_list_v2_add(list, &mut cap, USER, ctx));
    transact!(&mut scenario, |list, ctx| coin::deny_list_v2_remove(list, &mut cap, USER, ctx));
    scenario.next_epoch(@0xa);
    assert_denied(&mut scenario, false, false);
    destroy(cap);
    scenario.end();
}

#[test]
fun global_pause_has_the_same_timing() {
    let (mut scenario, mut cap) = begin(true);
    transact!(&mut scenario, |list, ctx| coin::deny_list_v2_enable_global_pause(list, &mut cap, ctx));
    assert_paused(&mut scenario, true, false);
    scenario.next_epoch(@0xa);
    assert_paused(&mut scenario, true, true);
    assert_denied(&mut scenario, false, false);
    transact!(&mut scenario, |list, ctx| coin::deny_list_v2_disable_global_pause(list, &mut cap, ctx));
    assert_paused(&mut scenario, false, true);
    scenario.next_epoch(@0xa);
    assert_paused(&mut scenario, false, false);
    destroy(cap);
    scenario.end();
}

#[test, expected_failure(abort_code = coin::EGlobalPauseNotAllowed)]
fun pause_needs_permission() {
    let (mut scenario, mut cap) = begin(false);
    transact!(&mut scenario, |list, ctx| coin::deny_list_v2_enable_global_pause(list, &mut cap, ctx));
    abort
}

#[test, expected_failure(abort_code = coin::EGlobalPauseNotAllowed)]
fun unpause_needs_permission() {
    let (mut scenario, mut cap) = begin(false);
    transact!(&mut scenario, |list, ctx| coin::deny_list_v2_disable_global_pause(list, &mut cap, ctx));
    abort
}

/// A version 1 list that denies `USER`.
fun legacy(ctx: &mut TxContext): (DenyList, DenyCap<DENY_LIST_TESTS>) {
    let (treasury, mut cap, metadata) =
        coin::create_regulated_currency(DENY_LIST_TESTS {}, 0, b"", b"", b"", none(), ctx);
    destroy(treasury);
    destroy(metadata);
    let mut list = deny_list::new_for_testing(ctx);
    coin::deny_list_add(&mut list, &mut cap, USER, ctx);
    (list, cap)
}

#[test]
fun migration_carries_denials_over() {
    let ctx = &mut tx_context::dummy();
    let (mut list, mut cap) = legacy(ctx);
    2u8.do!(|_| coin::deny_list_add(&mut list, &mut cap, @0xcafe, ctx));
    coin::deny_list_remove(&mut list, &mut cap, @0xcafe, ctx);
    assert!(coin::deny_list_contains<DENY_LIST_TESTS>(&list, USER));
    assert!(!coin::deny_list_contains<bool>(&list, USER));

    destroy(coin::migrate_regulated_currency_to_v2(&mut list, cap, true, ctx));
    assert!(!coin::deny_list_contains<DENY_LIST_TESTS>(&list, USER));
    assert!(coin::deny_list_v2_contains_next_epoch<DENY_LIST_TESTS>(&list, USER));
    assert!(!coin::deny_list_v2_contains_next_epoch<DENY_LIST_TESTS>(&list, @0xcafe));
    destroy(list);
}

#[test, expected_failure(abort_code = deny_list::ENotDenied)]
fun version_1_cannot_remove_a_stranger() {
    let ctx = &mut tx_context::dummy();
    let (mut list, mut cap) = legacy(ctx);
    coin::deny_list_remove(&mut list, &mut cap, @0xcafe, ctx);
    abort
}

#[test, expected_failure(abort_code = deny_list::EInvalidAddress)]
fun version_1_cannot_deny_the_system() {
    let ctx = &mut tx_context::dummy();
    let (mut list, mut cap) = legacy(ctx);
    coin::deny_list_add(&mut list, &mut cap, @0x403, ctx);
    abort
}

#[test, expected_failure(abort_code = deny_list::ENotSystemAddress)]
fun only_the_system_creates_the_list() {
    deny_list::create_for_testing(&mut tx_context::new_from_hint(@0xa, 0, 0, 0, 0))
}

#[test]
fun config_returns_the_values_it_discards() {
    let (cap, ctx) = (&mut true, &mut tx_context::dummy());
    let mut config = config::new(cap, ctx);
    let discarded = vector::tabulate!(3, |epoch| {
        let old = config.add_for_next_epoch(cap, 0u8, epoch, ctx);
        ctx.increment_epoch_number();
        old
    });
    assert_eq!(discarded, vector[none(), none(), some(0)]);
    config.add_for_next_epoch(cap, 0u8, 3u64, ctx);
    *config.borrow_for_next_epoch_mut(cap, 0u8, ctx) = 4u64;
    assert_eq!(config.remove_for_next_epoch(cap, 0u8, ctx), some(4u64));
    assert!(config.exists_with_type<_, _, u64>(0u8));
    ctx.increment_epoch_number();
    assert_eq!(config.remove_for_next_epoch(cap, 0u8, ctx), none<u64>());
    assert!(!config.exists_with_type<_, _, u64>(0u8));
    destroy(config);
}

#[test, expected_failure(abort_code = config::EAlreadySetForEpoch)]
fun config_is_set_once_an_epoch() {
    let (cap, ctx) = (&mut true, &mut tx_context::dummy());
    let mut config = config::new(cap, ctx);
    2u8.do!(|value| config.add_for_next_epoch(cap, 0u8, value, ctx));
    destroy(config);
}

#[test, expected_failure(abort_code = config::ENotSetForEpoch)]
fun config_in_force_cannot_be_changed() {
    let (cap, ctx) = (&mut true, &mut tx_context::dummy());
    let mut config = config::new(cap, ctx);
    config.add_for_next_epoch(cap, 0u8, true, ctx);
    ctx.increment_epoch_number();
    *config.borrow_for_next_epoch_mut(cap, 0u8, ctx) = false;
    destroy(config);
}
