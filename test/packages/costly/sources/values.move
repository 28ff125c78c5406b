/// Work on values, in any amount.
module costly::values;

use std::bcs;
use sui::dynamic_field as field;
use sui::event;

public struct One<T> has copy, drop, store { inner: T }
public struct Ten<T> has copy, drop, store { inner: One<One<One<One<One<One<One<One<One<T>>>>>>>>> }
public struct Deep has copy, drop, store { inner: Ten<Ten<Ten<Ten<Ten<Ten<Ten<Ten<Ten<Ten<bool>>>>>>>>>> }
public struct Holder<T> has key, store { id: UID, held: T }
public struct Payload<T> has copy, drop { items: vector<T> }
public struct Left<phantom T> has drop {}
public struct Right<phantom T> has drop {}

macro fun one<$T>($inner: $T): One<$T> { One { inner: $inner } }

fun ten<T>(inner: T): Ten<T> { Ten { inner: one!(one!(one!(one!(one!(one!(one!(one!(one!(inner))))))))) } }

public fun deep(): Deep { Deep { inner: ten(ten(ten(ten(ten(ten(ten(ten(ten(ten(true)))))))))) } }

public fun deep_list(length: u64): vector<Deep> { vector::tabulate!(length, |_| deep()) }

public fun zeros(length: u64): vector<u8> {
    let mut bytes = bcs::to_bytes(&vector::tabulate!((length + 31) / 32, |_| 0u256));
    while (bytes.length() > length) { bytes.pop_back(); };
    // Clears the length that BCS wrote first.
    length.min(3).do!(|index| *&mut bytes[index] = 0);
    bytes
}

public fun hold<T: store>(held: T, ctx: &mut TxContext): Holder<T> { Holder { id: object::new(ctx), held } }

public fun touch<T>(_: &mut T) {}

public fun arithmetic(count: u64) {
    let mut number = 1u256 << 200;
    count.do!(|_| number = (number * 31 + 7) % ((1 << 220) - 3))
}

public fun hoard_built(count: u64) { deep_list(count); }

fun hoard<T: copy + drop>(value: T, count: u64) { vector::tabulate!(count, |_| value); }

public fun hoard_nested(count: u64) { hoard(deep_list(100), count) }

public fun hoard_bytes(count: u64) { hoard(zeros(100_000), count) }

public fun hoard_small_vectors(count: u64) {
    vector::tabulate!(count, |_| vector::tabulate!(1000, |_| {
        let mut small = vector[];
        small.push_back(true);
        small
    }));
}

public fun copy_nested(count: u64) {
    let list = deep_list(100);
    count.do!(|_| { let _copy = *&list; })
}

public fun compare(count: u64) {
    let (left, right) = (deep_list(100), deep_list(100));
    count.do!(|_| assert!(&left == &right))
}

public fun serialise_nested(count: u64) {
    let list = deep_list(1000);
    count.do!(|_| { bcs::to_bytes(&list); })
}

public fun search(count: u64) {
    let (text, pattern) = (zeros(4_000_000).to_string(), x"000001".to_string());
    count.do!(|_| { text.index_of(&pattern); })
}

public fun fill_vector(count: u64) { vector::tabulate!(count, |_| true); }

public fun emit(count: u64) {
    let payload = Payload { items: zeros(250_000) };
    count.do!(|_| event::emit(payload))
}

public fun emit_words(count: u64) {
    let payload = Payload { items: vector::tabulate!(7800, |_| 0u256) };
    count.do!(|_| event::emit(payload))
}

public fun call_often<T>(count: u64) { count.do!(|_| fan0<Ten<Ten<T>>>()) }

public fun churn_ids(count: u64, ctx: &mut TxContext) { count.do!(|_| object::new(ctx).delete()) }

public fun hash_keys(count: u64, ctx: &mut TxContext) {
    let id = object::new(ctx);
    count.do!(|_| { field::exists_with_type<u8, u8>(&id, 0); });
    id.delete()
}

public fun add_field<T: store>(parent: &mut Holder<bool>, name: u64, value: T) {
    field::add(&mut parent.id, name, value)
}

public fun load_fields<T: store>(parent: &Holder<bool>, count: u64) {
    count.do!(|name| { field::borrow<u64, T>(&parent.id, name); })
}

/// Each level doubles the number of instances.
#[allow(unused_type_parameter)]
fun fan0<T>() {}
fun fan1<T>() { fan0<Left<T>>(); fan0<Right<T>>() }
fun fan2<T>() { fan1<Left<T>>(); fan1<Right<T>>() }
fun fan3<T>() { fan2<Left<T>>(); fan2<Right<T>>() }
fun fan4<T>() { fan3<Left<T>>(); fan3<Right<T>>() }
fun fan5<T>() { fan4<Left<T>>(); fan4<Right<T>>() }
fun fan6<T>() { fan5<Left<T>>(); fan5<Right<T>>() }
fun fan7<T>() { fan6<Left<T>>(); fan6<Right<T>>() }
fun fan8<T>() { fan7<Left<T>>(); fan7<Right<T>>() }
fun fan9<T>() { fan8<Left<T>>(); fan8<Right<T>>() }
fun fan10<T>() { fan9<Left<T>>(); fan9<Right<T>>() }
fun fan11<T>() { fan10<Left<T>>(); fan10<Right<T>>() }
fun fan12<T>() { fan11<Left<T>>(); fan11<Right<T>>() }
fun fan13<T>() { fan12<Left<T>>(); fan12<Right<T>>() }
fun fan14<T>() { fan13<Left<T>>(); fan13<Right<T>>() }
public fun fan15<T>() { fan14<Left<T>>(); fan14<Right<T>>() }
fun fan16<T>() { fan15<Left<T>>(); fan15<Right<T>>() }
fun fan17<T>() { fan16<Left<T>>(); fan16<Right<T>>() }
fun fan18<T>() { fan17<Left<T>>(); fan17<Right<T>>() }
fun fan19<T>() { fan18<Left<T>>(); fan18<Right<T>>() }
public fun fan20<T>() { fan19<Left<T>>(); fan19<Right<T>>() }
