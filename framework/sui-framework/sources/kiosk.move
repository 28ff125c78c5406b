/// A shop for objects. Everything known about an item is a dynamic field: `Item` holds the object, `Listing`
/// its price, and `Lock` says that it can leave only by a sale.
///
/// Each public function makes its own checks, as an abort names the function in which it happens.
module sui::kiosk;

use sui::balance::{Self, Balance};
use sui::coin::Coin;
use sui::dynamic_field;
use sui::dynamic_object_field;
use sui::event;
use sui::sui::SUI;
use sui::transfer_policy::{Self, TransferPolicy, TransferRequest};

public use fun kiosk_owner_cap_for as KioskOwnerCap.kiosk;

const ENotOwner: u64 = 0;
const EIncorrectAmount: u64 = 1;
const ENotEnough: u64 = 2;
const ENotEmpty: u64 = 3;
const EListedExclusively: u64 = 4;
const EWrongKiosk: u64 = 5;
const EAlreadyListed: u64 = 6;
const EUidAccessNotAllowed: u64 = 7;
const EItemLocked: u64 = 8;
const EItemIsListed: u64 = 9;
const EItemMismatch: u64 = 10;
const EItemNotFound: u64 = 11;
const ENotListed: u64 = 12;

public struct Kiosk has key, store {
    id: UID,
    profits: Balance<SUI>,
    /// For display only. The cap decides who owns the kiosk.
    owner: address,
    item_count: u32,
    allow_extensions: bool,
}

public struct KioskOwnerCap has key, store {
    id: UID,
    `for`: ID,
}

/// The sole right to buy an item, at `min_price` or more.
public struct PurchaseCap<phantom T: key + store> has key, store {
    id: UID,
    kiosk_id: ID,
    item_id: ID,
    min_price: u64,
}

/// Has no abilities: only `return_val` gets rid of it.
public struct Borrow {
    kiosk_id: ID,
    item_id: ID,
}

public struct Item has copy, drop, store { id: ID }

public struct Listing has copy, drop, store { id: ID, is_exclusive: bool }

public struct Lock has copy, drop, store { id: ID }

public struct ItemListed<phantom T: key + store> has copy, drop { kiosk: ID, id: ID, price: u64 }

public struct ItemPurchased<phantom T: key + store> has copy, drop { kiosk: ID, id: ID, price: u64 }

public struct ItemDelisted<phantom T: key + store> has copy, drop { kiosk: ID, id: ID }

// === Opening and closing ===

public fun new(ctx: &mut TxContext): (Kiosk, KioskOwnerCap) {
    let id = object::new(ctx);
    let cap = KioskOwnerCap { id: object::new(ctx), `for`: id.to_inner() };
    (Kiosk { id, profits: balance::zero(), owner: ctx.sender(), item_count: 0, allow_extensions: false }, cap)
}

#[allow(lint(self_transfer, share_owned))]
entry fun default(ctx: &mut TxContext) {
    let (kiosk, cap) = new(ctx);
    transfer::transfer(cap, kiosk.owner);
    transfer::share_object(kiosk)
}

public fun close_and_withdraw(kiosk: Kiosk, cap: KioskOwnerCap, ctx: &mut TxContext): Coin<SUI> {
    assert!(cap.opens(&kiosk), ENotOwner);
    assert!(kiosk.item_count == 0, ENotEmpty);
    let KioskOwnerCap { id, .. } = cap;
    id.delete();
    let Kiosk { id, profits, .. } = kiosk;
    id.delete();
    profits.into_coin(ctx)
}

// === Settings and profits ===

public fun set_owner(kiosk: &mut Kiosk, cap: &KioskOwnerCap, ctx: &TxContext) {
    assert!(cap.opens(kiosk), ENotOwner);
    kiosk.owner = ctx.sender()
}

