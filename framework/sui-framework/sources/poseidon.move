/// The Poseidon hash over the scalar field of BN254, with circomlib's parameters.
module sui::poseidon;

const ENonCanonicalInput: u64 = 0;
const EEmptyInput: u64 = 1;
const ETooManyInputs: u64 = 2;

const FIELD_ORDER: u256 = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001;
const MOST_INPUTS: u64 = 16;

public fun poseidon_bn254(inputs: &vector<u256>): u256 {
    assert!(!inputs.is_empty(), EEmptyInput);
    assert!(inputs.length() <= MOST_INPUTS, ETooManyInputs);
    assert!(inputs.all!(|input| *input < FIELD_ORDER), ENonCanonicalInput);
    let digest = poseidon_bn254_internal(&inputs.map_ref!(|input| std::bcs::to_bytes(input)));
    sui::bcs::new(digest).peel_u256()
}

/// Takes and returns little-endian field elements.
native fun poseidon_bn254_internal(data: &vector<vector<u8>>): vector<u8>;
