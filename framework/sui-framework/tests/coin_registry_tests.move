#[test_only, allow(deprecated_usage)]
module sui::coin_registry_tests;

use std::option::{none, some};
use std::string::String;
use std::unit_test::{assert_eq, destroy};
use sui::coin::{Self, CoinMetadata, RegulatedCoinMetadata, TreasuryCap};
use sui::coin_registry::{Self, CoinRegistry, Currency, CurrencyInitializer};
use sui::{test_scenario, url};

public struct COIN_REGISTRY_TESTS has drop {}

public struct Gold has key { id: UID }

fun text(bytes: vector<u8>): String { bytes.to_string() }

fun new_gold(
    registry: &mut CoinRegistry,
    symbol: vector<u8>,
    ctx: &mut TxContext,
): (CurrencyInitializer<Gold>, TreasuryCap<Gold>) {
    registry.new_currency(6, text(symbol), text(b"Name"), text(b"About"), text(b"icon"), ctx)
}

fun new_with_witness<T: drop>(witness: T, ctx: &mut TxContext): (CurrencyInitializer<T>, TreasuryCap<T>) {
    let word = text(b"Word");
    coin_registry::new_currency_with_otw(witness, 6, word, word, word, word, ctx)
}

/// A currency under construction, in a registry of its own.
fun start(ctx: &mut TxContext): (CurrencyInitializer<Gold>, TreasuryCap<Gold>) {
    let mut registry = coin_registry::create_coin_data_registry_for_testing(ctx);
    let (init, treasury) = new_gold(&mut registry, b"AU", ctx);
    destroy(registry);
    (init, treasury)
}

fun finish<T>(init: CurrencyInitializer<T>, ctx: &mut TxContext): Currency<T> {
    let (currency, cap) = init.finalize_unwrap_for_testing(ctx);
    destroy(cap);
    currency
}

fun legacy_metadata(symbol: vector<u8>, ctx: &mut TxContext): CoinMetadata<COIN_REGISTRY_TESTS> {
    let (treasury, metadata) =
        coin::create_currency(COIN_REGISTRY_TESTS {}, 2, symbol, b"Old", b"Legacy", none(), ctx);
    destroy(treasury);
    metadata
}

fun migrate<T>(metadata: &CoinMetadata<T>, ctx: &mut TxContext): Currency<T> {
    let mut registry = coin_registry::create_coin_data_registry_for_testing(ctx);
    let currency = registry.migrate_legacy_metadata_for_testing(metadata, ctx);
    destroy(registry);
    currency
}

#[test]
fun witness_currency_is_registered_in_two_steps() {
    let mut scenario = test_scenario::begin(@0x0);
    coin_registry::create_for_testing(scenario.ctx());
    let (mut init, treasury) = new_with_witness(COIN_REGISTRY_TESTS {}, scenario.ctx());
    let deny_cap = init.make_regulated(true, scenario.ctx());
    init.finalize_and_delete_metadata_cap(scenario.ctx());
    scenario.next_tx(@0xa);

    scenario.with_shared!<CoinRegistry>(|registry, scenario| {
        assert!(!registry.exists<COIN_REGISTRY_TESTS>());
        let ticket = test_scenario::most_recent_receiving_ticket(&@0xc.to_id());
        registry.finalize_registration<COIN_REGISTRY_TESTS>(ticket, scenario.ctx());
        assert!(registry.exists<COIN_REGISTRY_TESTS>());
    });

    let registered = scenario.next_tx(@0xa).shared().filter!(|id| id.to_address() != @0xc)[0];
    scenario.with_shared_by_id!<Currency<COIN_REGISTRY_TESTS>>(registered, |currency, _| {
        assert_eq!(currency.treasury_cap_id(), some(object::id(&treasury)));
        assert_eq!(currency.deny_cap_id(), some(object::id(&deny_cap)));
        assert!(currency.is_metadata_cap_deleted() && currency.is_metadata_cap_claimed());
        assert!(currency.is_regulated() && currency.metadata_cap_id().is_none());
    });
    destroy(treasury);
    destroy(deny_cap);
    scenario.end();
}

