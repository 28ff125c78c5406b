/// A key-value store that lasts for one transaction. The module that defines a key's type controls the entry.
#[allow(unused_const)]
module sui::scratch;

const EEntryAlreadyExists: u64 = 0;
const EEntryDoesNotExist: u64 = 1;
const EEntryTypeMismatch: u64 = 2;
const EBorrowMarkerMismatch: u64 = 3;

/// Access to every entry whose key is a `K`.
public struct Permit<phantom K: copy + drop>() has copy, drop;

/// Stands in for a value that is on loan. Its number is unique within the transaction.
public struct BorrowMarker<phantom V: drop>(u64) has drop;

/// The key of the entry that counts loans.
public struct BorrowMarkerKey() has copy, drop;

public fun permit<K: copy + drop>(_: std::internal::Permit<K>): Permit<K> { Permit() }

public fun add<K: copy + drop, V: drop>(_: &mut TxContext, _: Permit<K>, key: K, value: V) {
    add_impl(slot_of(key), value)
}

public fun exists<K: copy + drop>(_: &TxContext, _: Permit<K>, key: K): bool { exists_impl(slot_of(key)) }

public fun exists_with_type<K: copy + drop, V: drop>(_: &TxContext, _: Permit<K>, key: K): bool {
    exists_with_type_impl<V>(slot_of(key))
}

public fun read<K: copy + drop, V: copy + drop>(_: &TxContext, _: Permit<K>, key: K): V {
    read_impl(slot_of(key))
}

public fun read_opt<K: copy + drop, V: copy + drop>(_: &TxContext, _: Permit<K>, key: K): Option<V> {
    let slot = slot_of(key);
    if (exists_impl(slot)) option::some(read_impl(slot)) else option::none()
}

public fun remove<K: copy + drop, V: drop>(_: &mut TxContext, _: Permit<K>, key: K): V {
    remove_impl(slot_of(key))
}

public fun remove_opt<K: copy + drop, V: drop>(_: &mut TxContext, _: Permit<K>, key: K): Option<V> {
    vacate(slot_of(key))
}

/// Returns the value that was there, whose type may differ.
public fun replace<K: copy + drop, New: drop, Old: drop>(
    _: &mut TxContext,
    _: Permit<K>,
    key: K,
    value: New,
): Option<Old> {
    let slot = slot_of(key);
    let displaced = vacate(slot);
    add_impl(slot, value);
    displaced
}

// === Loans. No native hands out a reference, so a value leaves its slot and comes back ===

public fun begin_borrow<K: copy + drop, V: drop>(
    _: &mut TxContext,
    _: Permit<K>,
    key: K,
): (V, BorrowMarker<V>) {
    let slot = slot_of(key);
    let value = remove_impl(slot);
    let loan = next_loan();
    add_impl(slot, BorrowMarker<V>(loan));
    (value, BorrowMarker(loan))
}

public fun end_borrow<K: copy + drop, V: drop>(
    _: &mut TxContext,
    _: Permit<K>,
    key: K,
    value: V,
    marker: BorrowMarker<V>,
) {
    let slot = slot_of(key);
    assert!(remove_impl(slot) == marker, EBorrowMarkerMismatch);
    add_impl(slot, value)
}

/// `$none` for a missing entry, and otherwise what `$some` makes of the value.
public macro fun get_mut_fold<$K: copy + drop, $V: drop, $R>(
    $ctx: &mut TxContext,
    $permit: Permit<$K>,
    $key: $K,
    $none: $R,
    $some: |&mut $V| -> $R,
): $R {
    let (ctx, access, key) = ($ctx, $permit, $key);
    if (exists(ctx, access, key)) {
        let (mut value, marker) = begin_borrow<$K, $V>(ctx, access, key);
        let outcome = $some(&mut value);
        end_borrow(ctx, access, key, value, marker);
        outcome
    } else $none
}

public macro fun get_fold<$K: copy + drop, $V: drop, $R>(
    $ctx: &mut TxContext,
    $permit: Permit<$K>,
    $key: $K,
    $none: $R,
    $some: |&$V| -> $R,
): $R {
    get_mut_fold!<$K, $V, $R>($ctx, $permit, $key, $none, |value| $some(value))
}

/// Does nothing for a missing entry.
public macro fun get_mut_do<$K: copy + drop, $V: drop, $R: drop>(
    $ctx: &mut TxContext,
    $permit: Permit<$K>,
    $key: $K,
    $f: |&mut $V| -> $R,
) {
    get_mut_fold!<$K, $V, bool>($ctx, $permit, $key, false, |value| { $f(value); true });
}

