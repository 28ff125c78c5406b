/// Closed-loop tokens. A `Token` lacks `store`, so it moves only through this module, and each move yields an
/// `ActionRequest` that the currency's policy or one of its caps must confirm.
module sui::token;

use std::string::String;
use std::type_name::{Self, TypeName};
use sui::balance::{Self, Balance};
use sui::coin::{Coin, TreasuryCap};
use sui::dynamic_field;
use sui::event;
use sui::vec_map::{Self, VecMap};
use sui::vec_set::{Self, VecSet};

const EUnknownAction: u64 = 0;
const ENotApproved: u64 = 1;
const ENotAuthorized: u64 = 2;
const EBalanceTooLow: u64 = 3;
const ENotZero: u64 = 4;
const ECantConsumeBalance: u64 = 5;
const ENoConfig: u64 = 6;
const EUseImmutableConfirm: u64 = 7;

public struct Token<phantom T> has key {
    id: UID,
    balance: Balance<T>,
}

public struct TokenPolicy<phantom T> has key {
    id: UID,
    /// Still part of the supply, until `flush` burns it.
    spent_balance: Balance<T>,
    /// For each allowed action, the rules that must approve it.
    rules: VecMap<String, VecSet<TypeName>>,
}

public struct TokenPolicyCap<phantom T> has key, store {
    id: UID,
    `for`: ID,
}

public struct ActionRequest<phantom T> {
    name: String,
    amount: u64,
    sender: address,
    recipient: Option<address>,
    spent_balance: Option<Balance<T>>,
    approvals: VecSet<TypeName>,
}

/// Names the dynamic field that holds a rule's configuration. `is_protected` is always true.
public struct RuleKey<phantom Rule> has copy, drop, store {
    is_protected: bool,
}

public struct TokenPolicyCreated<phantom T> has copy, drop {
    id: ID,
    is_mutable: bool,
}

// === Free to any holder ===

public fun value<T>(token: &Token<T>): u64 { token.balance.value() }

public fun zero<T>(ctx: &mut TxContext): Token<T> { wrap(balance::zero(), ctx) }

public fun destroy_zero<T>(token: Token<T>) {
    assert!(token.value() == 0, ENotZero);
    token.unwrap().destroy_zero()
}

public fun split<T>(token: &mut Token<T>, amount: u64, ctx: &mut TxContext): Token<T> {
    assert!(amount <= token.value(), EBalanceTooLow);
    wrap(token.balance.split(amount), ctx)
}

public fun join<T>(token: &mut Token<T>, other: Token<T>) {
    token.balance.join(other.unwrap());
}

#[allow(lint(self_transfer))]
public fun keep<T>(token: Token<T>, ctx: &mut TxContext) { transfer::transfer(token, ctx.sender()) }

// === Actions that need confirming ===

public fun transfer_action(): String { b"transfer".to_string() }

public fun spend_action(): String { b"spend".to_string() }

public fun to_coin_action(): String { b"to_coin".to_string() }

public fun from_coin_action(): String { b"from_coin".to_string() }

public fun transfer<T>(token: Token<T>, recipient: address, ctx: &mut TxContext): ActionRequest<T> {
    let mut request = plain_request(transfer_action(), token.value(), ctx);
    request.recipient.fill(recipient);
    transfer::transfer(token, recipient);
    request
}

public fun spend<T>(token: Token<T>, ctx: &mut TxContext): ActionRequest<T> {
    let mut request = plain_request(spend_action(), token.value(), ctx);
    request.spent_balance.fill(token.unwrap());
    request
}

public fun to_coin<T>(token: Token<T>, ctx: &mut TxContext): (Coin<T>, ActionRequest<T>) {
    let request = plain_request(to_coin_action(), token.value(), ctx);
    (token.unwrap().into_coin(ctx), request)
}

public fun from_coin<T>(coin: Coin<T>, ctx: &mut TxContext): (Token<T>, ActionRequest<T>) {
    let request = plain_request(from_coin_action(), coin.value(), ctx);
    (wrap(coin.into_balance(), ctx), request)
}

// === Requests ===

public fun new_request<T>(
    name: String,
    amount: u64,
    recipient: Option<address>,
    spent_balance: Option<Balance<T>>,
    ctx: &TxContext,
): ActionRequest<T> {
    let sender = ctx.sender();
    ActionRequest { name, amount, sender, recipient, spent_balance, approvals: vec_set::empty() }
}

public fun action<T>(request: &ActionRequest<T>): String { request.name }

public fun amount<T>(request: &ActionRequest<T>): u64 { request.amount }

public fun sender<T>(request: &ActionRequest<T>): address { request.sender }

public fun recipient<T>(request: &ActionRequest<T>): Option<address> { request.recipient }

