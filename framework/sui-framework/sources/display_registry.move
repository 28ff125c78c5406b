/// At most one `Display` for each type, at an ID derived from the shared object 0xd.
module sui::display_registry;

use std::internal::Permit;
use std::string::String;
use sui::derived_object;
use sui::display::Display as LegacyDisplay;
use sui::package::Publisher;
use sui::vec_map::{Self, VecMap};

// Clients show these texts, so they are Sui's.
#[error(code = 0)]
const ENotSystemAddress: vector<u8> = b"This is only callable from system address.";
#[error(code = 1)]
const EDisplayAlreadyExists: vector<u8> = b"Display for the supplied type already exists.";
#[error(code = 2)]
const ECapAlreadyClaimed: vector<u8> = b"Cap for this display object has already been claimed.";
#[error(code = 3)]
const ENotValidPublisher: vector<u8> = b"The publisher is not valid for the supplied type.";
#[error(code = 4)]
const EFieldDoesNotExist: vector<u8> = b"Field does not exist in the display.";
#[error(code = 5)]
const ECapNotClaimed: vector<u8> =
    b"Cap for this display object has not been claimed so you cannot delete the legacy display yet.";

/// Holds the `SystemMigrationCap` on Sui's networks.
const MIGRATOR: address = @0x80e8249451c1a94b0d4ec317d9dd040f11344dcce6f917218086caf2bb1d7bdd;

public struct DisplayRegistry has key {
    id: UID,
}

public struct SystemMigrationCap has key {
    id: UID,
}

public struct Display<phantom T> has key {
    id: UID,
    fields: VecMap<String, String>,
    /// Empty from `system_migration` until the type's owner claims the cap.
    cap_id: Option<ID>,
}

public struct DisplayCap<phantom T> has key, store {
    id: UID,
}

public struct DisplayKey<phantom T>() has copy, drop, store;

public fun new<T>(
    registry: &mut DisplayRegistry,
    _: Permit<T>,
    ctx: &mut TxContext,
): (Display<T>, DisplayCap<T>) {
    registry.new_display(ctx)
}

public fun new_with_publisher<T>(
    registry: &mut DisplayRegistry,
    publisher: &mut Publisher,
    ctx: &mut TxContext,
): (Display<T>, DisplayCap<T>) {
    assert!(publisher.from_package<T>(), ENotValidPublisher);
    registry.new_display(ctx)
}

#[allow(lint(share_owned))]
public fun share<T>(display: Display<T>) { transfer::share_object(display) }

public fun fields<T>(display: &Display<T>): &VecMap<String, String> { &display.fields }

public fun cap_id<T>(display: &Display<T>): Option<ID> { display.cap_id }

/// A field that is set again moves to the end.
public fun set<T>(display: &mut Display<T>, cap: &DisplayCap<T>, name: String, template: String) {
    if (display.fields.contains(&name)) display.unset(cap, name);
    display.fields.insert(name, template)
}

public fun unset<T>(display: &mut Display<T>, _: &DisplayCap<T>, name: String) {
    let position = display.fields.get_idx_opt(&name);
    assert!(position.is_some(), EFieldDoesNotExist);
    display.fields.remove_entry_by_idx(position.destroy_some());
}

public fun clear<T>(display: &mut Display<T>, _: &DisplayCap<T>) { display.fields = vec_map::empty() }

// === Moving from `sui::display` ===

public fun migrate_v1_to_v2<T: key>(
    registry: &mut DisplayRegistry,
    legacy: LegacyDisplay<T>,
    ctx: &mut TxContext,
): (Display<T>, DisplayCap<T>) {
    let (mut display, cap) = registry.new_display(ctx);
    display.fields = *legacy.fields();
    display.delete_legacy(legacy);
    (display, cap)
}

/// Does nothing for a type that has a display, so that one such type cannot fail a batch.
public fun system_migration<T: key>(
    registry: &mut DisplayRegistry,
    _: &SystemMigrationCap,
    names: vector<String>,
    templates: vector<String>,
    _ctx: &mut TxContext,
) {
    if (!registry.has_display<T>()) {
        registry.register<T>(vec_map::from_keys_values(names, templates)).share()
    }
}

public fun claim<T: key>(
    display: &mut Display<T>,
    legacy: LegacyDisplay<T>,
    ctx: &mut TxContext,
): DisplayCap<T> {
    assert!(display.cap_id.is_none(), ECapAlreadyClaimed);
    legacy.destroy();
    display.issue_cap(ctx)
}

public fun claim_with_publisher<T: key>(
    display: &mut Display<T>,
    publisher: &mut Publisher,
    ctx: &mut TxContext,
): DisplayCap<T> {
    assert!(display.cap_id.is_none(), ECapAlreadyClaimed);
    assert!(publisher.from_package<T>(), ENotValidPublisher);
    display.issue_cap(ctx)
}

public fun delete_legacy<T: key>(display: &Display<T>, legacy: LegacyDisplay<T>) {
    assert!(display.cap_id.is_some(), ECapNotClaimed);
    legacy.destroy()
}

entry fun transfer_migration_cap(cap: SystemMigrationCap, recipient: address) {
    transfer::transfer(cap, recipient)
}

entry fun destroy_system_migration_cap(cap: SystemMigrationCap) {
    let SystemMigrationCap { id } = cap;
    object::delete(id)
}

public(package) fun migration_cap_receiver(): address { MIGRATOR }

fun new_display<T>(registry: &mut DisplayRegistry, ctx: &mut TxContext): (Display<T>, DisplayCap<T>) {
    assert!(!registry.has_display<T>(), EDisplayAlreadyExists);
    let mut display = registry.register(vec_map::empty());
    let cap = display.issue_cap(ctx);
    (display, cap)
}

fun has_display<T>(registry: &DisplayRegistry): bool {
    derived_object::exists(&registry.id, DisplayKey<T>())
}

fun register<T>(registry: &mut DisplayRegistry, fields: VecMap<String, String>): Display<T> {
    Display { id: derived_object::claim(&mut registry.id, DisplayKey<T>()), fields, cap_id: option::none() }
}

fun issue_cap<T>(display: &mut Display<T>, ctx: &mut TxContext): DisplayCap<T> {
    let id = object::new(ctx);
    display.cap_id = option::some(id.to_inner());
    DisplayCap { id }
}

/// Called by the node.
#[allow(unused_function)]
fun create(ctx: &mut TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    transfer::share_object(DisplayRegistry { id: object::sui_display_registry_object_id() });
    transfer_migration_cap(SystemMigrationCap { id: object::new(ctx) }, migration_cap_receiver())
}

#[test_only]
public(package) fun create_internal(ctx: &mut TxContext) { create(ctx) }
