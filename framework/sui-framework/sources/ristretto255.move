/// Arithmetic in the prime-order group of RFC 9496.
module sui::ristretto255;

use sui::group_ops::{Element, add, div, from_bytes, mul, sub};

/// 32 bytes, little-endian.
public struct Scalar has store {}

/// 32 bytes, encoded as in the RFC.
public struct G has store {}

// The natives' numbers for the groups.
const SCALARS: u8 = 5;
const POINTS: u8 = 6;

const ZERO: vector<u8> = x"0000000000000000000000000000000000000000000000000000000000000000";
const ONE: vector<u8> = x"0100000000000000000000000000000000000000000000000000000000000000";
const IDENTITY: vector<u8> = x"0000000000000000000000000000000000000000000000000000000000000000";
const GENERATOR: vector<u8> = x"e2f2ae0a6abc4e71a884a961c500515f58e30b6aa582dd8db6a65945e08d2d76";

// === Scalars ===

public fun scalar_from_bytes(bytes: &vector<u8>): Element<Scalar> { from_bytes(SCALARS, *bytes, false) }

public fun scalar_from_u64(number: u64): Element<Scalar> {
    from_bytes(SCALARS, std::bcs::to_bytes(&(number as u256)), true)
}

public fun scalar_zero(): Element<Scalar> { from_bytes(SCALARS, ZERO, true) }

public fun scalar_one(): Element<Scalar> { from_bytes(SCALARS, ONE, true) }

public fun scalar_add(a: &Element<Scalar>, b: &Element<Scalar>): Element<Scalar> { add(SCALARS, a, b) }

public fun scalar_sub(a: &Element<Scalar>, b: &Element<Scalar>): Element<Scalar> { sub(SCALARS, a, b) }

public fun scalar_neg(a: &Element<Scalar>): Element<Scalar> { sub(SCALARS, &scalar_zero(), a) }

public fun scalar_mul(factor: &Element<Scalar>, a: &Element<Scalar>): Element<Scalar> {
    mul(SCALARS, factor, a)
}

public fun scalar_div(divisor: &Element<Scalar>, a: &Element<Scalar>): Element<Scalar> {
    div(SCALARS, divisor, a)
}

public fun scalar_inv(a: &Element<Scalar>): Element<Scalar> { div(SCALARS, a, &scalar_one()) }

// === Points ===

public fun g_from_bytes(bytes: &vector<u8>): Element<G> { from_bytes(POINTS, *bytes, false) }

public fun g_identity(): Element<G> { from_bytes(POINTS, IDENTITY, true) }

public fun g_generator(): Element<G> { from_bytes(POINTS, GENERATOR, true) }

public fun g_add(a: &Element<G>, b: &Element<G>): Element<G> { add(POINTS, a, b) }

public fun g_sub(a: &Element<G>, b: &Element<G>): Element<G> { sub(POINTS, a, b) }

public fun g_neg(a: &Element<G>): Element<G> { sub(POINTS, &g_identity(), a) }

public fun g_mul(factor: &Element<Scalar>, a: &Element<G>): Element<G> { mul(POINTS, factor, a) }

public fun g_div(divisor: &Element<Scalar>, a: &Element<G>): Element<G> { div(POINTS, divisor, a) }
