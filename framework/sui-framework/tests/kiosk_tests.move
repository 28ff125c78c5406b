/// `kiosk`, `kiosk_extension` and `transfer_policy`.
#[test_only]
module sui::kiosk_tests;

use std::option::{none, some};
use std::unit_test::{assert_eq, destroy};
use sui::kiosk::{Self, Kiosk, KioskOwnerCap};
use sui::kiosk_test_utils::{Asset, ctx, get_asset, get_policy, get_sui, return_kiosk, return_policy};
use sui::{dynamic_field, event, kiosk_extension, transfer_policy};

public struct Fee() has drop;
public struct Stranger() has drop;
public struct Market() has drop;

fun stocked(ctx: &mut TxContext): (Kiosk, KioskOwnerCap, ID) {
    let (mut kiosk, cap) = kiosk::new(ctx);
    let (asset, id) = get_asset(ctx);
    kiosk.place(&cap, asset);
    (kiosk, cap, id)
}

/// Runs steps that are expected to abort on a kiosk with one item.
macro fun failing($steps: |&mut Kiosk, &KioskOwnerCap, ID, &mut TxContext|) {
    let ctx = &mut ctx();
    let (mut kiosk, cap, id) = stocked(ctx);
    $steps(&mut kiosk, &cap, id, ctx);
    destroy(kiosk);
    destroy(cap)
}

fun buy(kiosk: &mut Kiosk, id: ID, payment: u64, ctx: &mut TxContext) {
    let (asset, request) = kiosk.purchase<Asset>(id, get_sui(payment, ctx));
    destroy(asset);
    destroy(request)
}

#[test]
fun sale_of_a_locked_item_pays_seller_and_publisher() {
    let ctx = &mut ctx();
    let (mut policy, policy_cap) = get_policy(ctx);
    transfer_policy::add_rule(Fee(), &mut policy, &policy_cap, 5u64);
    let (mut kiosk, cap) = kiosk::new(ctx);
    let (asset, id) = get_asset(ctx);
    kiosk.lock(&cap, &policy, asset);
    kiosk.list<Asset>(&cap, id, 100);
    assert!(kiosk.is_locked(id) && kiosk.is_listed(id) && !kiosk.is_listed_exclusively(id));

    let (asset, mut request) = kiosk.purchase<Asset>(id, get_sui(100, ctx));
    let fee = get_sui(*transfer_policy::get_rule(Fee(), &policy), ctx);
    transfer_policy::add_to_balance(Fee(), &mut policy, fee);
    transfer_policy::add_receipt(Fee(), &mut request);
    let (item, paid, from) = policy.confirm_request(request);
    assert!(item == id && paid == 100 && from == cap.kiosk());
    assert!(!kiosk.is_locked(id) && !kiosk.is_listed(id) && !kiosk.has_item(id));
    assert_eq!(event::events_by_type<kiosk::ItemPurchased<Asset>>().length(), 1);

    assert_eq!(kiosk.withdraw(&cap, some(30), ctx).burn_for_testing(), 30);
    assert_eq!(return_kiosk(kiosk, cap, ctx), 70);
    policy.remove_rule<Asset, Fee, u64>(&policy_cap);
    assert!(policy.rules().is_empty() && !policy.has_rule<Asset, Fee>());
    assert_eq!(return_policy(policy, policy_cap, ctx), 5);
    destroy(asset)
}

#[test]
fun exclusive_sale_takes_more_than_its_minimum_and_emits_nothing() {
    let ctx = &mut ctx();
    let (mut kiosk, cap, id) = stocked(ctx);
    let right = kiosk.list_with_purchase_cap<Asset>(&cap, id, 1, ctx);
    kiosk.return_purchase_cap(right);
    assert!(!kiosk.is_listed(id));
    let right = kiosk.list_with_purchase_cap<Asset>(&cap, id, 10, ctx);
    assert!(right.purchase_cap_item() == id && right.purchase_cap_min_price() == 10);
    let (asset, request) = kiosk.purchase_with_cap(right, get_sui(15, ctx));
    assert!(request.paid() == 15 && event::num_events() == 0);
    assert_eq!(kiosk.withdraw(&cap, none(), ctx).burn_for_testing(), 15);
    assert_eq!(return_kiosk(kiosk, cap, ctx), 0);
    destroy(asset);
    destroy(request)
}

