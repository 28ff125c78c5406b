/// Fields that an object gains and loses at run time. Each is a child object whose address is a hash
/// of the parent's address and of the name's type and value.
///
/// Whatever reads a value aborts with `EFieldDoesNotExist` if there is no such name, and with
/// `EFieldTypeMismatch` if the value has another type.
module sui::dynamic_field;

const EFieldAlreadyExists: u64 = 0;

// The natives raise the other codes.

#[allow(unused_const)]
const EFieldDoesNotExist: u64 = 1;
#[allow(unused_const)]
const EFieldTypeMismatch: u64 = 2;
#[allow(unused_const)]
const EBCSSerializationFailure: u64 = 3;
#[allow(unused_const)]
const ESharedObjectOperationNotSupported: u64 = 4;

public struct Field<Name: copy + drop + store, Value: store> has key {
    id: UID,
    name: Name,
    value: Value,
}

public fun add<Name: copy + drop + store, Value: store>(object: &mut UID, name: Name, value: Value) {
    let (parent, child) = locate!(object, name);
    if (has_child_object(parent, child)) abort EFieldAlreadyExists;
    add_child_object(parent, Field { id: object::new_uid_from_hash(child), name, value })
}

public fun borrow<Name: copy + drop + store, Value: store>(object: &UID, name: Name): &Value {
    &field!<Name, Value>(object, name).value
}

public fun borrow_mut<Name: copy + drop + store, Value: store>(
    object: &mut UID,
    name: Name,
): &mut Value {
    &mut field_mut!<Name, Value>(object, name).value
}

public fun remove<Name: copy + drop + store, Value: store>(object: &mut UID, name: Name): Value {
    let (parent, child) = locate!(object, name);
    let Field<Name, Value> { id, value, .. } = remove_child_object(parent, child);
    id.delete();
    value
}

/// Whether the name is taken, by a value of any type.
public fun exists<Name: copy + drop + store>(object: &UID, name: Name): bool {
    let (parent, child) = locate!(object, name);
    has_child_object(parent, child)
}

public fun exists_with_type<Name: copy + drop + store, Value: store>(object: &UID, name: Name): bool {
    let (parent, child) = locate!(object, name);
    has_child_object_with_ty<Field<Name, Value>>(parent, child)
}

/// Removes the field if there is one.
public fun remove_opt<Name: copy + drop + store, Value: store>(
    object: &mut UID,
    name: Name,
): Option<Value> {
    if (!exists(object, name)) return option::none();
    option::some(remove(object, name))
}

/// Stores `value` and returns what was there, which may have another type.
public fun replace<Name: copy + drop + store, ValueNew: store, ValueOld: store>(
    object: &mut UID,
    name: Name,
    value: ValueNew,
): Option<ValueOld> {
    let previous = remove_opt(object, name);
    add(object, name, value);
    previous
}

// In these macros, `$default` and `$none` are only evaluated if the field is missing.

public macro fun borrow_or_add<$Name: copy + drop + store, $Value: store>(
    $object: &mut UID,
    $name: $Name,
    $default: $Value,
): &$Value {
    let (parent, key) = ($object, $name);
    if (!exists(parent, key)) add<$Name, $Value>(parent, key, $default);
    borrow<$Name, $Value>(parent, key)
}

public macro fun borrow_mut_or_add<$Name: copy + drop + store, $Value: store>(
    $object: &mut UID,
    $name: $Name,
    $default: $Value,
): &mut $Value {
    let (parent, key) = ($object, $name);
    if (!exists(parent, key)) add<$Name, $Value>(parent, key, $default);
    borrow_mut<$Name, $Value>(parent, key)
}

/// `$some` of the field's value, or else `$none`.
public macro fun get_fold<$Name: copy + drop + store, $Value: store, $R>(
    $object: &UID,
    $name: $Name,
    $none: $R,
    $some: |&$Value| -> $R,
): $R {
    let (parent, key) = ($object, $name);
    if (!exists(parent, key)) $none else $some(borrow<$Name, $Value>(parent, key))
}

public macro fun get_mut_fold<$Name: copy + drop + store, $Value: store, $R>(
    $object: &mut UID,
    $name: $Name,
    $none: $R,
    $some: |&mut $Value| -> $R,
): $R {
    let (parent, key) = ($object, $name);
    if (!exists(parent, key)) $none else $some(borrow_mut<$Name, $Value>(parent, key))
}

/// Calls `$f` on the field's value if there is one.
public macro fun get_do<$Name: copy + drop + store, $Value: store, $R: drop>(
    $object: &UID,
    $name: $Name,
    $f: |&$Value| -> $R,
) {
    get_fold!<$Name, $Value, _>($object, $name, (), |value| { $f(value); })
}

public macro fun get_mut_do<$Name: copy + drop + store, $Value: store, $R: drop>(
    $object: &mut UID,
    $name: $Name,
    $f: |&mut $Value| -> $R,
) {
    get_mut_fold!<$Name, $Value, _>($object, $name, (), |value| { $f(value); })
}

#[deprecated(note = b"Renamed to `exists`.")]
public fun exists_<Name: copy + drop + store>(object: &UID, name: Name): bool { exists(object, name) }

#[deprecated(note = b"Renamed to `remove_opt`.")]
public fun remove_if_exists<Name: copy + drop + store, Value: store>(
    object: &mut UID,
    name: Name,
): Option<Value> {
    remove_opt(object, name)
}

/// For a field whose value is an `ID`: the field's own `UID`, and the address that it points at.
public(package) fun field_info<Name: copy + drop + store>(object: &UID, name: Name): (&UID, address) {
    let pointer = field!<Name, ID>(object, name);
    (&pointer.id, pointer.value.to_address())
}

public(package) fun field_info_mut<Name: copy + drop + store>(
    object: &mut UID,
    name: Name,
): (&mut UID, address) {
    let pointer = field_mut!<Name, ID>(object, name);
    let target = pointer.value.to_address();
    (&mut pointer.id, target)
}

// Macros, because every table access runs through them and calls cost gas.

/// The addresses of the parent and of the field.
macro fun locate<$Name>($object: &UID, $name: $Name): (address, address) {
    let parent = object::uid_to_address($object);
    (parent, hash_type_and_key(parent, $name))
}

macro fun field<$Name, $Value>($object: &UID, $name: $Name): &Field<$Name, $Value> {
    let parent = $object;
    borrow_child_object(parent, hash_type_and_key(parent.to_address(), $name))
}

macro fun field_mut<$Name, $Value>($object: &mut UID, $name: $Name): &mut Field<$Name, $Value> {
    let parent = $object;
    let child = hash_type_and_key(parent.to_address(), $name);
    borrow_child_object_mut(parent, child)
}

public(package) native fun hash_type_and_key<K: copy + drop>(parent: address, k: K): address;
public(package) native fun add_child_object<Child: key>(parent: address, child: Child);
public(package) native fun borrow_child_object<Child: key>(object: &UID, id: address): &Child;
public(package) native fun borrow_child_object_mut<Child: key>(
    object: &mut UID,
    id: address,
): &mut Child;
public(package) native fun remove_child_object<Child: key>(parent: address, id: address): Child;
public(package) native fun has_child_object(parent: address, id: address): bool;
public(package) native fun has_child_object_with_ty<Child: key>(parent: address, id: address): bool;
