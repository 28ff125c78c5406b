/// `package` and `display`.
#[test_only]
module sui::package_tests;

use std::string::String;
use std::unit_test::{assert_eq, destroy};
use sui::display::{Self, Display, DisplayCreated, VersionUpdated};
use sui::package::{Self, UpgradeCap};
use sui::{bcs, event, vec_map};

public struct PACKAGE_TESTS has drop {}

public struct Hero has key { id: UID }

fun publish(): UpgradeCap { package::test_publish(@0xcafe.to_id(), &mut tx_context::dummy()) }

fun texts(words: vector<vector<u8>>): vector<String> { words.map!(|word| word.to_string()) }

fun hero_display(names: vector<vector<u8>>, templates: vector<vector<u8>>): Display<Hero> {
    let ctx = &mut tx_context::dummy();
    let publisher = package::claim(PACKAGE_TESTS {}, ctx);
    let display = display::new_with_fields(&publisher, texts(names), texts(templates), ctx);
    publisher.burn();
    display
}

#[test]
fun publisher_knows_its_package_and_module() {
    let publisher = package::claim(PACKAGE_TESTS {}, &mut tx_context::dummy());
    assert_eq!(*publisher.package(), @sui.to_ascii_string());
    assert_eq!(*publisher.module_().as_bytes(), b"package_tests");
    assert!(publisher.from_module<Hero>() && !publisher.from_module<ID>());
    assert!(publisher.from_package<ID>() && !publisher.from_package<String>());
    publisher.burn();
}

#[test, expected_failure(abort_code = package::ENotOneTimeWitness)]
fun publisher_needs_a_one_time_witness() { package::claim_and_keep(true, &mut tx_context::dummy()) }

#[test]
fun upgrade_moves_the_cap_to_the_next_version() {
    let mut cap = publish();
    cap.only_additive_upgrades();
    let ticket = cap.authorize(package::dep_only_policy(), b"digest");
    assert!(ticket.package() == @0xcafe.to_id() && ticket.policy() == 192 && ticket.digest() == &b"digest");
    assert_eq!(cap.package().to_address(), @0x0);
    let receipt = ticket.test_upgrade();
    let latest = receipt.package();
    assert_eq!(receipt.cap(), object::id(&cap));
    cap.commit(receipt);
    assert!(cap.package() == latest && cap.version() == 2 && cap.policy() == 128);
    cap.make_immutable();
}

#[test, expected_failure(abort_code = package::ETooPermissive)]
fun policy_cannot_be_loosened() {
    let mut cap = publish();
    cap.only_dep_upgrades();
    cap.only_additive_upgrades();
    abort
}

#[test, expected_failure(abort_code = package::ETooPermissive)]
fun ticket_cannot_be_looser_than_the_cap() {
    let mut cap = publish();
    cap.only_additive_upgrades();
    destroy(cap.authorize(package::compatible_policy(), b""));
    abort
}

#[test, expected_failure(abort_code = package::EAlreadyAuthorized)]
fun one_ticket_at_a_time() {
    let mut cap = publish();
    2u8.do!(|_| destroy(cap.authorize(0, b"")));
    abort
}

#[test, expected_failure(abort_code = package::ENotAuthorized)]
fun commit_needs_a_pending_upgrade() {
    // Both capabilities come from a new dummy context, and so have the same ID.
    let receipt = publish().authorize(0, b"").test_upgrade();
    publish().commit(receipt);
    abort
}

#[test, expected_failure(abort_code = package::EWrongUpgradeCap)]
fun receipt_belongs_to_one_cap() {
    let ctx = &mut tx_context::dummy();
    let receipt = package::test_publish(@0xa.to_id(), ctx).authorize(0, b"").test_upgrade();
    package::test_publish(@0xa.to_id(), ctx).commit(receipt);
    abort
}

#[test, expected_failure(abort_code = package::EUpgradeInProgress)]
fun no_original_id_while_upgrading() {
    let mut cap = publish();
    destroy(cap.authorize(0, b""));
    cap.original_package_id();
    abort
}

#[test]
fun display_announces_its_fields() {
    let mut display = hero_display(vector[b"a", b"b", b"c"], vector[b"1", b"2", b"3"]);
    assert_eq!(event::events_by_type<DisplayCreated<Hero>>().length(), 1);
    display.edit(b"a".to_string(), b"{name}".to_string());
    display.remove(b"b".to_string());
    assert!(display.version() == 0 && event::num_events() == 1);
    display.update_version();

    let fields = vec_map::from_keys_values(texts(vector[b"c", b"a"]), texts(vector[b"3", b"{name}"]));
    assert_eq!(*display.fields(), fields);
    let expected = vector[object::id_bytes(&display), x"0100", bcs::to_bytes(&fields)].flatten();
    assert_eq!(bcs::to_bytes(&event::events_by_type<VersionUpdated<Hero>>()[0]), expected);
    display.destroy();
}

#[test, expected_failure(abort_code = display::ENotOwner)]
fun display_needs_the_types_publisher() {
    let ctx = &mut tx_context::dummy();
    display::create_and_keep<Hero>(&package::test_claim(b"".to_string(), ctx), ctx);
    abort
}

#[test, expected_failure(abort_code = display::EVecLengthMismatch)]
fun display_needs_a_template_for_each_name() { hero_display(vector[b"a"], vector[]).destroy() }

#[test, expected_failure(abort_code = vec_map::EKeyAlreadyExists)]
fun display_names_are_unique() { hero_display(vector[b"a", b"a"], vector[b"", b""]).destroy() }
