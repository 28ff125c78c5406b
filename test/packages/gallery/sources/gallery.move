/// Paintings that pay their publisher a royalty on every sale.
module gallery::gallery;

use sui::coin::Coin;
use sui::sui::SUI;
use sui::transfer_policy::{Self, TransferPolicy, TransferPolicyCap, TransferRequest};

const EWrongRoyalty: u64 = 100;

public struct GALLERY() has drop;

public struct Painting has key, store { id: UID }

public struct Royalty() has drop;

fun init(witness: GALLERY, ctx: &mut TxContext) { sui::package::claim_and_keep(witness, ctx) }

public fun paint(ctx: &mut TxContext): Painting { Painting { id: object::new(ctx) } }

public fun require_royalty(policy: &mut TransferPolicy<Painting>, cap: &TransferPolicyCap<Painting>, percent: u64) {
    transfer_policy::add_rule(Royalty(), policy, cap, percent)
}

public fun pay_royalty(policy: &mut TransferPolicy<Painting>, request: &mut TransferRequest<Painting>, fee: Coin<SUI>) {
    let percent: u64 = *transfer_policy::get_rule(Royalty(), policy);
    assert!(fee.value() == request.paid() * percent / 100, EWrongRoyalty);
    transfer_policy::add_to_balance(Royalty(), policy, fee);
    transfer_policy::add_receipt(Royalty(), request)
}