public fun approvals<T>(request: &ActionRequest<T>): VecSet<TypeName> { request.approvals }

public fun spent<T>(request: &ActionRequest<T>): Option<u64> {
    request.spent_balance.map_ref!(|spent| spent.value())
}

public fun add_approval<T, Rule: drop>(_: Rule, request: &mut ActionRequest<T>, _ctx: &mut TxContext) {
    request.approvals.insert(type_name::with_defining_ids<Rule>())
}

/// Approvals that the policy does not ask for do no harm.
public fun confirm_request<T>(
    policy: &TokenPolicy<T>,
    request: ActionRequest<T>,
    _ctx: &mut TxContext,
): (String, u64, address, Option<address>) {
    assert!(request.spent_balance.is_none(), ECantConsumeBalance);
    assert!(policy.is_allowed(&request.name), EUnknownAction);
    let required = policy.rules[&request.name].keys();
    assert!(required.all!(|rule| request.approvals.contains(rule)), ENotApproved);
    request.close()
}

/// For a request that carries a spent balance, which the policy keeps.
public fun confirm_request_mut<T>(
    policy: &mut TokenPolicy<T>,
    mut request: ActionRequest<T>,
    ctx: &mut TxContext,
): (String, u64, address, Option<address>) {
    assert!(policy.is_allowed(&request.name), EUnknownAction);
    let spent = request.spent_balance.extract_or!(abort EUseImmutableConfirm);
    policy.spent_balance.join(spent);
    policy.confirm_request(request, ctx)
}

public fun confirm_with_policy_cap<T>(
    _: &TokenPolicyCap<T>,
    request: ActionRequest<T>,
    _ctx: &mut TxContext,
): (String, u64, address, Option<address>) {
    assert!(request.spent_balance.is_none(), ECantConsumeBalance);
    request.close()
}

/// Burns a spent balance at once.
public fun confirm_with_treasury_cap<T>(
    treasury: &mut TreasuryCap<T>,
    mut request: ActionRequest<T>,
    _ctx: &mut TxContext,
): (String, u64, address, Option<address>) {
    if (request.spent_balance.is_some()) {
        treasury.supply_mut().decrease_supply(request.spent_balance.extract());
    };
    request.close()
}

// === The policy ===

public fun new_policy<T>(_: &TreasuryCap<T>, ctx: &mut TxContext): (TokenPolicy<T>, TokenPolicyCap<T>) {
    allowing_nothing(ctx)
}

#[allow(lint(share_owned))]
public fun share_policy<T>(policy: TokenPolicy<T>) {
    let id = policy.id.to_inner();
    transfer::share_object(policy);
    event::emit(TokenPolicyCreated<T> { id, is_mutable: true })
}

public fun is_allowed<T>(policy: &TokenPolicy<T>, action: &String): bool { policy.rules.contains(action) }

public fun rules<T>(policy: &TokenPolicy<T>, action: &String): VecSet<TypeName> { policy.rules[action] }

public fun spent_balance<T>(policy: &TokenPolicy<T>): u64 { policy.spent_balance.value() }

public fun allow<T>(
    policy: &mut TokenPolicy<T>,
    cap: &TokenPolicyCap<T>,
    action: String,
    _ctx: &mut TxContext,
) {
    assert!(cap.controls(policy), ENotAuthorized);
    policy.rules.insert(action, vec_set::empty())
}

public fun disallow<T>(
    policy: &mut TokenPolicy<T>,
    cap: &TokenPolicyCap<T>,
    action: String,
    _ctx: &mut TxContext,
) {
    assert!(cap.controls(policy), ENotAuthorized);
    let (_, _) = policy.rules.remove(&action);
}

/// Allows the action if it was not allowed yet.
public fun add_rule_for_action<T, Rule: drop>(
    policy: &mut TokenPolicy<T>,
    cap: &TokenPolicyCap<T>,
    action: String,
    _ctx: &mut TxContext,
) {
    assert!(cap.controls(policy), ENotAuthorized);
    let rule = type_name::with_defining_ids<Rule>();
    if (policy.is_allowed(&action)) policy.rules[&action].insert(rule)
    else policy.rules.insert(action, vec_set::singleton(rule))
}

public fun remove_rule_for_action<T, Rule: drop>(
    policy: &mut TokenPolicy<T>,
    cap: &TokenPolicyCap<T>,
    action: String,
    _ctx: &mut TxContext,
) {
    assert!(cap.controls(policy), ENotAuthorized);
    policy.rules[&action].remove(&type_name::with_defining_ids<Rule>())
}

// === A rule's configuration ===

public fun has_rule_config<T, Rule>(policy: &TokenPolicy<T>): bool {
    dynamic_field::exists(&policy.id, config_key<Rule>())
}

