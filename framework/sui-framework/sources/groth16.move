/// Groth16 proofs. Keys, points and scalars are in the compressed encodings of arkworks.
#[allow(unused_const)]
module sui::groth16;

const EInvalidVerifyingKey: u64 = 0;
const EInvalidCurve: u64 = 1;
const ETooManyPublicInputs: u64 = 2;
const EInvalidScalar: u64 = 3;

const SCALAR_BYTES: u64 = 32;
const MOST_INPUTS: u64 = 8;

public struct Curve has copy, drop, store { id: u8 }

public struct PreparedVerifyingKey has copy, drop, store {
    vk_gamma_abc_g1_bytes: vector<u8>,
    alpha_g1_beta_g2_bytes: vector<u8>,
    gamma_g2_neg_pc_bytes: vector<u8>,
    delta_g2_neg_pc_bytes: vector<u8>,
}

/// Little-endian scalars, end to end.
public struct PublicProofInputs has copy, drop, store { bytes: vector<u8> }

/// The points A, B and C, end to end.
public struct ProofPoints has copy, drop, store { bytes: vector<u8> }

public fun bls12381(): Curve { Curve { id: 0 } }

public fun bn254(): Curve { Curve { id: 1 } }

public fun prepare_verifying_key(curve: &Curve, key: &vector<u8>): PreparedVerifyingKey {
    prepare_verifying_key_internal(curve.id, key)
}

public fun pvk_from_bytes(
    input_bases: vector<u8>,
    alpha_beta: vector<u8>,
    negated_gamma: vector<u8>,
    negated_delta: vector<u8>,
): PreparedVerifyingKey {
    PreparedVerifyingKey {
        vk_gamma_abc_g1_bytes: input_bases,
        alpha_g1_beta_g2_bytes: alpha_beta,
        gamma_g2_neg_pc_bytes: negated_gamma,
        delta_g2_neg_pc_bytes: negated_delta,
    }
}

/// The four arguments of `pvk_from_bytes`.
public fun pvk_to_bytes(key: PreparedVerifyingKey): vector<vector<u8>> {
    let PreparedVerifyingKey {
        vk_gamma_abc_g1_bytes: input_bases,
        alpha_g1_beta_g2_bytes: alpha_beta,
        gamma_g2_neg_pc_bytes: negated_gamma,
        delta_g2_neg_pc_bytes: negated_delta,
    } = key;
    vector[input_bases, alpha_beta, negated_gamma, negated_delta]
}

public fun public_proof_inputs_from_bytes(bytes: vector<u8>): PublicProofInputs {
    let size = bytes.length();
    assert!(size % SCALAR_BYTES == 0, EInvalidScalar);
    assert!(size <= MOST_INPUTS * SCALAR_BYTES, ETooManyPublicInputs);
    PublicProofInputs { bytes }
}

public fun proof_points_from_bytes(bytes: vector<u8>): ProofPoints { ProofPoints { bytes } }

/// A malformed key or proof gives false.
public fun verify_groth16_proof(
    curve: &Curve,
    key: &PreparedVerifyingKey,
    inputs: &PublicProofInputs,
    proof: &ProofPoints,
): bool {
    verify_groth16_proof_internal(
        curve.id,
        &key.vk_gamma_abc_g1_bytes,
        &key.alpha_g1_beta_g2_bytes,
        &key.gamma_g2_neg_pc_bytes,
        &key.delta_g2_neg_pc_bytes,
        &inputs.bytes,
        &proof.bytes,
    )
}

native fun prepare_verifying_key_internal(curve: u8, verifying_key: &vector<u8>): PreparedVerifyingKey;

native fun verify_groth16_proof_internal(
    curve: u8,
    vk_gamma_abc_g1_bytes: &vector<u8>,
    alpha_g1_beta_g2_bytes: &vector<u8>,
    gamma_g2_neg_pc_bytes: &vector<u8>,
    delta_g2_neg_pc_bytes: &vector<u8>,
    public_proof_inputs: &vector<u8>,
    proof_points: &vector<u8>,
): bool;
