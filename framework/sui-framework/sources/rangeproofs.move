/// Bulletproofs that Pedersen commitments hide values below 2^bits.
#[allow(unused_const)]
module sui::rangeproofs;

use sui::group_ops::Element;
use sui::ristretto255::G;

const ENotSupported: u64 = 0;
const EInvalidProof: u64 = 1;
const EInvalidRange: u64 = 2;
const EInvalidBatchSize: u64 = 3;
const EUnsupportedVersion: u64 = 4;
const EInvalidDst: u64 = 5;

const LONGEST_DST: u64 = 64;

/// `dst` is the domain separation tag that the prover used. The only version is 0.
public fun verify_bulletproofs_with_dst_ristretto255(
    proof: &vector<u8>,
    bits: u8,
    commitments: &vector<Element<G>>,
    dst: &vector<u8>,
    version: u8,
): bool {
    assert!(dst.length() <= LONGEST_DST, EInvalidDst);
    assert!(version == 0, EUnsupportedVersion);
    let points = commitments.map_ref!(|commitment| *commitment.bytes());
    verify_bulletproofs_with_dst_ristretto255_internal(proof, bits, &points, dst)
}

#[deprecated(note = b"Always aborts. Use `verify_bulletproofs_with_dst_ristretto255`.")]
public fun verify_bulletproofs_ristretto255(_: &vector<u8>, _: u8, _: &vector<Element<G>>, _: u8): bool {
    abort ENotSupported
}

native fun verify_bulletproofs_with_dst_ristretto255_internal(
    proof: &vector<u8>,
    bits: u8,
    commitments: &vector<vector<u8>>,
    dst: &vector<u8>,
): bool;
