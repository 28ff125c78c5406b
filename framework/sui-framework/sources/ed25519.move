module sui::ed25519;

/// Follows the rules of ZIP 215. Malformed input gives false.
public native fun ed25519_verify(signature: &vector<u8>, public_key: &vector<u8>, msg: &vector<u8>): bool;
