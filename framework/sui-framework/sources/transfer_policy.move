/// The conditions a type's publisher puts on its sales. A kiosk purchase yields a `TransferRequest`, which
/// can be confirmed only once each rule of the policy has put its receipt on it.
module sui::transfer_policy;

use std::type_name::{Self, TypeName};
use sui::balance::{Self, Balance};
use sui::coin::Coin;
use sui::dynamic_field;
use sui::event;
use sui::package::Publisher;
use sui::sui::SUI;
use sui::vec_set::{Self, VecSet};

const EPolicyNotSatisfied: u64 = 0;
const EIllegalRule: u64 = 1;
const EUnknownRequirement: u64 = 2;
const ERuleAlreadySet: u64 = 3;
const ENotOwner: u64 = 4;
const ENotEnough: u64 = 5;
/// Sui gives this failure no name, and the code of `EPolicyNotSatisfied`.
const ENotPublisher: u64 = 0;

public struct TransferPolicy<phantom T> has key, store {
    id: UID,
    /// Fees that rules have collected.
    balance: Balance<SUI>,
    rules: VecSet<TypeName>,
}

public struct TransferPolicyCap<phantom T> has key, store {
    id: UID,
    policy_id: ID,
}

public struct TransferRequest<phantom T> {
    item: ID,
    paid: u64,
    from: ID,
    receipts: VecSet<TypeName>,
}

/// Names the dynamic field that holds a rule's configuration.
public struct RuleKey<phantom Rule: drop> has copy, drop, store {}

public struct TransferPolicyCreated<phantom T> has copy, drop {
    id: ID,
}

public struct TransferPolicyDestroyed<phantom T> has copy, drop {
    id: ID,
}

// === The publisher's side ===

public fun new<T>(publisher: &Publisher, ctx: &mut TxContext): (TransferPolicy<T>, TransferPolicyCap<T>) {
    assert!(publisher.from_package<T>(), ENotPublisher);
    let (policy, cap) = without_rules(ctx);
    event::emit(TransferPolicyCreated<T> { id: cap.policy_id });
    (policy, cap)
}

#[allow(lint(self_transfer, share_owned))]
entry fun default<T>(publisher: &Publisher, ctx: &mut TxContext) {
    let (policy, cap) = new<T>(publisher, ctx);
    transfer::share_object(policy);
    transfer::transfer(cap, ctx.sender())
}

/// Takes everything when no amount is given.
public fun withdraw<T>(
    policy: &mut TransferPolicy<T>,
    cap: &TransferPolicyCap<T>,
    amount: Option<u64>,
    ctx: &mut TxContext,
): Coin<SUI> {
    assert!(cap.controls(policy), ENotOwner);
    let collected = policy.balance.value();
    let wanted = amount.destroy_with_default(collected);
    assert!(wanted <= collected, ENotEnough);
    policy.balance.split(wanted).into_coin(ctx)
}

public fun destroy_and_withdraw<T>(
    policy: TransferPolicy<T>,
    cap: TransferPolicyCap<T>,
    ctx: &mut TxContext,
): Coin<SUI> {
    assert!(cap.controls(&policy), ENotOwner);
    event::emit(TransferPolicyDestroyed<T> { id: cap.policy_id });
    let TransferPolicy { id, balance, .. } = policy;
    id.delete();
    let TransferPolicyCap { id, .. } = cap;
    id.delete();
    balance.into_coin(ctx)
}

public fun remove_rule<T, Rule: drop, Config: drop + store>(
    policy: &mut TransferPolicy<T>,
    cap: &TransferPolicyCap<T>,
) {
    assert!(cap.controls(policy), ENotOwner);
    dynamic_field::remove<_, Config>(&mut policy.id, RuleKey<Rule> {});
    policy.rules.remove(&type_name::with_defining_ids<Rule>())
}

public fun uid_mut_as_owner<T>(policy: &mut TransferPolicy<T>, cap: &TransferPolicyCap<T>): &mut UID {
    assert!(cap.controls(policy), ENotOwner);
    &mut policy.id
}

// === For a rule's module, which shows its witness ===

public fun add_rule<T, Rule: drop, Config: drop + store>(
    _: Rule,
    policy: &mut TransferPolicy<T>,
    cap: &TransferPolicyCap<T>,
    config: Config,
) {
    assert!(cap.controls(policy), ENotOwner);
    assert!(!policy.has_rule<T, Rule>(), ERuleAlreadySet);
    policy.rules.insert(type_name::with_defining_ids<Rule>());
    dynamic_field::add(&mut policy.id, RuleKey<Rule> {}, config)
}

public fun get_rule<T, Rule: drop, Config: drop + store>(_: Rule, policy: &TransferPolicy<T>): &Config {
    dynamic_field::borrow(&policy.id, RuleKey<Rule> {})
}

public fun add_to_balance<T, Rule: drop>(_: Rule, policy: &mut TransferPolicy<T>, fee: Coin<SUI>) {
    assert!(policy.has_rule<T, Rule>(), EUnknownRequirement);
    policy.balance.join(fee.into_balance());
}

public fun add_receipt<T, Rule: drop>(_: Rule, request: &mut TransferRequest<T>) {
    request.receipts.insert(type_name::with_defining_ids<Rule>())
}

// === Requests ===

public fun new_request<T>(item: ID, paid: u64, from: ID): TransferRequest<T> {
    TransferRequest { item, paid, from, receipts: vec_set::empty() }
}

public fun confirm_request<T>(policy: &TransferPolicy<T>, request: TransferRequest<T>): (ID, u64, ID) {
    let TransferRequest { item, paid, from, receipts } = request;
    assert!(receipts.length() == policy.rules.length(), EPolicyNotSatisfied);
    assert!(receipts.keys().all!(|rule| policy.rules.contains(rule)), EIllegalRule);
    (item, paid, from)
}

// === Reading ===

public fun item<T>(request: &TransferRequest<T>): ID { request.item }

public fun paid<T>(request: &TransferRequest<T>): u64 { request.paid }

public fun from<T>(request: &TransferRequest<T>): ID { request.from }

public fun uid<T>(policy: &TransferPolicy<T>): &UID { &policy.id }

public fun rules<T>(policy: &TransferPolicy<T>): &VecSet<TypeName> { &policy.rules }

public fun has_rule<T, Rule: drop>(policy: &TransferPolicy<T>): bool {
    dynamic_field::exists(&policy.id, RuleKey<Rule> {})
}

fun controls<T>(cap: &TransferPolicyCap<T>, policy: &TransferPolicy<T>): bool {
    &cap.policy_id == policy.id.as_inner()
}

fun without_rules<T>(ctx: &mut TxContext): (TransferPolicy<T>, TransferPolicyCap<T>) {
    let policy = TransferPolicy { id: object::new(ctx), balance: balance::zero(), rules: vec_set::empty() };
    let cap = TransferPolicyCap { id: object::new(ctx), policy_id: policy.id.to_inner() };
    (policy, cap)
}

#[test_only]
public fun new_for_testing<T>(ctx: &mut TxContext): (TransferPolicy<T>, TransferPolicyCap<T>) {
    without_rules(ctx)
}
