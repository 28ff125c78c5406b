/// How candidates and former validators are stored, so that `Validator` can get a new layout.
module sui_system::validator_wrapper;

use sui::versioned::{Self, Versioned};
use sui_system::validator::Validator;

const EInvalidVersion: u64 = 0;

const LAYOUT: u64 = 1;

public struct ValidatorWrapper has store {
    inner: Versioned,
}

public(package) fun create_v1(validator: Validator, ctx: &mut TxContext): ValidatorWrapper {
    ValidatorWrapper { inner: versioned::create(LAYOUT, validator, ctx) }
}

public(package) fun get_mut(wrapper: &mut ValidatorWrapper): &mut Validator {
    assert!(wrapper.inner.version() == LAYOUT, EInvalidVersion);
    wrapper.inner.load_value_mut()
}

public(package) fun unwrap(wrapper: ValidatorWrapper): Validator {
    let ValidatorWrapper { inner } = wrapper;
    assert!(inner.version() == LAYOUT, EInvalidVersion);
    inner.destroy()
}

#[test_only]
public(package) fun get(wrapper: &ValidatorWrapper): &Validator { wrapper.inner.load_value() }
