/// Hashes beyond those of `std::hash`. Both give 32 bytes.
module sui::hash;

public native fun blake2b256(data: &vector<u8>): vector<u8>;

/// Keccak as Ethereum uses it, which pads differently from SHA-3.
public native fun keccak256(data: &vector<u8>): vector<u8>;