#[test]
fun fresh_ids_go_to_treasury_currency_bag_and_metadata_cap() {
    let ctx = &mut tx_context::dummy();
    let ids = vector::tabulate!(4, |_| ctx.fresh_object_address());
    let ctx = &mut tx_context::dummy();
    let (init, treasury) = new_with_witness(COIN_REGISTRY_TESTS {}, ctx);
    let (currency, cap) = init.finalize_unwrap_for_testing(ctx);
    let used = vector[object::id_address(&treasury), object::id_address(&currency), object::id_address(&cap)];
    assert_eq!(used, vector[ids[0], ids[1], ids[3]]);
    destroy(treasury);
    destroy(currency);
    destroy(cap);
}

#[test]
fun keyed_currency_is_shared_at_once_and_its_metadata_can_change() {
    let mut scenario = test_scenario::begin(@0x0);
    let (init, treasury) = start(scenario.ctx());
    let cap = init.finalize(scenario.ctx());
    scenario.next_tx(@0xa);

    let mut currency = scenario.take_shared<Currency<Gold>>();
    assert!(currency.decimals() == 6 && currency.symbol() == text(b"AU") && currency.name() == text(b"Name"));
    assert!(!currency.is_regulated() && currency.total_supply().is_none());
    assert!(!currency.is_supply_fixed() && !currency.is_supply_burn_only());
    assert_eq!(currency.metadata_cap_id(), some(object::id(&cap)));
    currency.set_name(&cap, text(b"n"));
    currency.set_description(&cap, text(b"d"));
    currency.set_icon_url(&cap, text(b"i"));
    let shown = vector[currency.name(), currency.description(), currency.icon_url()];
    assert_eq!(shown, vector[text(b"n"), text(b"d"), text(b"i")]);
    currency.delete_metadata_cap(cap);
    assert!(currency.is_metadata_cap_deleted());
    test_scenario::return_shared(currency);
    destroy(treasury);
    scenario.end();
}

#[test]
fun burn_only_supply_shrinks() {
    let ctx = &mut tx_context::dummy();
    let (mut init, mut treasury) = start(ctx);
    let mut minted = treasury.mint(10, ctx);
    init.make_supply_burn_only(treasury);
    let mut currency = finish(init, ctx);
    currency.burn_balance(minted.balance_mut().split(3));
    assert!(currency.is_supply_burn_only() && !currency.is_supply_fixed());
    assert_eq!(currency.total_supply(), some(7));
    currency.burn(minted);
    assert_eq!(currency.total_supply(), some(0));
    destroy(currency);
}

#[test]
fun empty_supply_can_be_fixed_after_creation() {
    let ctx = &mut tx_context::dummy();
    let (init, treasury) = start(ctx);
    let mut currency = finish(init, ctx);
    currency.make_supply_fixed(treasury);
    assert!(currency.is_supply_fixed() && currency.total_supply() == some(0));
    destroy(currency);
}

#[test]
fun legacy_currency_is_migrated_step_by_step() {
    let mut scenario = test_scenario::begin(@0x0);
    let ctx = scenario.ctx();
    let (treasury, deny_cap, mut metadata) =
        coin::create_regulated_currency_v2(COIN_REGISTRY_TESTS {}, 2, b"S", b"Old", b"D", none(), true, ctx);
    let mut registry = coin_registry::create_coin_data_registry_for_testing(ctx);
    registry.migrate_legacy_metadata(&metadata, ctx);
    scenario.next_tx(@0xa);

    let mut currency = scenario.take_shared<Currency<COIN_REGISTRY_TESTS>>();
    assert!(currency.decimals() == 2 && currency.name() == text(b"Old") && currency.icon_url().is_empty());
    assert!(!currency.is_regulated() && currency.treasury_cap_id().is_none());
    assert!(!currency.is_metadata_cap_claimed());

    treasury.update_symbol(&mut metadata, b"T".to_ascii_string());
    treasury.update_icon_url(&mut metadata, b"icon".to_ascii_string());
    currency.update_from_legacy_metadata(&metadata);
    assert!(currency.symbol() == text(b"T") && currency.icon_url() == text(b"icon"));

    let proof = scenario.take_immutable<RegulatedCoinMetadata<COIN_REGISTRY_TESTS>>();
    currency.migrate_regulated_state_by_metadata(&proof);
    assert_eq!(currency.deny_cap_id(), some(object::id(&deny_cap)));
    currency.migrate_regulated_state_by_cap(&deny_cap);
    currency.set_treasury_cap_id(&treasury);
    let cap = currency.claim_metadata_cap(&treasury, scenario.ctx());
    assert_eq!(currency.metadata_cap_id(), some(object::id(&cap)));
    assert_eq!(currency.treasury_cap_id(), some(object::id(&treasury)));

    test_scenario::return_immutable(proof);
    test_scenario::return_shared(currency);
    destroy(cap);
    destroy(treasury);
    destroy(deny_cap);
    destroy(metadata);
    destroy(registry);
    scenario.end();
}

