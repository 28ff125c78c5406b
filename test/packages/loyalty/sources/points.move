/// Points that can be spent, up to a limit at a time, and cannot be passed on.
module loyalty::points;

use sui::token::{Self, ActionRequest, TokenPolicy};

const EOverLimit: u64 = 100;

public struct POINTS() has drop;

public struct Limit() has drop;

fun init(witness: POINTS, ctx: &mut TxContext) {
    let (name, blank) = (b"Points".to_string(), b"".to_string());
    let (currency, treasury) = sui::coin_registry::new_currency_with_otw(witness, 0, name, name, blank, blank, ctx);
    currency.finalize_and_delete_metadata_cap(ctx);
    let (mut policy, cap) = token::new_policy(&treasury, ctx);
    policy.add_rule_for_action<_, Limit>(&cap, token::spend_action(), ctx);
    token::add_rule_config(Limit(), &mut policy, &cap, 50u64, ctx);
    policy.share_policy();
    transfer::public_transfer(cap, ctx.sender());
    transfer::public_transfer(treasury, ctx.sender())
}

public fun check_limit(policy: &TokenPolicy<POINTS>, request: &mut ActionRequest<POINTS>, ctx: &mut TxContext) {
    assert!(request.amount() <= *token::rule_config(Limit(), policy), EOverLimit);
    token::add_approval(Limit(), request, ctx)
}
