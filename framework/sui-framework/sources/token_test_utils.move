/// Fixtures for tests of closed-loop tokens. `get_` makes a thing, and `return_` disposes of it.
#[test_only]
module sui::token_test_utils;

use sui::coin::{Self, TreasuryCap};
use sui::token::{Self, Token, TokenPolicy, TokenPolicyCap};

/// Sui's value, so that objects get the same IDs.
const DIGEST: vector<u8> = x"3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532";

public struct TEST has drop {}

public fun ctx(sender: address): TxContext { tx_context::new(sender, DIGEST, 0, 0, 0) }

public fun mint(amount: u64, ctx: &mut TxContext): Token<TEST> { token::mint_for_testing(amount, ctx) }

public fun burn(token: Token<TEST>) { token::burn_for_testing(token) }

public fun get_treasury_cap(ctx: &mut TxContext): TreasuryCap<TEST> {
    coin::create_treasury_cap_for_testing(ctx)
}

#[allow(lint(share_owned))]
public fun return_treasury_cap(treasury: TreasuryCap<TEST>) { transfer::public_share_object(treasury) }

public fun get_policy(ctx: &mut TxContext): (TokenPolicy<TEST>, TokenPolicyCap<TEST>) {
    token::new_policy_for_testing(ctx)
}

public fun return_policy(policy: TokenPolicy<TEST>, cap: TokenPolicyCap<TEST>) {
    token::burn_policy_for_testing(policy, cap)
}