public fun set_owner_custom(kiosk: &mut Kiosk, cap: &KioskOwnerCap, owner: address) {
    assert!(cap.opens(kiosk), ENotOwner);
    kiosk.owner = owner
}

public fun set_allow_extensions(kiosk: &mut Kiosk, cap: &KioskOwnerCap, is_allowed: bool) {
    assert!(cap.opens(kiosk), ENotOwner);
    kiosk.allow_extensions = is_allowed
}

/// Takes everything when no amount is given.
public fun withdraw(
    kiosk: &mut Kiosk,
    cap: &KioskOwnerCap,
    amount: Option<u64>,
    ctx: &mut TxContext,
): Coin<SUI> {
    assert!(cap.opens(kiosk), ENotOwner);
    let earned = kiosk.profits_amount();
    let wanted = amount.destroy_with_default(earned);
    assert!(wanted <= earned, ENotEnough);
    kiosk.profits.split(wanted).into_coin(ctx)
}

public fun profits_mut(kiosk: &mut Kiosk, cap: &KioskOwnerCap): &mut Balance<SUI> {
    assert!(cap.opens(kiosk), ENotOwner);
    &mut kiosk.profits
}

public fun uid_mut_as_owner(kiosk: &mut Kiosk, cap: &KioskOwnerCap): &mut UID {
    assert!(cap.opens(kiosk), ENotOwner);
    &mut kiosk.id
}

public fun uid_mut(kiosk: &mut Kiosk): &mut UID {
    assert!(kiosk.allow_extensions, EUidAccessNotAllowed);
    &mut kiosk.id
}

// === Stock ===

public fun place<T: key + store>(kiosk: &mut Kiosk, cap: &KioskOwnerCap, item: T) {
    assert!(cap.opens(kiosk), ENotOwner);
    place_internal(kiosk, item)
}

/// The policy shows that the item can be sold, and so is not locked for ever.
public fun lock<T: key + store>(kiosk: &mut Kiosk, cap: &KioskOwnerCap, _: &TransferPolicy<T>, item: T) {
    assert!(cap.opens(kiosk), ENotOwner);
    lock_internal(kiosk, item)
}

/// Ends an open listing without an event.
public fun take<T: key + store>(kiosk: &mut Kiosk, cap: &KioskOwnerCap, id: ID): T {
    assert!(cap.opens(kiosk), ENotOwner);
    assert!(!kiosk.is_locked(id), EItemLocked);
    assert!(!kiosk.is_listed_exclusively(id), EListedExclusively);
    assert!(kiosk.has_item(id), EItemNotFound);
    if (kiosk.has_field(open_listing(id))) {
        kiosk.end_listing(open_listing(id));
    };
    kiosk.release(id)
}

#[syntax(index)]
public fun borrow<T: key + store>(kiosk: &Kiosk, cap: &KioskOwnerCap, id: ID): &T {
    assert!(cap.opens(kiosk), ENotOwner);
    assert!(kiosk.has_item(id), EItemNotFound);
    dynamic_object_field::borrow(&kiosk.id, Item { id })
}

#[syntax(index)]
public fun borrow_mut<T: key + store>(kiosk: &mut Kiosk, cap: &KioskOwnerCap, id: ID): &mut T {
    assert_changeable!(kiosk, cap, id);
    dynamic_object_field::borrow_mut(&mut kiosk.id, Item { id })
}

public fun borrow_val<T: key + store>(kiosk: &mut Kiosk, cap: &KioskOwnerCap, id: ID): (T, Borrow) {
    assert_changeable!(kiosk, cap, id);
    let item = dynamic_object_field::remove(&mut kiosk.id, Item { id });
    (item, Borrow { kiosk_id: cap.`for`, item_id: id })
}

public fun return_val<T: key + store>(kiosk: &mut Kiosk, item: T, promise: Borrow) {
    let Borrow { kiosk_id, item_id: id } = promise;
    assert!(kiosk_id == kiosk.id.to_inner(), EWrongKiosk);
    assert!(id == object::id(&item), EItemMismatch);
    dynamic_object_field::add(&mut kiosk.id, Item { id }, item)
}