public macro fun get_do<$K: copy + drop, $V: drop, $R: drop>(
    $ctx: &mut TxContext,
    $permit: Permit<$K>,
    $key: $K,
    $f: |&$V| -> $R,
) {
    get_mut_fold!<$K, $V, bool>($ctx, $permit, $key, false, |value| { $f(value); true });
}

// === The same, for the module that defines the key's type, which needs no permit at hand ===

public macro fun internal_add<$K: copy + drop, $V: drop>($ctx: &mut TxContext, $key: $K, $value: $V) {
    add<$K, $V>($ctx, permit(std::internal::permit<$K>()), $key, $value)
}

public macro fun internal_exists<$K: copy + drop>($ctx: &TxContext, $key: $K): bool {
    exists<$K>($ctx, permit(std::internal::permit<$K>()), $key)
}

public macro fun internal_exists_with_type<$K: copy + drop, $V: drop>($ctx: &TxContext, $key: $K): bool {
    exists_with_type<$K, $V>($ctx, permit(std::internal::permit<$K>()), $key)
}

public macro fun internal_read<$K: copy + drop, $V: copy + drop>($ctx: &TxContext, $key: $K): $V {
    read<$K, $V>($ctx, permit(std::internal::permit<$K>()), $key)
}

public macro fun internal_read_opt<$K: copy + drop, $V: copy + drop>($ctx: &TxContext, $key: $K): Option<$V> {
    read_opt<$K, $V>($ctx, permit(std::internal::permit<$K>()), $key)
}

public macro fun internal_remove<$K: copy + drop, $V: drop>($ctx: &mut TxContext, $key: $K): $V {
    remove<$K, $V>($ctx, permit(std::internal::permit<$K>()), $key)
}

public macro fun internal_remove_opt<$K: copy + drop, $V: drop>($ctx: &mut TxContext, $key: $K): Option<$V> {
    remove_opt<$K, $V>($ctx, permit(std::internal::permit<$K>()), $key)
}

public macro fun internal_replace<$K: copy + drop, $New: drop, $Old: drop>(
    $ctx: &mut TxContext,
    $key: $K,
    $value: $New,
): Option<$Old> {
    replace<$K, $New, $Old>($ctx, permit(std::internal::permit<$K>()), $key, $value)
}

public macro fun internal_get_do<$K: copy + drop, $V: drop, $R: drop>(
    $ctx: &mut TxContext,
    $key: $K,
    $f: |&$V| -> $R,
) {
    get_do!<$K, $V, _>($ctx, permit(std::internal::permit<$K>()), $key, $f)
}

public macro fun internal_get_mut_do<$K: copy + drop, $V: drop, $R: drop>(
    $ctx: &mut TxContext,
    $key: $K,
    $f: |&mut $V| -> $R,
) {
    get_mut_do!<$K, $V, _>($ctx, permit(std::internal::permit<$K>()), $key, $f)
}

public macro fun internal_get_fold<$K: copy + drop, $V: drop, $R>(
    $ctx: &mut TxContext,
    $key: $K,
    $none: $R,
    $some: |&$V| -> $R,
): $R {
    get_fold!<$K, $V, $R>($ctx, permit(std::internal::permit<$K>()), $key, $none, $some)
}

public macro fun internal_get_mut_fold<$K: copy + drop, $V: drop, $R>(
    $ctx: &mut TxContext,
    $key: $K,
    $none: $R,
    $some: |&mut $V| -> $R,
): $R {
    get_mut_fold!<$K, $V, $R>($ctx, permit(std::internal::permit<$K>()), $key, $none, $some)
}

/// Keys are hashed like the names of dynamic fields, under the parent 0x0.
fun slot_of<K: copy + drop>(key: K): address { sui::dynamic_field::hash_type_and_key(@0x0, key) }

fun vacate<V: drop>(slot: address): Option<V> {
    if (exists_impl(slot)) option::some(remove_impl(slot)) else option::none()
}

fun next_loan(): u64 {
    let slot = slot_of(BorrowMarkerKey());
    let loan = vacate<u64>(slot).destroy_with_default(0);
    add_impl(slot, loan + 1);
    loan
}

native fun add_impl<V: drop>(key: address, value: V);
native fun read_impl<V: copy + drop>(key: address): V;
native fun remove_impl<V: drop>(key: address): V;
native fun exists_impl(key: address): bool;
native fun exists_with_type_impl<V: drop>(key: address): bool;
