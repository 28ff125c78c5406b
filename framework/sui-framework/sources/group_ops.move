/// Arithmetic shared by `bls12381` and `ristretto255`. The natives know each group by a number.
#[allow(unused_const)]
module sui::group_ops;

const ENotSupported: u64 = 0;
const EInvalidInput: u64 = 1;
const EInputTooLong: u64 = 2;
const EInvalidBufferLength: u64 = 3;

/// Always holds the one canonical encoding of a member of `Group`.
public struct Element<phantom Group> has copy, drop, store {
    bytes: vector<u8>,
}

public fun bytes<G>(element: &Element<G>): &vector<u8> { &element.bytes }

public fun equal<G>(left: &Element<G>, right: &Element<G>): bool { left == right }

public(package) fun from_bytes<G>(group: u8, bytes: vector<u8>, is_trusted: bool): Element<G> {
    if (!is_trusted) assert!(internal_validate(group, &bytes), EInvalidInput);
    Element { bytes }
}

public(package) fun add<G>(group: u8, left: &Element<G>, right: &Element<G>): Element<G> {
    wrap(internal_add(group, left.bytes(), right.bytes()))
}

public(package) fun sub<G>(group: u8, left: &Element<G>, right: &Element<G>): Element<G> {
    wrap(internal_sub(group, left.bytes(), right.bytes()))
}

public(package) fun mul<S, G>(group: u8, factor: &Element<S>, element: &Element<G>): Element<G> {
    wrap(internal_mul(group, factor.bytes(), element.bytes()))
}

public(package) fun div<S, G>(group: u8, divisor: &Element<S>, element: &Element<G>): Element<G> {
    wrap(internal_div(group, divisor.bytes(), element.bytes()))
}

public(package) fun sum<G>(group: u8, terms: &vector<Element<G>>): Element<G> {
    wrap(internal_sum(group, &terms.map_ref!(|term| term.bytes)))
}

public(package) fun multi_scalar_multiplication<S, G>(
    group: u8,
    factors: &vector<Element<S>>,
    elements: &vector<Element<G>>,
): Element<G> {
    assert!(!factors.is_empty() && factors.length() == elements.length(), EInvalidInput);
    wrap(internal_multi_scalar_mul(group, &concatenate(factors), &concatenate(elements)))
}

public(package) fun hash_to<G>(group: u8, message: &vector<u8>): Element<G> {
    wrap(internal_hash_to(group, message))
}

/// `group` is the number of the left operand's group.
public(package) fun pairing<L, R, T>(group: u8, left: &Element<L>, right: &Element<R>): Element<T> {
    wrap(internal_pairing(group, left.bytes(), right.bytes()))
}

public(package) fun convert<From, To>(from: u8, to: u8, element: &Element<From>): Element<To> {
    wrap(internal_convert(from, to, element.bytes()))
}

fun wrap<G>(bytes: vector<u8>): Element<G> { Element { bytes } }

fun concatenate<G>(elements: &vector<Element<G>>): vector<u8> {
    elements.map_ref!(|element| element.bytes).flatten()
}

native fun internal_validate(type_: u8, bytes: &vector<u8>): bool;
native fun internal_add(type_: u8, e1: &vector<u8>, e2: &vector<u8>): vector<u8>;
native fun internal_sub(type_: u8, e1: &vector<u8>, e2: &vector<u8>): vector<u8>;
native fun internal_mul(type_: u8, e1: &vector<u8>, e2: &vector<u8>): vector<u8>;
native fun internal_div(type_: u8, e1: &vector<u8>, e2: &vector<u8>): vector<u8>;
native fun internal_sum(type_: u8, e: &vector<vector<u8>>): vector<u8>;
native fun internal_multi_scalar_mul(type_: u8, scalars: &vector<u8>, elements: &vector<u8>): vector<u8>;
native fun internal_hash_to(type_: u8, m: &vector<u8>): vector<u8>;
native fun internal_pairing(type_: u8, e1: &vector<u8>, e2: &vector<u8>): vector<u8>;
native fun internal_convert(from_type_: u8, to_type_: u8, e: &vector<u8>): vector<u8>;
