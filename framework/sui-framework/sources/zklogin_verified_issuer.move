/// Shows that an address is a zkLogin address of a given OpenID provider.
#[allow(unused_const)]
module sui::zklogin_verified_issuer;

use std::string::String;

const EInvalidInput: u64 = 0;
const EInvalidProof: u64 = 1;

public struct VerifiedIssuer has key {
    id: UID,
    owner: address,
    issuer: String,
}

public fun check_zklogin_issuer(account: address, address_seed: u256, issuer: &String): bool {
    check_zklogin_issuer_internal(account, address_seed, issuer.as_bytes())
}

/// Gives the sender an object that records the check.
public fun verify_zklogin_issuer(address_seed: u256, issuer: String, ctx: &mut TxContext) {
    let proof = VerifiedIssuer { id: object::new(ctx), owner: ctx.sender(), issuer };
    assert!(check_zklogin_issuer(proof.owner, address_seed, &proof.issuer), EInvalidProof);
    transfer::transfer(proof, ctx.sender())
}

public fun delete(proof: VerifiedIssuer) {
    let VerifiedIssuer { id, .. } = proof;
    id.delete()
}

public fun owner(proof: &VerifiedIssuer): address { proof.owner }

public fun issuer(proof: &VerifiedIssuer): &String { &proof.issuer }

native fun check_zklogin_issuer_internal(address: address, address_seed: u256, issuer: &vector<u8>): bool;