#[test]
fun owner_lends_delists_and_takes() {
    let ctx = &mut ctx();
    let (mut kiosk, cap, id) = stocked(ctx);
    let (asset, promise) = kiosk.borrow_val<Asset>(&cap, id);
    assert!(!kiosk.has_item(id) && kiosk.item_count() == 1);
    kiosk.return_val(asset, promise);
    kiosk.list<Asset>(&cap, id, 1);
    assert_eq!(object::id<Asset>(&kiosk[&cap, id]), id);
    kiosk.delist<Asset>(&cap, id);
    kiosk.list<Asset>(&cap, id, 2);
    destroy(kiosk.take<Asset>(&cap, id));
    assert!(!kiosk.is_listed(id));
    assert_eq!(event::events_by_type<kiosk::ItemDelisted<Asset>>().length(), 1);
    kiosk.set_owner_custom(&cap, @0xb0b);
    assert_eq!(kiosk.owner(), @0xb0b);
    return_kiosk(kiosk, cap, ctx);
}

#[test, expected_failure(abort_code = kiosk::ENotOwner)]
fun another_kiosks_cap() {
    failing!(|_, cap, id, ctx| {
        let (mut other, _other_cap) = kiosk::new(ctx);
        other.list<Asset>(cap, id, 1);
        abort
    })
}

#[test, expected_failure(abort_code = kiosk::EIncorrectAmount)]
fun overpaying_an_open_listing() {
    failing!(|kiosk, cap, id, ctx| { kiosk.list<Asset>(cap, id, 1); buy(kiosk, id, 2, ctx) })
}

#[test, expected_failure(abort_code = dynamic_field::EFieldDoesNotExist)]
fun buying_what_is_not_listed() { failing!(|kiosk, _, id, ctx| buy(kiosk, id, 0, ctx)) }

#[test, expected_failure(abort_code = dynamic_field::EFieldAlreadyExists)]
fun listing_twice() { failing!(|kiosk, cap, id, _| 2u64.do!(|price| kiosk.list<Asset>(cap, id, price))) }

#[test, expected_failure(abort_code = kiosk::ENotListed)]
fun delisting_what_is_not_listed() { failing!(|kiosk, cap, id, _| kiosk.delist<Asset>(cap, id)) }

#[test, expected_failure(abort_code = kiosk::EItemNotFound)]
fun listing_under_the_wrong_type() { failing!(|kiosk, cap, id, _| kiosk.list<Kiosk>(cap, id, 1)) }

#[test, expected_failure(abort_code = kiosk::EItemIsListed)]
fun changing_a_listed_item() {
    failing!(|kiosk, cap, id, _| { kiosk.list<Asset>(cap, id, 1); kiosk.borrow_mut<Asset>(cap, id); })
}

#[test, expected_failure(abort_code = kiosk::EListedExclusively)]
fun taking_what_is_promised() {
    failing!(|kiosk, cap, id, ctx| {
        destroy(kiosk.list_with_purchase_cap<Asset>(cap, id, 1, ctx));
        destroy(kiosk.take<Asset>(cap, id))
    })
}

#[test, expected_failure(abort_code = kiosk::ENotEnough)]
fun withdrawing_too_much() { failing!(|kiosk, cap, _, ctx| destroy(kiosk.withdraw(cap, some(1), ctx))) }

#[test, expected_failure(abort_code = kiosk::EUidAccessNotAllowed)]
fun uid_is_closed_by_default() { failing!(|kiosk, _, _, _| { kiosk.uid_mut(); }) }

