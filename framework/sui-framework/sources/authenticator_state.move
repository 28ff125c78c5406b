/// The keys of the OpenID providers that zkLogin trusts, kept in the shared object 0x7.
module sui::authenticator_state;

use std::string::String;
use sui::dynamic_field;

const ENotSystemAddress: u64 = 0;
const EWrongInnerVersion: u64 = 1;
const EJwksNotSorted: u64 = 2;

const VERSION: u64 = 1;

public struct AuthenticatorState has key {
    id: UID,
    version: u64,
}

public struct AuthenticatorStateInner has store {
    version: u64,
    /// Sorted, with one key for each `JwkId`.
    active_jwks: vector<ActiveJwk>,
}

public struct JWK has copy, drop, store {
    kty: String,
    e: String,
    n: String,
    alg: String,
}

public struct JwkId has copy, drop, store {
    iss: String,
    kid: String,
}

public struct ActiveJwk has copy, drop, store {
    jwk_id: JwkId,
    jwk: JWK,
    /// The last epoch in which the provider was seen to publish the key.
    epoch: u64,
}

// === Called by the node ===

#[allow(unused_function)]
fun create(ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    let mut id = object::authenticator_state();
    dynamic_field::add(&mut id, VERSION, AuthenticatorStateInner { version: VERSION, active_jwks: vector[] });
    transfer::share_object(AuthenticatorState { id, version: VERSION })
}

/// Seeing a known key again renews it. A different key under a known ID is ignored.
#[allow(unused_function)]
fun update_authenticator_state(state: &mut AuthenticatorState, seen: vector<ActiveJwk>, ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    (seen.length() - 1).do!(|index| assert!(seen[index].precedes(&seen[index + 1]), EJwksNotSorted));
    let active = state.keys_mut();
    seen.length().do!(|index| {
        let repeats_id = index > 0 && seen[index - 1].jwk_id == seen[index].jwk_id;
        if (!repeats_id) record(active, seen[index]);
    })
}

/// An issuer with no recent key keeps all of its old ones, as its users could not sign in otherwise.
#[allow(unused_function)]
fun expire_jwks(state: &mut AuthenticatorState, min_epoch: u64, ctx: &TxContext) {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    let active = state.keys_mut();
    let recent = (*active).filter!(|key| key.epoch >= min_epoch);
    *active =
        (*active).filter!(
            |key| key.epoch >= min_epoch || !recent.any!(|other| other.jwk_id.iss == key.jwk_id.iss),
        );
}

#[allow(unused_function)]
fun get_active_jwks(state: &AuthenticatorState, ctx: &TxContext): vector<ActiveJwk> {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    let inner: &AuthenticatorStateInner = dynamic_field::borrow(&state.id, state.version);
    assert!(inner.version == VERSION, EWrongInnerVersion);
    inner.active_jwks
}

fun keys_mut(state: &mut AuthenticatorState): &mut vector<ActiveJwk> {
    let inner: &mut AuthenticatorStateInner = dynamic_field::borrow_mut(&mut state.id, state.version);
    assert!(inner.version == VERSION, EWrongInnerVersion);
    &mut inner.active_jwks
}

fun record(active: &mut vector<ActiveJwk>, key: ActiveJwk) {
    let known_at = active.find_index!(|known| known.jwk_id == key.jwk_id);
    if (known_at.is_some()) {
        let known = &mut active[known_at.destroy_some()];
        if (known.jwk == key.jwk) known.epoch = known.epoch.max(key.epoch);
    } else {
        let place = active.count!(|known| known.precedes(&key));
        active.insert(key, place);
    }
}

/// Compares field by field. A shorter text comes first, and texts of one length go by their bytes.
fun precedes(left: &ActiveJwk, right: &ActiveJwk): bool {
    let (ours, theirs) = (left.sort_fields(), right.sort_fields());
    let mut field = 0;
    while (field < ours.length() && ours[field] == theirs[field]) field = field + 1;
    if (field == ours.length()) return false;
    let (a, b) = (ours[field].as_bytes(), theirs[field].as_bytes());
    if (a.length() != b.length()) return a.length() < b.length();
    let mut index = 0;
    while (a[index] == b[index]) index = index + 1;
    a[index] < b[index]
}

fun sort_fields(key: &ActiveJwk): vector<String> {
    vector[key.jwk_id.iss, key.jwk_id.kid, key.jwk.kty, key.jwk.e, key.jwk.n, key.jwk.alg]
}

// === For tests ===

#[test_only]
public fun create_active_jwk(iss: String, kid: String, kty: String, epoch: u64): ActiveJwk {
    let jwk = JWK { kty, e: b"AQAB".to_string(), n: b"test".to_string(), alg: b"RS256".to_string() };
    ActiveJwk { jwk_id: JwkId { iss, kid }, jwk, epoch }
}

#[test_only]
public fun create_for_testing(ctx: &TxContext) { create(ctx) }

#[test_only]
public fun update_authenticator_state_for_testing(
    state: &mut AuthenticatorState,
    seen: vector<ActiveJwk>,
    ctx: &TxContext,
) {
    update_authenticator_state(state, seen, ctx)
}

#[test_only]
public fun expire_jwks_for_testing(state: &mut AuthenticatorState, min_epoch: u64, ctx: &TxContext) {
    expire_jwks(state, min_epoch, ctx)
}

#[test_only]
public fun get_active_jwks_for_testing(state: &AuthenticatorState, ctx: &TxContext): vector<ActiveJwk> {
    get_active_jwks(state, ctx)
}
