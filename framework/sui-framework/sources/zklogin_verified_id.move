/// Ties an address to an OpenID account. Sui has turned both checks off, so no `VerifiedID` can be made.
module sui::zklogin_verified_id;

use std::string::String;

const EFunctionDisabled: u64 = 0;

#[allow(unused_field)]
public struct VerifiedID has key {
    id: UID,
    owner: address,
    key_claim_name: String,
    key_claim_value: String,
    issuer: String,
    audience: String,
}

public fun verify_zklogin_id(_: String, _: String, _: String, _: String, _: u256, _: &mut TxContext) {
    abort EFunctionDisabled
}

public fun check_zklogin_id(_: address, _: &String, _: &String, _: &String, _: &String, _: u256): bool {
    abort EFunctionDisabled
}

public fun delete(proof: VerifiedID) {
    let VerifiedID { id, .. } = proof;
    id.delete()
}

public fun owner(proof: &VerifiedID): address { proof.owner }

public fun key_claim_name(proof: &VerifiedID): &String { &proof.key_claim_name }

public fun key_claim_value(proof: &VerifiedID): &String { &proof.key_claim_value }

public fun issuer(proof: &VerifiedID): &String { &proof.issuer }

public fun audience(proof: &VerifiedID): &String { &proof.audience }

#[allow(unused_function)]
native fun check_zklogin_id_internal(
    address: address,
    key_claim_name: &vector<u8>,
    key_claim_value: &vector<u8>,
    issuer: &vector<u8>,
    audience: &vector<u8>,
    pin_hash: u256,
): bool;
