/// Dynamic fields whose values stay objects, so that clients can still look them up by ID.
///
/// The parent owns an ordinary dynamic field that holds the value's `ID`, and that field owns the
/// value. Aborts are those of `sui::dynamic_field`.
module sui::dynamic_object_field;

use sui::dynamic_field as df;

/// Keeps these names apart from those of ordinary dynamic fields.
public struct Wrapper<Name> has copy, drop, store {
    name: Name,
}

public fun add<Name: copy + drop + store, Value: key + store>(
    object: &mut UID,
    name: Name,
    value: Value,
) {
    internal_add(object, name, value)
}

public fun borrow<Name: copy + drop + store, Value: key + store>(object: &UID, name: Name): &Value {
    internal_borrow(object, name)
}

public fun borrow_mut<Name: copy + drop + store, Value: key + store>(
    object: &mut UID,
    name: Name,
): &mut Value {
    internal_borrow_mut(object, name)
}

public fun remove<Name: copy + drop + store, Value: key + store>(object: &mut UID, name: Name): Value {
    internal_remove(object, name)
}

/// Whether the name is taken, by an object of any type.
public fun exists<Name: copy + drop + store>(object: &UID, name: Name): bool {
    df::exists_with_type<_, ID>(object, Wrapper { name })
}

public fun exists_with_type<Name: copy + drop + store, Value: key + store>(
    object: &UID,
    name: Name,
): bool {
    internal_exists_with_type<Name, Value>(object, name)
}

/// The ID of the object under that name, if there is one.
public fun id<Name: copy + drop + store>(object: &UID, name: Name): Option<ID> {
    if (exists(object, name)) option::some(*df::borrow(object, Wrapper { name })) else option::none()
}

/// Removes the field if there is one.
public fun remove_opt<Name: copy + drop + store, Value: key + store>(
    object: &mut UID,
    name: Name,
): Option<Value> {
    if (!exists(object, name)) return option::none();
    option::some(remove(object, name))
}

/// Stores `value` and returns what was there, which may have another type.
public fun replace<Name: copy + drop + store, ValueNew: key + store, ValueOld: key + store>(
    object: &mut UID,
    name: Name,
    value: ValueNew,
): Option<ValueOld> {
    let previous = remove_opt(object, name);
    add(object, name, value);
    previous
}

// In these macros, `$default` and `$none` are only evaluated if the field is missing.

public macro fun borrow_or_add<$Name: copy + drop + store, $Value: key + store>(
    $object: &mut UID,
    $name: $Name,
    $default: $Value,
): &$Value {
    let (parent, key) = ($object, $name);
    if (!exists(parent, key)) add<$Name, $Value>(parent, key, $default);
    borrow<$Name, $Value>(parent, key)
}

public macro fun borrow_mut_or_add<$Name: copy + drop + store, $Value: key + store>(
    $object: &mut UID,
    $name: $Name,
    $default: $Value,
): &mut $Value {
    let (parent, key) = ($object, $name);
    if (!exists(parent, key)) add<$Name, $Value>(parent, key, $default);
    borrow_mut<$Name, $Value>(parent, key)
}

/// `$some` of the field's value, or else `$none`.
public macro fun get_fold<$Name: copy + drop + store, $Value: key + store, $R>(
    $object: &UID,
    $name: $Name,
    $none: $R,
    $some: |&$Value| -> $R,
): $R {
    let (parent, key) = ($object, $name);
    if (!exists(parent, key)) $none else $some(borrow<$Name, $Value>(parent, key))
}

public macro fun get_mut_fold<$Name: copy + drop + store, $Value: key + store, $R>(
    $object: &mut UID,
    $name: $Name,
    $none: $R,
    $some: |&mut $Value| -> $R,
): $R {
    let (parent, key) = ($object, $name);
    if (!exists(parent, key)) $none else $some(borrow_mut<$Name, $Value>(parent, key))
}

/// Calls `$f` on the field's value if there is one.
public macro fun get_do<$Name: copy + drop + store, $Value: key + store, $R: drop>(
    $object: &UID,
    $name: $Name,
    $f: |&$Value| -> $R,
) {
    get_fold!<$Name, $Value, _>($object, $name, (), |value| { $f(value); })
}

public macro fun get_mut_do<$Name: copy + drop + store, $Value: key + store, $R: drop>(
    $object: &mut UID,
    $name: $Name,
    $f: |&mut $Value| -> $R,
) {
    get_mut_fold!<$Name, $Value, _>($object, $name, (), |value| { $f(value); })
}

#[deprecated(note = b"Renamed to `exists`.")]
public fun exists_<Name: copy + drop + store>(object: &UID, name: Name): bool { exists(object, name) }

// The `internal_` functions do not ask for `store`, so the framework can attach any object.

public(package) fun internal_add<Name: copy + drop + store, Value: key>(
    object: &mut UID,
    name: Name,
    value: Value,
) {
    df::add(object, Wrapper { name }, object::id(&value));
    let (holder, _) = holder_and_value(object, name);
    df::add_child_object(holder, value)
}

public(package) fun internal_borrow<Name: copy + drop + store, Value: key>(
    object: &UID,
    name: Name,
): &Value {
    let (holder, held) = df::field_info(object, Wrapper { name });
    df::borrow_child_object(holder, held)
}

public(package) fun internal_borrow_mut<Name: copy + drop + store, Value: key>(
    object: &mut UID,
    name: Name,
): &mut Value {
    let (holder, held) = df::field_info_mut(object, Wrapper { name });
    df::borrow_child_object_mut(holder, held)
}

public(package) fun internal_remove<Name: copy + drop + store, Value: key>(
    object: &mut UID,
    name: Name,
): Value {
    let (holder, held) = holder_and_value(object, name);
    let value = df::remove_child_object(holder, held);
    let _: ID = df::remove(object, Wrapper { name });
    value
}

public(package) fun internal_exists_with_type<Name: copy + drop + store, Value: key>(
    object: &UID,
    name: Name,
): bool {
    exists(object, name) && {
        let (holder, held) = holder_and_value(object, name);
        df::has_child_object_with_ty<Value>(holder, held)
    }
}

fun holder_and_value<Name: copy + drop + store>(object: &UID, name: Name): (address, address) {
    let (holder, held) = df::field_info(object, Wrapper { name });
    (holder.to_address(), held)
}