#[test]
fun borrowed_metadata_keeps_its_id_and_follows_the_currency() {
    let ctx = &mut tx_context::dummy();
    let (init, treasury) = start(ctx);
    let (mut currency, cap) = init.finalize_unwrap_for_testing(ctx);
    let (mut lent, duty) = currency.borrow_legacy_metadata(ctx);
    let id = object::id(&lent);
    assert!(lent.get_decimals() == 6 && lent.get_description() == text(b"About"));
    assert_eq!(lent.get_icon_url(), some(url::new_unsafe_from_bytes(b"icon")));
    treasury.update_symbol(&mut lent, b"XX".to_ascii_string());
    currency.return_borrowed_legacy_metadata(lent, duty, ctx);

    currency.set_name(&cap, text(b"New"));
    let (lent, duty) = currency.borrow_legacy_metadata(ctx);
    assert!(object::id(&lent) == id && lent.get_name() == text(b"New"));
    assert_eq!(lent.get_symbol().into_bytes(), b"AU");
    currency.return_borrowed_legacy_metadata(lent, duty, ctx);
    destroy(currency);
    destroy(treasury);
    destroy(cap);
}

#[test, expected_failure(abort_code = coin_registry::EMetadataCapAlreadyClaimed)]
fun deleted_metadata_cap_cannot_be_claimed() {
    let ctx = &mut tx_context::dummy();
    let (init, treasury) = start(ctx);
    let (mut currency, cap) = init.finalize_unwrap_for_testing(ctx);
    currency.delete_metadata_cap(cap);
    destroy(currency.claim_metadata_cap(&treasury, ctx));
    abort
}

#[test, expected_failure(abort_code = coin_registry::ENotSystemAddress)]
fun only_the_system_creates_the_registry() {
    coin_registry::create_for_testing(&tx_context::new_from_hint(@0xa, 0, 0, 0, 0))
}

#[test, expected_failure(abort_code = coin_registry::ECurrencyAlreadyExists)]
fun type_has_one_currency() {
    let ctx = &mut tx_context::dummy();
    let mut registry = coin_registry::create_coin_data_registry_for_testing(ctx);
    let (_first, _treasury) = new_gold(&mut registry, b"A", ctx);
    let (_second, _other) = new_gold(&mut registry, b"B", ctx);
    abort
}

#[test, expected_failure(abort_code = coin_registry::EDenyListStateAlreadySet)]
fun regulation_is_proved_once() {
    let mut scenario = test_scenario::begin(@0x0);
    let (_treasury, _cap, metadata) =
        coin::create_regulated_currency(COIN_REGISTRY_TESTS {}, 0, b"", b"", b"", none(), scenario.ctx());
    let mut currency = migrate(&metadata, scenario.ctx());
    scenario.next_tx(@0xa);
    let proof = scenario.take_immutable();
    2u8.do!(|_| currency.migrate_regulated_state_by_metadata(&proof));
    abort
}

#[test, expected_failure(abort_code = coin_registry::ECannotUpdateManagedMetadata)]
fun legacy_metadata_loses_its_say_to_the_cap() {
    let ctx = &mut tx_context::dummy();
    let metadata = legacy_metadata(b"S", ctx);
    let mut currency = migrate(&metadata, ctx);
    destroy(currency.claim_metadata_cap(&coin::create_treasury_cap_for_testing(ctx), ctx));
    currency.update_from_legacy_metadata(&metadata);
    abort
}

