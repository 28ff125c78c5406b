/// Templates, such as `"Hero {name}"`, that tell clients how to show the objects of a type.
///
/// Clients render from the latest `VersionUpdated` event, so an edit shows only after
/// `update_version`.
#[allow(lint(public_entry))]
module sui::display;

use std::string::String;
use sui::event;
use sui::package::Publisher;
use sui::vec_map::{Self, VecMap};

/// The publisher's package does not define the type.
const ENotOwner: u64 = 0;
const EVecLengthMismatch: u64 = 1;

public struct Display<phantom T: key> has key, store {
    id: UID,
    fields: VecMap<String, String>,
    version: u16,
}

public struct DisplayCreated<phantom T: key> has copy, drop {
    id: ID,
}

public struct VersionUpdated<phantom T: key> has copy, drop {
    id: ID,
    version: u16,
    fields: VecMap<String, String>,
}

public fun is_authorized<T: key>(pub: &Publisher): bool { pub.from_package<T>() }

public fun new<T: key>(pub: &Publisher, ctx: &mut TxContext): Display<T> {
    assert!(pub.from_package<T>(), ENotOwner);
    let display = Display { id: object::new(ctx), fields: vec_map::empty(), version: 0 };
    event::emit(DisplayCreated<T> { id: display.id.to_inner() });
    display
}

public fun new_with_fields<T: key>(
    pub: &Publisher,
    fields: vector<String>,
    values: vector<String>,
    ctx: &mut TxContext,
): Display<T> {
    // Also checked here, because on Sui this abort comes before `ENotOwner`.
    assert!(fields.length() == values.length(), EVecLengthMismatch);
    let mut display = new(pub, ctx);
    display.add_multiple(fields, values);
    display
}

/// Sends an empty `Display` to the transaction's sender.
#[allow(lint(self_transfer))]
public entry fun create_and_keep<T: key>(pub: &Publisher, ctx: &mut TxContext) {
    let display = new<T>(pub, ctx);
    transfer::transfer(display, ctx.sender())
}

public fun version<T: key>(d: &Display<T>): u16 { d.version }

public fun fields<T: key>(d: &Display<T>): &VecMap<String, String> { &d.fields }

// A repeated or missing name aborts in `sui::vec_map`.

public entry fun add<T: key>(self: &mut Display<T>, name: String, value: String) {
    self.fields.insert(name, value)
}

public entry fun add_multiple<T: key>(self: &mut Display<T>, fields: vector<String>, values: vector<String>) {
    assert!(fields.length() == values.length(), EVecLengthMismatch);
    fields.zip_do!(values, |name, template| self.fields.insert(name, template))
}

/// The edited field becomes the last.
public entry fun edit<T: key>(self: &mut Display<T>, name: String, value: String) {
    self.remove(name);
    self.add(name, value)
}

public entry fun remove<T: key>(self: &mut Display<T>, name: String) { self.fields.remove(&name); }

/// Announces the current fields to clients.
public entry fun update_version<T: key>(display: &mut Display<T>) {
    let Display { id, fields, version } = display;
    *version = *version + 1;
    event::emit(VersionUpdated<T> { id: id.to_inner(), version: *version, fields: *fields })
}

public(package) fun destroy<T: key>(display: Display<T>) {
    let Display { id, .. } = display;
    id.delete()
}