public fun has_rule_config_with_type<T, Rule, Config: store>(policy: &TokenPolicy<T>): bool {
    dynamic_field::exists_with_type<_, Config>(&policy.id, config_key<Rule>())
}

public fun add_rule_config<T, Rule: drop, Config: store>(
    _: Rule,
    policy: &mut TokenPolicy<T>,
    cap: &TokenPolicyCap<T>,
    config: Config,
    _ctx: &mut TxContext,
) {
    assert!(cap.controls(policy), ENotAuthorized);
    dynamic_field::add(&mut policy.id, config_key<Rule>(), config)
}

public fun rule_config<T, Rule: drop, Config: store>(_: Rule, policy: &TokenPolicy<T>): &Config {
    assert!(policy.has_rule_config_with_type<T, Rule, Config>(), ENoConfig);
    dynamic_field::borrow(&policy.id, config_key<Rule>())
}

public fun rule_config_mut<T, Rule: drop, Config: store>(
    _: Rule,
    policy: &mut TokenPolicy<T>,
    cap: &TokenPolicyCap<T>,
): &mut Config {
    assert!(policy.has_rule_config_with_type<T, Rule, Config>(), ENoConfig);
    assert!(cap.controls(policy), ENotAuthorized);
    dynamic_field::borrow_mut(&mut policy.id, config_key<Rule>())
}

/// Needs no witness, so that a rule cannot hold on to its place in a policy.
public fun remove_rule_config<T, Rule, Config: store>(
    policy: &mut TokenPolicy<T>,
    cap: &TokenPolicyCap<T>,
    _ctx: &mut TxContext,
): Config {
    assert!(policy.has_rule_config_with_type<T, Rule, Config>(), ENoConfig);
    assert!(cap.controls(policy), ENotAuthorized);
    dynamic_field::remove(&mut policy.id, config_key<Rule>())
}

// === The supply ===

public fun mint<T>(treasury: &mut TreasuryCap<T>, amount: u64, ctx: &mut TxContext): Token<T> {
    wrap(treasury.supply_mut().increase_supply(amount), ctx)
}

public fun burn<T>(treasury: &mut TreasuryCap<T>, token: Token<T>) {
    treasury.supply_mut().decrease_supply(token.unwrap());
}

/// Burns what has been spent and returns its amount.
public fun flush<T>(policy: &mut TokenPolicy<T>, treasury: &mut TreasuryCap<T>, _ctx: &mut TxContext): u64 {
    treasury.supply_mut().decrease_supply(policy.spent_balance.withdraw_all())
}

// === Shared steps ===

fun wrap<T>(balance: Balance<T>, ctx: &mut TxContext): Token<T> { Token { id: object::new(ctx), balance } }

fun unwrap<T>(token: Token<T>): Balance<T> {
    let Token { id, balance } = token;
    id.delete();
    balance
}

fun plain_request<T>(action: String, amount: u64, ctx: &TxContext): ActionRequest<T> {
    new_request(action, amount, option::none(), option::none(), ctx)
}

fun close<T>(request: ActionRequest<T>): (String, u64, address, Option<address>) {
    let ActionRequest { name, amount, sender, recipient, spent_balance, .. } = request;
    spent_balance.destroy_none();
    (name, amount, sender, recipient)
}

fun allowing_nothing<T>(ctx: &mut TxContext): (TokenPolicy<T>, TokenPolicyCap<T>) {
    let id = object::new(ctx);
    let cap = TokenPolicyCap { id: object::new(ctx), `for`: id.to_inner() };
    (TokenPolicy { id, spent_balance: balance::zero(), rules: vec_map::empty() }, cap)
}

fun controls<T>(cap: &TokenPolicyCap<T>, policy: &TokenPolicy<T>): bool { &cap.`for` == policy.id.as_inner() }

fun config_key<Rule>(): RuleKey<Rule> { RuleKey { is_protected: true } }

// === For tests ===

#[test_only]
public fun new_policy_for_testing<T>(ctx: &mut TxContext): (TokenPolicy<T>, TokenPolicyCap<T>) {
    allowing_nothing(ctx)
}

#[test_only]
public fun burn_policy_for_testing<T>(policy: TokenPolicy<T>, cap: TokenPolicyCap<T>) {
    let TokenPolicyCap { id, .. } = cap;
    id.delete();
    let TokenPolicy { id, spent_balance, .. } = policy;
    id.delete();
    spent_balance.destroy_for_testing();
}

#[test_only]
public fun mint_for_testing<T>(amount: u64, ctx: &mut TxContext): Token<T> {
    wrap(balance::create_for_testing(amount), ctx)
}

#[test_only]
public fun burn_for_testing<T>(token: Token<T>) {
    token.unwrap().destroy_for_testing();
}