#[test, expected_failure(abort_code = coin_registry::EInvalidSymbol)]
fun symbol_must_be_ascii() {
    let ctx = &mut tx_context::dummy();
    let mut registry = coin_registry::create_coin_data_registry_for_testing(ctx);
    let (_init, _treasury) = new_gold(&mut registry, x"e282ac", ctx);
    abort
}

#[test, expected_failure(abort_code = coin_registry::EInvalidSymbol)]
fun migrated_symbol_must_be_printable() {
    let ctx = &mut tx_context::dummy();
    destroy(migrate(&legacy_metadata(b"S\n", ctx), ctx));
    abort
}

#[test, expected_failure(abort_code = coin_registry::EDenyCapAlreadyCreated)]
fun currency_has_one_deny_cap() {
    let ctx = &mut tx_context::dummy();
    let (mut init, _treasury) = start(ctx);
    2u8.do!(|_| destroy(init.make_regulated(false, ctx)));
    abort
}

#[test, expected_failure(abort_code = coin_registry::ECurrencyAlreadyRegistered)]
fun metadata_is_migrated_once() {
    let ctx = &mut tx_context::dummy();
    let mut registry = coin_registry::create_coin_data_registry_for_testing(ctx);
    let metadata = legacy_metadata(b"S", ctx);
    2u8.do!(|_| registry.migrate_legacy_metadata(&metadata, ctx));
    abort
}

#[test, expected_failure(abort_code = coin_registry::EEmptySupply)]
fun empty_supply_cannot_be_fixed_during_creation() {
    let (mut init, treasury) = start(&mut tx_context::dummy());
    init.make_supply_fixed(treasury);
    destroy(init);
}

#[test, expected_failure(abort_code = coin_registry::EEmptySupply)]
fun empty_supply_cannot_be_burn_only_during_creation() {
    let (mut init, treasury) = start(&mut tx_context::dummy());
    init.make_supply_burn_only(treasury);
    destroy(init);
}

#[test, expected_failure(abort_code = coin_registry::ESupplyNotBurnOnly)]
fun fixed_supply_cannot_be_burnt() {
    let ctx = &mut tx_context::dummy();
    let (mut init, mut treasury) = start(ctx);
    let minted = treasury.mint(1, ctx);
    init.make_supply_fixed(treasury);
    finish(init, ctx).burn(minted);
    abort
}

#[test, expected_failure(abort_code = coin_registry::EInvariantViolation)]
fun supply_is_given_up_once() {
    let ctx = &mut tx_context::dummy();
    let (init, treasury) = start(ctx);
    let mut currency = finish(init, ctx);
    currency.make_supply_burn_only(treasury);
    currency.make_supply_fixed(coin::create_treasury_cap_for_testing(ctx));
    destroy(currency);
}

#[test, expected_failure(abort_code = coin_registry::EDeletionNotSupported)]
fun legacy_metadata_cannot_be_deleted() {
    let ctx = &mut tx_context::dummy();
    let metadata = legacy_metadata(b"S", ctx);
    migrate(&metadata, ctx).delete_migrated_legacy_metadata(metadata);
    abort
}

#[test, expected_failure(abort_code = coin_registry::ENotOneTimeWitness)]
fun witness_must_be_one_time() {
    let (_init, _treasury) = new_with_witness(true, &mut tx_context::dummy());
    abort
}

#[test, expected_failure(abort_code = coin_registry::EBorrowLegacyMetadata)]
fun migrated_currency_lends_no_metadata() {
    let ctx = &mut tx_context::dummy();
    let (_lent, _duty) = migrate(&legacy_metadata(b"S", ctx), ctx).borrow_legacy_metadata(ctx);
    abort
}

#[test, expected_failure(abort_code = coin_registry::EDuplicateBorrow)]
fun second_loan_cannot_be_returned() {
    let ctx = &mut tx_context::dummy();
    let (init, _treasury) = start(ctx);
    let mut currency = finish(init, ctx);
    let (first, first_duty) = currency.borrow_legacy_metadata(ctx);
    let (second, second_duty) = currency.borrow_legacy_metadata(ctx);
    currency.return_borrowed_legacy_metadata(first, first_duty, ctx);
    currency.return_borrowed_legacy_metadata(second, second_duty, ctx);
    abort
}