#[test, expected_failure(abort_code = kiosk::ENotEmpty)]
fun closing_with_stock() {
    let ctx = &mut ctx();
    let (kiosk, cap, _) = stocked(ctx);
    return_kiosk(kiosk, cap, ctx);
}

#[test, expected_failure(abort_code = transfer_policy::EPolicyNotSatisfied)]
fun missing_receipt() {
    let (mut policy, cap) = get_policy(&mut ctx());
    transfer_policy::add_rule(Fee(), &mut policy, &cap, true);
    policy.confirm_request(transfer_policy::new_request(@0x1.to_id(), 0, @0x2.to_id()));
    abort
}

#[test, expected_failure(abort_code = transfer_policy::EIllegalRule)]
fun receipt_of_another_rule() {
    let (mut policy, cap) = get_policy(&mut ctx());
    transfer_policy::add_rule(Fee(), &mut policy, &cap, true);
    let mut request = transfer_policy::new_request(@0x1.to_id(), 0, @0x2.to_id());
    transfer_policy::add_receipt(Stranger(), &mut request);
    policy.confirm_request(request);
    abort
}

#[test, expected_failure(abort_code = transfer_policy::ERuleAlreadySet)]
fun rule_added_twice() {
    let (mut policy, cap) = get_policy(&mut ctx());
    loop transfer_policy::add_rule(Fee(), &mut policy, &cap, true)
}

fun deliver(kiosk: &mut Kiosk, is_locked: bool, ctx: &mut TxContext): ID {
    let (policy, cap) = get_policy(ctx);
    let (asset, id) = get_asset(ctx);
    if (is_locked) kiosk_extension::lock(Market(), kiosk, asset, &policy)
    else kiosk_extension::place(Market(), kiosk, asset, &policy);
    return_policy(policy, cap, ctx);
    id
}

#[test]
fun extension_that_may_lock_may_place() {
    let ctx = &mut ctx();
    let (mut kiosk, cap) = kiosk::new(ctx);
    kiosk_extension::add(Market(), &mut kiosk, &cap, 2, ctx);
    assert!(kiosk_extension::can_lock<Market>(&kiosk) && !kiosk_extension::can_place<Market>(&kiosk));
    let id = deliver(&mut kiosk, false, ctx);
    destroy(kiosk.take<Asset>(&cap, id));

    kiosk_extension::disable<Market>(&mut kiosk, &cap);
    assert!(!kiosk_extension::can_lock<Market>(&kiosk));
    kiosk_extension::storage_mut(Market(), &mut kiosk).add(1u8, true);
    assert!(kiosk_extension::storage_mut(Market(), &mut kiosk).remove(1u8));
    kiosk_extension::remove<Market>(&mut kiosk, &cap);
    assert!(!kiosk_extension::is_installed<Market>(&kiosk));
    return_kiosk(kiosk, cap, ctx);
}

#[test, expected_failure(abort_code = kiosk::EItemLocked)]
fun taking_what_an_extension_locked() {
    failing!(|kiosk, cap, _, ctx| {
        kiosk_extension::add(Market(), kiosk, cap, 2, ctx);
        let id = deliver(kiosk, true, ctx);
        destroy(kiosk.take<Asset>(cap, id))
    })
}

#[test, expected_failure(abort_code = kiosk_extension::EExtensionNotAllowed)]
fun extension_that_may_place_may_not_lock() {
    failing!(|kiosk, cap, _, ctx| {
        kiosk_extension::add(Market(), kiosk, cap, 1, ctx);
        deliver(kiosk, true, ctx);
    })
}

#[test, expected_failure(abort_code = kiosk_extension::EExtensionNotInstalled)]
fun extension_that_is_not_installed() { failing!(|kiosk, cap, _, _| kiosk_extension::enable<Market>(kiosk, cap)) }
