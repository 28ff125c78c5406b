/// ECDSA on secp256k1. `hash` says how the message is hashed: 0 for Keccak-256, 1 for SHA-256.
#[allow(unused_const)]
module sui::ecdsa_k1;

const EFailToRecoverPubKey: u64 = 0;
const EInvalidSignature: u64 = 1;
const EInvalidPubKey: u64 = 2;
#[test_only]
const EInvalidPrivKey: u64 = 3;
#[test_only]
const EInvalidHashFunction: u64 = 4;
#[test_only]
const EInvalidSeed: u64 = 5;

/// The signature is r and s, with s in the lower half of its range. Malformed input gives false.
public native fun secp256k1_verify(
    signature: &vector<u8>,
    public_key: &vector<u8>,
    msg: &vector<u8>,
    hash: u8,
): bool;

/// The signature is r, s and a recovery byte from 0 to 3. Returns the signer's key in 33 bytes.
public native fun secp256k1_ecrecover(signature: &vector<u8>, msg: &vector<u8>, hash: u8): vector<u8>;

/// From 33 bytes to 65.
public native fun decompress_pubkey(pubkey: &vector<u8>): vector<u8>;

// === For tests ===

#[test_only]
public struct KeyPair has drop {
    private_key: vector<u8>,
    public_key: vector<u8>,
}

#[test_only]
public fun private_key(pair: &KeyPair): &vector<u8> { &pair.private_key }

#[test_only]
public fun public_key(pair: &KeyPair): &vector<u8> { &pair.public_key }

#[test_only]
public native fun secp256k1_keypair_from_seed(seed: &vector<u8>): KeyPair;

#[test_only]
public native fun secp256k1_sign(
    private_key: &vector<u8>,
    msg: &vector<u8>,
    hash: u8,
    recoverable: bool,
): vector<u8>;
