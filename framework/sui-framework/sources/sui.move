/// The currency that pays for gas. One SUI is 10^9 MIST.
module sui::sui;

use sui::balance::Balance;
use sui::coin::{Self, Coin};

const EAlreadyMinted: u64 = 0;
const ENotSystemAddress: u64 = 1;

const DECIMALS: u8 = 9;
/// Ten billion SUI.
const MIST_IN_EXISTENCE: u64 = 10_000_000_000 * 1_000_000_000;

public struct SUI has drop {}

#[allow(lint(public_entry))]
public entry fun transfer(c: Coin<SUI>, recipient: address) { transfer::public_transfer(c, recipient) }

/// Called by the node at genesis. It returns all the SUI there will ever be.
#[allow(deprecated_usage, unused_function)]
fun new(ctx: &mut TxContext): Balance<SUI> {
    assert!(ctx.sender() == @0x0, ENotSystemAddress);
    assert!(ctx.epoch() == 0, EAlreadyMinted);
    let no_icon = option::none();
    let (mut mint, metadata) = coin::create_currency(SUI {}, DECIMALS, b"SUI", b"Sui", b"", no_icon, ctx);
    let everything = mint.mint_balance(MIST_IN_EXISTENCE);
    mint.into_supply().destroy_supply();
    transfer::public_freeze_object(metadata);
    everything
}

#[test_only]
public(package) fun new_for_testing(ctx: &mut TxContext): Balance<SUI> { new(ctx) }
