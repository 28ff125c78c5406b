/// `balance`, `coin`, `pay` and `sui`.
#[test_only, allow(deprecated_usage)]
module sui::coin_tests;

use std::unit_test::{assert_eq, destroy};
use sui::coin::{Self, Coin, CoinMetadata};
use sui::sui::SUI;
use sui::{balance, pay, test_scenario, url};

public struct COIN_TESTS has drop {}

fun coin(value: u64): Coin<SUI> { coin::mint_for_testing(value, &mut tx_context::dummy()) }

#[test]
fun supply_follows_mints_and_burns() {
    let ctx = &mut tx_context::dummy();
    let mut treasury = coin::create_treasury_cap_for_testing<SUI>(ctx);
    let mut minted = treasury.mint(100, ctx);
    let mut vault = treasury.mint_balance(5);
    coin::put(&mut vault, minted.split(30, ctx));
    minted.join(coin::take(&mut vault, 1, ctx));
    assert_eq!(vector[minted.value(), vault.value(), treasury.total_supply()], vector[71, 34, 105]);
    assert_eq!(treasury.burn(minted), 71);
    let mut supply = treasury.into_supply();
    assert_eq!(supply.decrease_supply(vault.withdraw_all()), 34);
    vault.into_coin(ctx).destroy_zero();
    assert_eq!(supply.destroy_supply(), 0);
}

#[test]
fun supply_may_reach_the_largest_u64() {
    let mut supply = balance::create_supply(true);
    let mut all = supply.increase_supply(std::u64::max_value!() - 1);
    assert_eq!(all.join(supply.increase_supply(1)), std::u64::max_value!());
    destroy(all);
    destroy(supply);
}

#[test, expected_failure(abort_code = balance::EOverflow)]
fun supply_above_u64() {
    let mut supply = balance::create_supply(true);
    destroy(vector[supply.increase_supply(std::u64::max_value!()), supply.increase_supply(1)]);
    destroy(supply);
}

#[test, expected_failure(abort_code = balance::EOverflow)]
fun supply_below_zero() {
    let mut supply = balance::create_supply(true);
    supply.decrease_supply(balance::create_for_testing(1));
    destroy(supply);
}

#[test, expected_failure(abort_code = balance::ENotEnough)]
fun split_more_than_there_is() {
    let mut whole = coin(1);
    destroy(whole.split(2, &mut tx_context::dummy()));
    destroy(whole);
}

#[test, expected_failure(abort_code = balance::ENonZero)]
fun coin_with_value_cannot_be_destroyed() { coin(1).destroy_zero() }

fun divide(value: u64, n: u64): vector<u64> {
    let ctx = &mut tx_context::dummy();
    let mut whole = coin::mint_for_testing<SUI>(value, ctx);
    let mut parts = whole.divide_into_n(n, ctx);
    parts.push_back(whole);
    parts.map!(|part| part.burn_for_testing())
}

#[test]
fun original_coin_keeps_the_remainder() {
    assert_eq!(divide(11, 3), vector[3, 3, 5]);
    assert_eq!(divide(2, 2), vector[1, 1]);
    assert_eq!(divide(2, 1), vector[2]);
}

#[test, expected_failure(abort_code = coin::EInvalidArg)]
fun divide_into_no_parts() { divide(1, 0); }

#[test, expected_failure(abort_code = coin::ENotEnough)]
fun divide_into_too_many_parts() { divide(2, 3); }

#[test]
fun legacy_metadata_can_be_updated() {
    let ctx = &mut tx_context::dummy();
    let (treasury, mut metadata) =
        coin::create_currency(COIN_TESTS {}, 6, b"S", b"N", b"D", option::none(), ctx);
    assert!(metadata.get_decimals() == 6 && metadata.get_icon_url().is_none());
    assert!(metadata.get_symbol().into_bytes() == b"S" && metadata.get_name().into_bytes() == b"N");
    treasury.update_name(&mut metadata, b"n".to_string());
    treasury.update_symbol(&mut metadata, b"s".to_ascii_string());
    treasury.update_description(&mut metadata, b"d".to_string());
    treasury.update_icon_url(&mut metadata, b"u".to_ascii_string());
    assert!(metadata.get_symbol().into_bytes() == b"s" && metadata.get_name().into_bytes() == b"n");
    assert_eq!(metadata.get_description().into_bytes(), b"d");
    assert_eq!(metadata.get_icon_url(), option::some(url::new_unsafe_from_bytes(b"u")));
    destroy(treasury);
    destroy(metadata);
}

#[test, expected_failure(abort_code = coin::EBadWitness)]
fun legacy_currency_needs_a_one_time_witness() {
    let (_treasury, _metadata) =
        coin::create_currency(true, 0, b"", b"", b"", option::none(), &mut tx_context::dummy());
    abort
}

#[test]
fun pay_splits_to_the_sender_and_joins_into_the_last() {
    let mut scenario = test_scenario::begin(@0xa);
    let mut whole = coin::mint_for_testing<SUI>(20, scenario.ctx());
    whole.split_vec(vector[1, 2], scenario.ctx());
    whole.split_and_transfer(3, @0xb, scenario.ctx());
    whole.divide_and_keep(2, scenario.ctx());
    scenario.next_tx(@0xa);

    let ids = scenario.ids_for_sender<Coin<SUI>>();
    let mut coins = ids.map!(|id| scenario.take_from_sender_by_id<Coin<SUI>>(id));
    assert_eq!(coins.map_ref!(|part| part.value()), vector[1, 2, 7]);
    let last = object::id(&whole);
    coins.push_back(whole);
    pay::join_vec_and_transfer(coins, @0xb);
    scenario.next_tx(@0xb);
    assert_eq!(scenario.take_from_sender_by_id<Coin<SUI>>(last).burn_for_testing(), 17);
    assert_eq!(scenario.take_from_sender<Coin<SUI>>().burn_for_testing(), 3);
    scenario.end();
}

#[test, expected_failure(abort_code = pay::ENoCoins)]
fun join_no_coins() { pay::join_vec_and_transfer<SUI>(vector[], @0xa) }

#[test]
fun genesis_mints_ten_billion_sui() {
    let mut scenario = test_scenario::begin(@0x0);
    assert_eq!(sui::sui::new_for_testing(scenario.ctx()).destroy_for_testing(), 10u64.pow(19));
    scenario.next_tx(@0x0);
    let metadata = scenario.take_immutable<CoinMetadata<SUI>>();
    assert!(metadata.get_decimals() == 9 && metadata.get_symbol().into_bytes() == b"SUI");
    assert_eq!(metadata.get_name().into_bytes(), b"Sui");
    test_scenario::return_immutable(metadata);
    scenario.end();
}

#[test, expected_failure(abort_code = sui::sui::ENotSystemAddress)]
fun only_the_system_mints_sui() {
    destroy(sui::sui::new_for_testing(&mut tx_context::new_from_hint(@0xa, 0, 0, 0, 0)))
}

#[test, expected_failure(abort_code = sui::sui::EAlreadyMinted)]
fun no_sui_is_minted_after_epoch_zero() {
    destroy(sui::sui::new_for_testing(&mut tx_context::new_from_hint(@0x0, 0, 1, 0, 0)))
}