// === Open sales ===

public fun list<T: key + store>(kiosk: &mut Kiosk, cap: &KioskOwnerCap, id: ID, price: u64) {
    assert_stocked!<T>(kiosk, cap, id);
    assert!(!kiosk.is_listed_exclusively(id), EListedExclusively);
    dynamic_field::add(&mut kiosk.id, open_listing(id), price);
    event::emit(ItemListed<T> { kiosk: cap.`for`, id, price })
}

public fun place_and_list<T: key + store>(kiosk: &mut Kiosk, cap: &KioskOwnerCap, item: T, price: u64) {
    let id = object::id(&item);
    place(kiosk, cap, item);
    list<T>(kiosk, cap, id, price)
}

public fun delist<T: key + store>(kiosk: &mut Kiosk, cap: &KioskOwnerCap, id: ID) {
    assert_stocked!<T>(kiosk, cap, id);
    assert!(!kiosk.is_listed_exclusively(id), EListedExclusively);
    assert!(kiosk.has_field(open_listing(id)), ENotListed);
    kiosk.end_listing(open_listing(id));
    event::emit(ItemDelisted<T> { kiosk: cap.`for`, id })
}

public fun purchase<T: key + store>(kiosk: &mut Kiosk, id: ID, payment: Coin<SUI>): (T, TransferRequest<T>) {
    let price = kiosk.end_listing(open_listing(id));
    let item = kiosk.release(id);
    assert!(payment.value() == price, EIncorrectAmount);
    event::emit(ItemPurchased<T> { kiosk: kiosk.id.to_inner(), id, price });
    (item, kiosk.settle(id, payment))
}

// === Exclusive sales, which emit no events ===

public fun list_with_purchase_cap<T: key + store>(
    kiosk: &mut Kiosk,
    cap: &KioskOwnerCap,
    id: ID,
    min_price: u64,
    ctx: &mut TxContext,
): PurchaseCap<T> {
    assert_stocked!<T>(kiosk, cap, id);
    assert!(!kiosk.is_listed(id), EAlreadyListed);
    dynamic_field::add(&mut kiosk.id, exclusive_listing(id), min_price);
    PurchaseCap { id: object::new(ctx), kiosk_id: cap.`for`, item_id: id, min_price }
}

public fun purchase_with_cap<T: key + store>(
    kiosk: &mut Kiosk,
    right: PurchaseCap<T>,
    payment: Coin<SUI>,
): (T, TransferRequest<T>) {
    assert!(payment.value() >= right.min_price, EIncorrectAmount);
    assert!(right.kiosk_id == kiosk.id.to_inner(), EWrongKiosk);
    let id = right.item_id;
    kiosk.return_purchase_cap(right);
    let request = kiosk.settle(id, payment);
    (kiosk.release(id), request)
}

public fun return_purchase_cap<T: key + store>(kiosk: &mut Kiosk, right: PurchaseCap<T>) {
    assert!(right.kiosk_id == kiosk.id.to_inner(), EWrongKiosk);
    let PurchaseCap { id, item_id, .. } = right;
    id.delete();
    kiosk.end_listing(exclusive_listing(item_id));
}

// === Reading ===

public fun uid(kiosk: &Kiosk): &UID { &kiosk.id }

public fun owner(kiosk: &Kiosk): address { kiosk.owner }

public fun item_count(kiosk: &Kiosk): u32 { kiosk.item_count }

public fun profits_amount(kiosk: &Kiosk): u64 { kiosk.profits.value() }

public fun has_access(kiosk: &mut Kiosk, cap: &KioskOwnerCap): bool { cap.opens(kiosk) }

public fun has_item(kiosk: &Kiosk, id: ID): bool { dynamic_object_field::exists(&kiosk.id, Item { id }) }

