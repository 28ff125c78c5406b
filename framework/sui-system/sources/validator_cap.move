/// The right to quote a validator's gas price and to report other validators, which it may hand to someone
/// else.
module sui_system::validator_cap;

/// Valid only while its ID is the validator's `operation_cap_id`.
public struct UnverifiedValidatorOperationCap has key, store {
    id: UID,
    authorizer_validator_address: address,
}

/// Shows that a cap was checked against its validator in this transaction.
public struct ValidatorOperationCap has drop {
    authorizer_validator_address: address,
}

/// Sends a new cap to `validator`, and gives its ID.
public(package) fun issue(validator: address, ctx: &mut TxContext): ID {
    let id = object::new(ctx);
    let cap_id = id.to_inner();
    transfer::transfer(
        UnverifiedValidatorOperationCap { id, authorizer_validator_address: validator },
        validator,
    );
    cap_id
}

public(package) fun claimed_validator(cap: &UnverifiedValidatorOperationCap): address {
    cap.authorizer_validator_address
}

public(package) fun into_verified(cap: &UnverifiedValidatorOperationCap): ValidatorOperationCap {
    ValidatorOperationCap { authorizer_validator_address: cap.claimed_validator() }
}

public(package) fun validator(cap: &ValidatorOperationCap): address { cap.authorizer_validator_address }
