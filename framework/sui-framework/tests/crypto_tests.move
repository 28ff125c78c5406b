/// The Move side of the cryptography modules. `test/natives` holds the natives to more vectors.
#[test_only]
module sui::crypto_tests;

use std::unit_test::assert_eq;
use sui::{
    bls12381 as bls,
    ecdsa_k1,
    ecdsa_r1,
    ecvrf,
    groth16,
    group_ops,
    poseidon,
    rangeproofs,
    ristretto255 as ristretto,
    zklogin_verified_id
};

#[test]
fun scalars_follow_their_byte_order() {
    assert_eq!(bls::scalar_from_u64(1), bls::scalar_one());
    assert_eq!(ristretto::scalar_from_u64(1), ristretto::scalar_one());
    assert_eq!(bls::scalar_from_u64(0x0102).bytes()[30], 1);
    assert_eq!(ristretto::scalar_from_u64(0x0102).bytes()[0], 2);
}

#[test]
fun first_argument_divides_the_second() {
    let (two, three, six) = (bls::scalar_from_u64(2), bls::scalar_from_u64(3), bls::scalar_from_u64(6));
    assert_eq!(bls::scalar_div(&two, &six), three);
    assert_eq!(bls::scalar_mul(&two, &bls::scalar_inv(&two)), bls::scalar_one());
    assert_eq!(bls::scalar_add(&two, &bls::scalar_neg(&two)), bls::scalar_zero());
    let point = bls::hash_to_g2(&b"point");
    assert_eq!(bls::g2_div(&two, &bls::g2_mul(&six, &point)), bls::g2_mul(&three, &point));
}

#[test]
fun constants_are_the_identities_and_generators() {
    let (g1, g2, gt) = (bls::g1_generator(), bls::g2_generator(), bls::gt_generator());
    assert_eq!(bls::pairing(&g1, &g2), gt);
    assert_eq!(bls::g1_sub(&g1, &g1), bls::g1_identity());
    assert_eq!(bls::g2_add(&g2, &bls::g2_neg(&g2)), bls::g2_identity());
    assert_eq!(bls::pairing(&bls::g1_identity(), &g2), bls::gt_identity());
    assert_eq!(bls::pairing(&bls::g1_neg(&g1), &g2), bls::gt_neg(&gt));
}

#[test]
fun sums_agree() {
    let point = bls::g1_generator();
    let triple = bls::g1_mul(&bls::scalar_from_u64(3), &point);
    let factors = vector[bls::scalar_one(), bls::scalar_from_u64(2)];
    assert_eq!(bls::g1_multi_scalar_multiplication(&factors, &vector[point, point]), triple);
    let terms = vector::tabulate!(3, |_| bls::g1_to_uncompressed_g1(&point));
    assert!(bls::uncompressed_g1_to_g1(&bls::uncompressed_g1_sum(&terms)).equal(&triple));
}

/// RFC 9496, appendix A.1.
#[test]
fun ristretto_doubles_its_generator() {
    let generator = ristretto::g_generator();
    let double = ristretto::g_from_bytes(&x"6a493210f7499cd17fecb510ae0cea23a110e8d5b901f8acadd3095c73a3b919");
    assert_eq!(ristretto::g_add(&generator, &generator), double);
    assert_eq!(ristretto::g_div(&ristretto::scalar_from_u64(2), &double), generator);
    assert_eq!(ristretto::g_add(&double, &ristretto::g_neg(&double)), ristretto::g_identity());
}

#[test, expected_failure(abort_code = group_ops::EInvalidInput)]
fun malformed_point() { bls::g1_from_bytes(&x"c0"); }

#[test, expected_failure(abort_code = group_ops::EInvalidInput)]
fun empty_product() { bls::g2_multi_scalar_multiplication(&vector[], &vector[]); }

#[test]
fun test_keys_sign_for_the_real_verifier() {
    let pair = ecdsa_k1::secp256k1_keypair_from_seed(&vector::tabulate!(32, |_| 7));
    let signature = ecdsa_k1::secp256k1_sign(pair.private_key(), &b"text", 0, true);
    assert_eq!(ecdsa_k1::secp256k1_ecrecover(&signature, &b"text", 0), *pair.public_key());
    let uncompressed = ecdsa_k1::decompress_pubkey(pair.public_key());
    assert!(ecdsa_k1::secp256k1_verify(&signature.take(64), &uncompressed, &b"text", 0));
    assert!(!ecdsa_k1::secp256k1_verify(&signature.take(64), &uncompressed, &b"text", 1));
}

#[test, expected_failure(abort_code = ecdsa_r1::EInvalidSignature)]
fun short_p256_signature() { ecdsa_r1::secp256r1_ecrecover(&x"01", &b"text", 1); }

#[test, expected_failure(abort_code = ecvrf::EInvalidHashLength)]
fun short_vrf_output() { ecvrf::ecvrf_verify(&x"01", &b"", &b"", &b""); }

#[test]
fun malformed_signatures_and_proofs_are_false() {
    assert!(!sui::ed25519::ed25519_verify(&x"01", &x"02", &b""));
    assert!(!bls::bls12381_min_sig_verify(&x"01", &x"02", &b""));
    let key = groth16::pvk_from_bytes(x"01", x"02", x"03", x"04");
    assert_eq!(key.pvk_to_bytes(), vector[x"01", x"02", x"03", x"04"]);
    let (inputs, proof) = (groth16::public_proof_inputs_from_bytes(x""), groth16::proof_points_from_bytes(x""));
    assert!(!groth16::bn254().verify_groth16_proof(&key, &inputs, &proof));
}

#[test, expected_failure(abort_code = groth16::EInvalidVerifyingKey)]
fun empty_verifying_key() { groth16::bls12381().prepare_verifying_key(&x""); }

#[test, expected_failure(abort_code = groth16::ETooManyPublicInputs)]
fun nine_public_inputs() { groth16::public_proof_inputs_from_bytes(vector::tabulate!(9 * 32, |_| 0)); }

/// The value is circomlib's, as fastcrypto's tests have it.
#[test]
fun poseidon_of_one_and_two() {
    let expected = 7853200120776062878684798364095072458815029376092732009249414926327459813530;
    assert_eq!(poseidon::poseidon_bn254(&vector[1, 2]), expected);
}

#[test, expected_failure(abort_code = poseidon::ENonCanonicalInput)]
fun poseidon_of_the_field_order() {
    poseidon::poseidon_bn254(
        &vector[21888242871839275222246405745257275088548364400416034343698204186575808495617],
    );
}

#[test, expected_failure(abort_code = poseidon::ETooManyInputs)]
fun poseidon_of_seventeen() { poseidon::poseidon_bn254(&vector::tabulate!(17, |_| 0)); }

#[test, expected_failure(abort_code = rangeproofs::EUnsupportedVersion)]
fun unknown_range_proof_version() {
    rangeproofs::verify_bulletproofs_with_dst_ristretto255(&x"", 8, &vector[], &b"tag", 1);
}

#[test, expected_failure(abort_code = zklogin_verified_id::EFunctionDisabled)]
fun zklogin_id_check_is_off() {
    let text = b"text".to_string();
    zklogin_verified_id::check_zklogin_id(@0x1, &text, &text, &text, &text, 0);
}
