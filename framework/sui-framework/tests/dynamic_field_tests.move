/// `dynamic_field`, `dynamic_object_field` and `derived_object`.
#[test_only]
module sui::dynamic_field_tests;

use std::option::{none, some};
use std::unit_test::{assert_eq, destroy};
use sui::{derived_object, dynamic_field as df, dynamic_object_field as dof};

public struct Counter has key, store { id: UID, count: u8 }

public struct Other has key, store { id: UID }

fun counter(count: u8, ctx: &mut TxContext): Counter { Counter { id: object::new(ctx), count } }

/// Runs `$f` on an object that has `7` under the name `1u8`, and a counter at `7` under the same name.
macro fun with_parent($f: |&mut UID, &mut TxContext|) {
    let ctx = &mut tx_context::dummy();
    let mut parent = object::new(ctx);
    df::add(&mut parent, 1u8, 7u64);
    dof::add(&mut parent, 1u8, counter(7, ctx));
    $f(&mut parent, ctx);
    parent.delete()
}

#[test]
fun field_life_cycle() {
    with_parent!(|parent, _| {
        assert!(df::exists(parent, 1u8) && !df::exists(parent, 1u16));
        assert!(df::exists_with_type<_, u64>(parent, 1u8) && !df::exists_with_type<_, u8>(parent, 1u8));
        *df::borrow_mut(parent, 1u8) = 8u64;
        assert_eq!(df::replace(parent, 1u8, true), some(8u64));
        assert_eq!(df::remove_opt(parent, 1u8), some(true));
        assert_eq!(df::remove_opt(parent, 1u8), none<bool>());
    })
}

#[test]
fun field_macros_evaluate_defaults_lazily() {
    with_parent!(|parent, _| {
        assert_eq!(*df::borrow_or_add!<u8, u64>(parent, 1, abort), 7);
        *df::borrow_mut_or_add!(parent, 2u8, 0u64) = 3;
        df::get_mut_do!(parent, 2u8, |value: &mut u64| *value = *value + 1);
        df::get_do!(parent, 3u8, |_: &u64| assert!(false));
        assert_eq!(df::get_fold!(parent, 2u8, 0, |value: &u64| *value), 4);
        assert_eq!(df::get_mut_fold!(parent, 3u8, 9, |value: &mut u64| *value), 9);
    })
}

#[test]
fun object_field_life_cycle() {
    with_parent!(|parent, ctx| {
        assert!(dof::exists_with_type<_, Counter>(parent, 1u8));
        assert!(!dof::exists_with_type<_, Other>(parent, 1u8));
        assert!(!dof::exists_with_type<_, Other>(parent, 2u8));
        dof::borrow_mut<_, Counter>(parent, 1u8).count = 8;
        let id = dof::id(parent, 1u8);
        let old: Counter = dof::replace(parent, 1u8, counter(0, ctx)).destroy_some();
        assert!(old.count == 8 && id == some(object::id(&old)));
        assert_eq!(dof::get_fold!(parent, 1u8, 9, |new: &Counter| new.count), 0);
        destroy(vector[old, dof::remove(parent, 1u8)]);
        assert!(dof::id(parent, 1u8).is_none() && df::exists(parent, 1u8));
        assert_eq!(dof::borrow_or_add!(parent, 1u8, counter(5, ctx)).count, 5);
    })
}

#[test, expected_failure(abort_code = df::EFieldAlreadyExists)]
fun name_is_taken_whatever_the_value_type() { with_parent!(|parent, _| df::add(parent, 1u8, true)) }

#[test, expected_failure(abort_code = df::EFieldDoesNotExist)]
fun missing_field() { with_parent!(|parent, _| { df::borrow<_, u64>(parent, 2u8); }) }

#[test, expected_failure(abort_code = df::EFieldTypeMismatch)]
fun field_of_another_type() { with_parent!(|parent, _| { df::remove_opt<_, bool>(parent, 1u8); }) }

#[test, expected_failure(abort_code = df::EFieldAlreadyExists)]
fun object_name_is_taken() { with_parent!(|parent, ctx| dof::add(parent, 1u8, counter(0, ctx))) }

#[test, expected_failure(abort_code = df::EFieldTypeMismatch)]
fun object_of_another_type() { with_parent!(|parent, _| { dof::borrow<_, Other>(parent, 1u8); }) }

#[test]
fun derived_address_matches_the_sdk() {
    // From `deriveObjectID` of @mysten/sui.
    let expected = @0xd8e29c73fb54936a89fc2de47a29b4c44a3db73e847437a7d74c865e99c48bc5;
    assert_eq!(derived_object::derive_address(@0xcafe.to_id(), 7u64), expected);
}

#[test]
fun claim_gives_the_derived_address() {
    with_parent!(|parent, _| {
        assert!(!derived_object::exists(parent, 1u8));
        let derived = derived_object::claim(parent, 1u8);
        assert_eq!(derived.to_address(), derived_object::derive_address(parent.to_inner(), 1u8));
        derived.delete();
        assert!(derived_object::exists(parent, 1u8));
    })
}

#[test, expected_failure(abort_code = derived_object::EObjectAlreadyExists)]
fun deleted_object_cannot_be_claimed_again() {
    with_parent!(|parent, _| 2u8.do!(|_| derived_object::claim(parent, true).delete()))
}
