/// ECDSA on P-256. `hash` says how the message is hashed: 0 for Keccak-256, 1 for SHA-256.
#[allow(unused_const)]
module sui::ecdsa_r1;

const EFailToRecoverPubKey: u64 = 0;
const EInvalidSignature: u64 = 1;

/// The signature is r and s, with s in the lower half of its range. Malformed input gives false.
public native fun secp256r1_verify(
    signature: &vector<u8>,
    public_key: &vector<u8>,
    msg: &vector<u8>,
    hash: u8,
): bool;

/// The signature is r, s and a recovery byte. Returns the signer's key in 33 bytes.
public native fun secp256r1_ecrecover(signature: &vector<u8>, msg: &vector<u8>, hash: u8): vector<u8>;
