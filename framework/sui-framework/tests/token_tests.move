#[test_only]
module sui::token_tests;

use std::option::{none, some};
use std::unit_test::{assert_eq, destroy};
use sui::token::{Self, TokenPolicy, TokenPolicyCap};
use sui::token_test_utils::{TEST, ctx, get_policy, get_treasury_cap, mint, return_policy};

public struct Limit() has drop;
public struct Unasked() has drop;

/// Runs steps on a policy that allows nothing.
macro fun with_policy($steps: |&mut TokenPolicy<TEST>, &TokenPolicyCap<TEST>, &mut TxContext|) {
    let ctx = &mut ctx(@0xa);
    let (mut policy, cap) = get_policy(ctx);
    $steps(&mut policy, &cap, ctx);
    return_policy(policy, cap)
}

#[test]
fun spending_stays_in_the_supply_until_flushed() {
    with_policy!(|policy, cap, ctx| {
        let mut treasury = get_treasury_cap(ctx);
        let mut points = token::mint(&mut treasury, 100, ctx);
        policy.add_rule_for_action<TEST, Limit>(cap, token::spend_action(), ctx);
        let mut request = points.split(30, ctx).spend(ctx);
        assert!(request.spent() == some(30) && request.action() == b"spend".to_string());
        token::add_approval(Unasked(), &mut request, ctx);
        token::add_approval(Limit(), &mut request, ctx);
        let (_, amount, sender, recipient) = policy.confirm_request_mut(request, ctx);
        assert!(amount == 30 && sender == @0xa && recipient == none());
        assert!(policy.spent_balance() == 30 && treasury.total_supply() == 100);
        assert_eq!(policy.flush(&mut treasury, ctx), 30);

        token::confirm_with_treasury_cap(&mut treasury, points.split(20, ctx).spend(ctx), ctx);
        assert_eq!(treasury.total_supply(), 50);
        points.join(token::zero(ctx));
        token::burn(&mut treasury, points);
        assert_eq!(treasury.total_supply(), 0);
        destroy(treasury)
    })
}

#[test]
fun conversions_and_transfers_describe_themselves() {
    with_policy!(|policy, cap, ctx| {
        let (coin, request) = mint(7, ctx).to_coin(ctx);
        let (name, _, _, _) = token::confirm_with_policy_cap(cap, request, ctx);
        assert_eq!(name, b"to_coin".to_string());
        let (points, request) = token::from_coin(coin, ctx);
        assert!(request.action() == b"from_coin".to_string() && request.spent() == none());
        destroy(request);
        policy.allow(cap, token::transfer_action(), ctx);
        let (name, amount, _, recipient) = policy.confirm_request(points.transfer(@0xb, ctx), ctx);
        assert!(name == b"transfer".to_string() && amount == 7 && recipient == some(@0xb));
        policy.disallow(cap, name, ctx);
        assert!(!policy.is_allowed(&name))
    })
}

#[test]
fun rules_keep_a_configuration() {
    with_policy!(|policy, cap, ctx| {
        token::add_rule_config(Limit(), policy, cap, 1u64, ctx);
        *token::rule_config_mut(Limit(), policy, cap) = 2u64;
        assert!(policy.has_rule_config<TEST, Limit>() && !policy.has_rule_config_with_type<TEST, Limit, u8>());
        assert_eq!(*token::rule_config(Limit(), policy), 2u64);
        assert_eq!(policy.remove_rule_config<TEST, Limit, u64>(cap, ctx), 2);

        let action = b"gift".to_string();
        policy.add_rule_for_action<TEST, Limit>(cap, action, ctx);
        policy.add_rule_for_action<TEST, Unasked>(cap, action, ctx);
        policy.remove_rule_for_action<TEST, Limit>(cap, action, ctx);
        assert_eq!(policy.rules(&action).into_keys(), vector[std::type_name::with_defining_ids<Unasked>()])
    })
}

#[test, expected_failure(abort_code = token::EUnknownAction)]
fun action_that_is_not_allowed() {
    with_policy!(|policy, _, ctx| { policy.confirm_request(mint(1, ctx).transfer(@0xb, ctx), ctx); })
}

#[test, expected_failure(abort_code = token::ENotApproved)]
fun action_without_its_approval() {
    with_policy!(|policy, cap, ctx| {
        policy.add_rule_for_action<TEST, Limit>(cap, token::spend_action(), ctx);
        policy.confirm_request_mut(mint(1, ctx).spend(ctx), ctx);
    })
}

#[test, expected_failure(abort_code = token::ECantConsumeBalance)]
fun policy_cap_cannot_confirm_spending() {
    with_policy!(|_, cap, ctx| { token::confirm_with_policy_cap(cap, mint(1, ctx).spend(ctx), ctx); })
}

#[test, expected_failure(abort_code = token::EUseImmutableConfirm)]
fun mutable_confirmation_needs_a_balance() {
    with_policy!(|policy, cap, ctx| {
        policy.allow(cap, token::transfer_action(), ctx);
        policy.confirm_request_mut(mint(1, ctx).transfer(@0xb, ctx), ctx);
    })
}

#[test, expected_failure(abort_code = token::ENotAuthorized)]
fun another_policys_cap() {
    with_policy!(|_, cap, ctx| {
        let (mut other, other_cap) = get_policy(ctx);
        other.allow(cap, token::spend_action(), ctx);
        return_policy(other, other_cap)
    })
}

#[test, expected_failure(abort_code = token::ENoConfig)]
fun missing_configuration() { with_policy!(|policy, _, _| { token::rule_config<_, _, u8>(Limit(), policy); }) }

#[test, expected_failure(abort_code = token::EBalanceTooLow)]
fun splitting_too_much() {
    let ctx = &mut ctx(@0xa);
    let mut points = mint(1, ctx);
    destroy(points.split(2, ctx));
    destroy(points)
}

#[test, expected_failure(abort_code = token::ENotZero)]
fun destroying_value() { mint(1, &mut ctx(@0xa)).destroy_zero() }
