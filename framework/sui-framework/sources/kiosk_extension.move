/// Gives another package storage in a kiosk and, if the owner grants it, the right to put items there.
/// An extension is named by its witness type.
module sui::kiosk_extension;

use sui::bag::{Self, Bag};
use sui::dynamic_field;
use sui::kiosk::{Kiosk, KioskOwnerCap};
use sui::transfer_policy::TransferPolicy;

const ENotOwner: u64 = 0;
const EExtensionNotAllowed: u64 = 2;
const EExtensionNotInstalled: u64 = 3;

const MAY_PLACE: u128 = 0x1;
const MAY_LOCK: u128 = 0x2;

public struct Extension has store {
    storage: Bag,
    permissions: u128,
    /// A disabled extension loses its permissions and keeps its storage.
    is_enabled: bool,
}

public struct ExtensionKey<phantom Ext> has copy, drop, store {}

// === For the kiosk's owner ===

public fun add<Ext: drop>(
    _: Ext,
    kiosk: &mut Kiosk,
    cap: &KioskOwnerCap,
    permissions: u128,
    ctx: &mut TxContext,
) {
    assert!(kiosk.has_access(cap), ENotOwner);
    let extension = Extension { storage: bag::new(ctx), permissions, is_enabled: true };
    dynamic_field::add(kiosk.uid_mut_internal(), ExtensionKey<Ext> {}, extension)
}

public fun enable<Ext: drop>(kiosk: &mut Kiosk, cap: &KioskOwnerCap) {
    assert!(kiosk.has_access(cap), ENotOwner);
    installed_mut!<Ext>(kiosk).is_enabled = true
}

public fun disable<Ext: drop>(kiosk: &mut Kiosk, cap: &KioskOwnerCap) {
    assert!(kiosk.has_access(cap), ENotOwner);
    installed_mut!<Ext>(kiosk).is_enabled = false
}

/// The extension's storage must be empty.
public fun remove<Ext: drop>(kiosk: &mut Kiosk, cap: &KioskOwnerCap) {
    assert!(kiosk.has_access(cap), ENotOwner);
    assert_installed!<Ext>(kiosk);
    let Extension { storage, .. } = dynamic_field::remove(kiosk.uid_mut_internal(), ExtensionKey<Ext> {});
    bag::destroy_empty(storage)
}

// === For the extension ===

public fun storage<Ext: drop>(_: Ext, kiosk: &Kiosk): &Bag {
    assert_installed!<Ext>(kiosk);
    &extension<Ext>(kiosk).storage
}

public fun storage_mut<Ext: drop>(_: Ext, kiosk: &mut Kiosk): &mut Bag {
    &mut installed_mut!<Ext>(kiosk).storage
}

/// The right to lock includes the right to place.
public fun place<Ext: drop, T: key + store>(_: Ext, kiosk: &mut Kiosk, item: T, _: &TransferPolicy<T>) {
    assert_installed!<Ext>(kiosk);
    assert!(extension<Ext>(kiosk).grants_any(MAY_PLACE | MAY_LOCK), EExtensionNotAllowed);
    kiosk.place_internal(item)
}

public fun lock<Ext: drop, T: key + store>(_: Ext, kiosk: &mut Kiosk, item: T, _: &TransferPolicy<T>) {
    assert_installed!<Ext>(kiosk);
    assert!(extension<Ext>(kiosk).grants_any(MAY_LOCK), EExtensionNotAllowed);
    kiosk.lock_internal(item)
}

// === Reading ===

public fun is_installed<Ext: drop>(kiosk: &Kiosk): bool {
    dynamic_field::exists(kiosk.uid(), ExtensionKey<Ext> {})
}

public fun is_enabled<Ext: drop>(kiosk: &Kiosk): bool { extension<Ext>(kiosk).is_enabled }

public fun can_place<Ext: drop>(kiosk: &Kiosk): bool { extension<Ext>(kiosk).grants_any(MAY_PLACE) }

public fun can_lock<Ext: drop>(kiosk: &Kiosk): bool { extension<Ext>(kiosk).grants_any(MAY_LOCK) }

fun grants_any(extension: &Extension, rights: u128): bool {
    extension.is_enabled && (extension.permissions & rights) > 0
}

fun extension<Ext: drop>(kiosk: &Kiosk): &Extension { dynamic_field::borrow(kiosk.uid(), ExtensionKey<Ext> {}) }

// Macros, so that an abort names the public function, as on Sui.

macro fun assert_installed<$Ext>($kiosk: &Kiosk) {
    assert!(is_installed<$Ext>($kiosk), EExtensionNotInstalled)
}

macro fun installed_mut<$Ext>($kiosk: &mut Kiosk): &mut Extension {
    let kiosk = $kiosk;
    assert_installed!<$Ext>(kiosk);
    dynamic_field::borrow_mut(kiosk.uid_mut_internal(), ExtensionKey<$Ext> {})
}
