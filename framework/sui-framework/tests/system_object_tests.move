/// `authenticator_state`, `address_alias`, `display_registry` and `forwarding_address`.
#[test_only]
module sui::system_object_tests;

use std::unit_test::{assert_eq, destroy};
use sui::address_alias::{Self, AddressAliases, AddressAliasState};
use sui::authenticator_state::{Self, ActiveJwk, AuthenticatorState};
use sui::display_registry::{Self, Display, DisplayRegistry, SystemMigrationCap};
use sui::forwarding_address::{Self, ForwardingAddressRegistry};
use sui::kiosk_test_utils::{Asset, get_publisher};
use sui::test_scenario::{Self, Scenario};

/// Creates a system object, and runs steps on it in the next transaction.
macro fun with_shared<$T>($create: |&mut TxContext|, $steps: |&mut $T, &mut Scenario|) {
    let mut scenario = test_scenario::begin(@0x0);
    $create(scenario.ctx());
    scenario.next_tx(@0x0);
    let mut shared = scenario.take_shared<$T>();
    $steps(&mut shared, &mut scenario);
    test_scenario::return_shared(shared);
    scenario.end();
}

fun key(issuer: vector<u8>, id: vector<u8>, kind: vector<u8>, epoch: u64): ActiveJwk {
    authenticator_state::create_active_jwk(issuer.to_string(), id.to_string(), kind.to_string(), epoch)
}

#[test]
fun keys_merge_and_expire() {
    with_shared!<AuthenticatorState>(|ctx| authenticator_state::create_for_testing(ctx), |state, scenario| {
        let ctx = scenario.ctx();
        let (stale, lonely) = (key(b"z", b"1", b"x", 1), key(b"aa", b"1", b"x", 1));
        state.update_authenticator_state_for_testing(vector[stale, key(b"z", b"3", b"x", 1), lonely], ctx);
        let (added, renewed) = (key(b"z", b"2", b"x", 5), key(b"z", b"3", b"x", 5));
        let seen = vector[key(b"z", b"1", b"y", 5), added, key(b"z", b"2", b"y", 6), renewed];
        state.update_authenticator_state_for_testing(seen, ctx);
        assert_eq!(state.get_active_jwks_for_testing(ctx), vector[stale, added, renewed, lonely]);
        state.expire_jwks_for_testing(5, ctx);
        assert_eq!(state.get_active_jwks_for_testing(ctx), vector[added, renewed, lonely]);
    })
}

#[test, expected_failure(abort_code = authenticator_state::EJwksNotSorted)]
fun shorter_issuer_sorts_first() {
    with_shared!<AuthenticatorState>(|ctx| authenticator_state::create_for_testing(ctx), |state, scenario| {
        let seen = vector[key(b"aa", b"1", b"x", 1), key(b"z", b"1", b"x", 1)];
        state.update_authenticator_state_for_testing(seen, scenario.ctx())
    })
}

macro fun with_aliases($steps: |&mut AddressAliases|) {
    with_shared!<AddressAliasState>(|ctx| address_alias::create_for_testing(ctx), |state, scenario| {
        scenario.next_tx(@0xa);
        address_alias::enable(state, scenario.ctx());
        scenario.next_tx(@0xa);
        let mut signers = scenario.take_from_sender<AddressAliases>();
        $steps(&mut signers);
        destroy(signers)
    })
}

#[test]
fun sender_can_give_up_its_own_key() {
    with_aliases!(|signers| {
        address_alias::add(signers, @0xb);
        address_alias::remove(signers, @0xa);
        let encoded = std::bcs::to_bytes(signers);
        assert_eq!(encoded.skip(32), std::bcs::to_bytes(&vector[@0xb]))
    })
}

#[test, expected_failure(abort_code = address_alias::ECannotRemoveLastAlias)]
fun last_alias_stays() { with_aliases!(|signers| address_alias::remove(signers, @0xa)) }

#[test, expected_failure(abort_code = address_alias::ETooManyAliases)]
fun ninth_alias() {
    with_aliases!(|signers| {
        address_alias::replace_all(signers, vector::tabulate!(8, |index| sui::address::from_u256(index as u256)));
        address_alias::add(signers, @0xb)
    })
}

#[test]
fun display_fields_are_set_and_moved() {
    with_shared!<DisplayRegistry>(|ctx| display_registry::create_internal(ctx), |registry, scenario| {
        let mut publisher = get_publisher(scenario.ctx());
        let (mut display, cap) = registry.new_with_publisher<Asset>(&mut publisher, scenario.ctx());
        assert!(object::id_address(registry) == @0xd && display.cap_id() == option::some(object::id(&cap)));
        let (name, link) = (b"name".to_string(), b"link".to_string());
        vector[name, link, name].do!(|field| display.set(&cap, field, field));
        assert_eq!(display.fields().keys(), vector[link, name]);
        display.unset(&cap, link);
        assert_eq!(display.fields().keys(), vector[name]);
        display.clear(&cap);
        assert!(display.fields().is_empty());
        destroy(display);
        destroy(cap);
        destroy(publisher)
    })
}

#[test]
fun migrated_display_is_claimed_with_the_old_one() {
    with_shared!<DisplayRegistry>(|ctx| display_registry::create_internal(ctx), |registry, scenario| {
        let migrator = scenario.take_from_address<SystemMigrationCap>(display_registry::migration_cap_receiver());
        let names = vector[b"name".to_string()];
        registry.system_migration<Asset>(&migrator, names, names, scenario.ctx());
        registry.system_migration<Asset>(&migrator, vector[], vector[], scenario.ctx());
        display_registry::destroy_system_migration_cap(migrator);
        scenario.next_tx(@0xa);
        let mut display = scenario.take_shared<Display<Asset>>();
        assert!(display.cap_id().is_none() && display.fields().keys() == names);
        let publisher = get_publisher(scenario.ctx());
        let cap = display.claim(sui::display::new(&publisher, scenario.ctx()), scenario.ctx());
        assert_eq!(display.cap_id(), option::some(object::id(&cap)));
        test_scenario::return_shared(display);
        destroy(cap);
        destroy(publisher)
    })
}

#[test, expected_failure(abort_code = display_registry::EDisplayAlreadyExists)]
fun one_display_for_each_type() {
    with_shared!<DisplayRegistry>(|ctx| display_registry::create_internal(ctx), |registry, scenario| {
        let publisher = get_publisher(scenario.ctx());
        2u8.do!(|_| {
            let legacy = sui::display::new<Asset>(&publisher, scenario.ctx());
            let (display, cap) = registry.migrate_v1_to_v2(legacy, scenario.ctx());
            destroy(display);
            destroy(cap)
        });
        destroy(publisher)
    })
}

#[test]
fun forwarding_registry_has_its_reserved_id() {
    with_shared!<ForwardingAddressRegistry>(
        |ctx| forwarding_address::create_for_testing(ctx),
        |registry, _| assert_eq!(object::id_address(registry), @0xfa),
    )
}
