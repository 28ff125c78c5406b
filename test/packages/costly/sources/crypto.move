/// Cryptography in a loop, on inputs that are well formed so that no call returns early.
module costly::crypto;

use costly::values::zeros;
use sui::{bls12381, ecdsa_k1, ed25519, groth16, hash, poseidon, ristretto255};

public fun pairing(count: u64) {
    let (left, right) = (bls12381::g1_generator(), bls12381::g2_generator());
    count.do!(|_| { bls12381::pairing(&left, &right); })
}

public fun multiply_g2(count: u64) {
    let (factor, point) = (bls12381::scalar_inv(&bls12381::scalar_from_u64(7)), bls12381::g2_generator());
    count.do!(|_| { bls12381::g2_mul(&factor, &point); })
}

public fun sum_g1(count: u64) {
    let point = bls12381::g1_to_uncompressed_g1(&bls12381::g1_generator());
    let points = vector::tabulate!(1200, |_| point);
    count.do!(|_| { bls12381::uncompressed_g1_sum(&points); })
}

public fun add_ristretto(count: u64) {
    let point = ristretto255::g_generator();
    count.do!(|_| { ristretto255::g_add(&point, &point); })
}

public fun verify_bls(count: u64) {
    let (signature, key) = (bls12381::g2_generator(), bls12381::g1_generator());
    count.do!(|_| { bls12381::bls12381_min_pk_verify(signature.bytes(), key.bytes(), &b"message"); })
}

/// A key with eight inputs and a proof, all made of generators. It is verified in full and found false.
public fun verify_groth16(count: u64) {
    let (g1, g2) = (*bls12381::g1_generator().bytes(), *bls12381::g2_generator().bytes());
    let mut key = vector[g1, g2, g2, g2, x"0900000000000000"];
    9u8.do!(|_| key.push_back(g1));
    let curve = groth16::bls12381();
    let key = groth16::prepare_verifying_key(&curve, &key.flatten());
    let inputs = groth16::public_proof_inputs_from_bytes(vector::tabulate!(256, |_| 0x5b));
    let proof = groth16::proof_points_from_bytes(vector[g1, g2, g1].flatten());
    count.do!(|_| { groth16::verify_groth16_proof(&curve, &key, &inputs, &proof); })
}

public fun recover_secp256k1(count: u64) {
    // r is the x of the generator.
    let mut signature = x"79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798";
    signature.append(vector::tabulate!(32, |_| 0x5b));
    signature.push_back(0);
    count.do!(|_| { ecdsa_k1::secp256k1_ecrecover(&signature, &b"message", 0); })
}

public fun refuse_ed25519(count: u64) {
    let generator = x"5866666666666666666666666666666666666666666666666666666666666666";
    let signature = vector[generator, vector::tabulate!(32, |_| 0x0b)].flatten();
    count.do!(|_| { ed25519::ed25519_verify(&signature, &generator, &b"message"); })
}

public fun accept_ed25519(count: u64, signature: vector<u8>, key: vector<u8>) {
    count.do!(|_| assert!(ed25519::ed25519_verify(&signature, &key, &b"message")))
}

public fun poseidon(count: u64) {
    let inputs = vector::tabulate!(16, |index| index as u256);
    count.do!(|_| { poseidon::poseidon_bn254(&inputs); })
}

public fun keccak_long(count: u64) {
    let bytes = zeros(4_000_000);
    count.do!(|_| { hash::keccak256(&bytes); })
}

public fun keccak_short(count: u64) { count.do!(|_| { hash::keccak256(&b""); }) }
