/// Fixtures for tests of kiosks and transfer policies. `get_` makes a thing, and `return_` disposes of it.
#[test_only]
module sui::kiosk_test_utils;

use sui::coin::{Self, Coin};
use sui::kiosk::{Self, Kiosk, KioskOwnerCap};
use sui::package::{Self, Publisher};
use sui::sui::SUI;
use sui::transfer_policy::{Self, TransferPolicy, TransferPolicyCap};

public struct OTW has drop {}

public struct Asset has key, store { id: UID }

public fun ctx(): TxContext { tx_context::dummy() }

public fun folks(): (address, address, address) { (@0xa11ce, @0xb0b, @0xca51) }

public fun get_sui(amount: u64, ctx: &mut TxContext): Coin<SUI> { coin::mint_for_testing(amount, ctx) }

public fun get_asset(ctx: &mut TxContext): (Asset, ID) {
    let asset = Asset { id: object::new(ctx) };
    let id = object::id(&asset);
    (asset, id)
}

public fun return_assets(assets: vector<Asset>) {
    assets.destroy!(|Asset { id }| id.delete())
}

public fun get_publisher(ctx: &mut TxContext): Publisher { package::test_claim(OTW {}, ctx) }

public fun return_publisher(publisher: Publisher) { package::burn_publisher(publisher) }

public fun get_policy(ctx: &mut TxContext): (TransferPolicy<Asset>, TransferPolicyCap<Asset>) {
    let proof = get_publisher(ctx);
    let (policy, cap) = transfer_policy::new(&proof, ctx);
    proof.burn();
    (policy, cap)
}

/// Returns the fees that the policy held.
public fun return_policy(
    policy: TransferPolicy<Asset>,
    cap: TransferPolicyCap<Asset>,
    ctx: &mut TxContext,
): u64 {
    coin::burn_for_testing(policy.destroy_and_withdraw(cap, ctx))
}

public fun get_kiosk(ctx: &mut TxContext): (Kiosk, KioskOwnerCap) { kiosk::new(ctx) }

/// Returns the profits that the kiosk held.
public fun return_kiosk(kiosk: Kiosk, cap: KioskOwnerCap, ctx: &mut TxContext): u64 {
    coin::burn_for_testing(kiosk.close_and_withdraw(cap, ctx))
}
