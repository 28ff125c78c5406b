/// A value whose type may change with its version. It lives in a dynamic field named by that version.
module sui::versioned;

use sui::dynamic_field;

const EInvalidUpgrade: u64 = 0;

public struct Versioned has key, store {
    id: UID,
    version: u64,
}

/// Has no abilities, so whoever takes the value out must put a newer one in.
public struct VersionChangeCap {
    versioned_id: ID,
    old_version: u64,
}

public fun create<T: store>(version: u64, value: T, ctx: &mut TxContext): Versioned {
    let mut id = object::new(ctx);
    dynamic_field::add(&mut id, version, value);
    Versioned { id, version }
}

public fun destroy<T: store>(mut versioned: Versioned): T {
    let value = versioned.take_value();
    let Versioned { id, .. } = versioned;
    id.delete();
    value
}

public fun version(versioned: &Versioned): u64 { versioned.version }

public fun load_value<T: store>(versioned: &Versioned): &T {
    dynamic_field::borrow(&versioned.id, versioned.version)
}

public fun load_value_mut<T: store>(versioned: &mut Versioned): &mut T {
    dynamic_field::borrow_mut(&mut versioned.id, versioned.version)
}

public fun remove_value_for_upgrade<T: store>(versioned: &mut Versioned): (T, VersionChangeCap) {
    let cap = VersionChangeCap { versioned_id: versioned.id.to_inner(), old_version: versioned.version };
    (versioned.take_value(), cap)
}

public fun upgrade<T: store>(versioned: &mut Versioned, version: u64, value: T, cap: VersionChangeCap) {
    let VersionChangeCap { versioned_id, old_version } = cap;
    assert!(versioned_id == versioned.id.to_inner() && version > old_version, EInvalidUpgrade);
    versioned.version = version;
    dynamic_field::add(&mut versioned.id, version, value);
}

fun take_value<T: store>(versioned: &mut Versioned): T {
    dynamic_field::remove(&mut versioned.id, versioned.version)
}