public fun has_item_with_type<T: key + store>(kiosk: &Kiosk, id: ID): bool {
    dynamic_object_field::exists_with_type<_, T>(&kiosk.id, Item { id })
}

public fun is_locked(kiosk: &Kiosk, id: ID): bool { kiosk.has_field(Lock { id }) }

public fun is_listed(kiosk: &Kiosk, id: ID): bool {
    kiosk.has_field(open_listing(id)) || kiosk.has_field(exclusive_listing(id))
}

public fun is_listed_exclusively(kiosk: &Kiosk, id: ID): bool { kiosk.has_field(exclusive_listing(id)) }

public fun kiosk_owner_cap_for(cap: &KioskOwnerCap): ID { cap.`for` }

public fun purchase_cap_kiosk<T: key + store>(right: &PurchaseCap<T>): ID { right.kiosk_id }

public fun purchase_cap_item<T: key + store>(right: &PurchaseCap<T>): ID { right.item_id }

public fun purchase_cap_min_price<T: key + store>(right: &PurchaseCap<T>): u64 { right.min_price }

// === For `kiosk_extension`, which checks permissions itself ===

public(package) fun place_internal<T: key + store>(kiosk: &mut Kiosk, item: T) {
    let id = object::id(&item);
    dynamic_object_field::add(&mut kiosk.id, Item { id }, item);
    kiosk.item_count = kiosk.item_count + 1
}

public(package) fun lock_internal<T: key + store>(kiosk: &mut Kiosk, item: T) {
    let id = object::id(&item);
    dynamic_field::add(&mut kiosk.id, Lock { id }, true);
    place_internal(kiosk, item)
}

public(package) fun uid_mut_internal(kiosk: &mut Kiosk): &mut UID { &mut kiosk.id }

// === Shared steps ===

fun opens(cap: &KioskOwnerCap, kiosk: &Kiosk): bool { &cap.`for` == kiosk.id.as_inner() }

fun open_listing(id: ID): Listing { Listing { id, is_exclusive: false } }

fun exclusive_listing(id: ID): Listing { Listing { id, is_exclusive: true } }

fun has_field<Key: copy + drop + store>(kiosk: &Kiosk, key: Key): bool {
    dynamic_field::exists(&kiosk.id, key)
}

/// Returns the listed price.
fun end_listing(kiosk: &mut Kiosk, listing: Listing): u64 { dynamic_field::remove(&mut kiosk.id, listing) }

fun release<T: key + store>(kiosk: &mut Kiosk, id: ID): T {
    let item = dynamic_object_field::remove(&mut kiosk.id, Item { id });
    kiosk.item_count = kiosk.item_count - 1;
    item
}

/// A sale lifts the lock, and leaves the buyer with the policy to satisfy.
fun settle<T>(kiosk: &mut Kiosk, id: ID, payment: Coin<SUI>): TransferRequest<T> {
    if (kiosk.is_locked(id)) {
        dynamic_field::remove<_, bool>(&mut kiosk.id, Lock { id });
    };
    let request = transfer_policy::new_request(id, payment.value(), kiosk.id.to_inner());
    kiosk.profits.join(payment.into_balance());
    request
}

macro fun assert_stocked<$T>($kiosk: &Kiosk, $cap: &KioskOwnerCap, $id: ID) {
    assert!(opens($cap, $kiosk), ENotOwner);
    assert!(has_item_with_type<$T>($kiosk, $id), EItemNotFound);
}

/// A listed item must stay as buyers saw it.
macro fun assert_changeable($kiosk: &Kiosk, $cap: &KioskOwnerCap, $id: ID) {
    assert!(opens($cap, $kiosk), ENotOwner);
    assert!(has_item($kiosk, $id), EItemNotFound);
    assert!(!is_listed($kiosk, $id), EItemIsListed);
}
