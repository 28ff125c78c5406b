/// Each function spends nearly all its gas inside one part of the framework, `rounds` times over.
module framework_gas::cases;

use std::type_name;
use sui::bcs;
use sui::coin::{Self, Coin};
use sui::hex;
use sui::linked_table;
use sui::priority_queue;
use sui::sui::SUI;
use sui::table;
use sui::vec_map;
use sui::vec_set;

fun bytes(length: u64): vector<u8> { vector::tabulate!(length, |index| (97 + index % 26) as u8) }

public fun hex_encode(rounds: u64) {
    let data = bytes(32);
    rounds.do!(|_| hex::encode(data));
}

public fun hex_decode(rounds: u64) {
    let text = b"00112233445566778899aabbccddeeff00112233445566778899AABBCCDDEEFF";
    rounds.do!(|_| hex::decode(text));
}

public fun address_text(rounds: u64) {
    rounds.do!(|_| sui::address::from_ascii_bytes(@0xabcdef.to_ascii_string().as_bytes()));
}

public fun type_names(rounds: u64) {
    rounds.do!(|_| {
        let name = type_name::with_defining_ids<Coin<SUI>>();
        name.address_string();
        name.module_string();
    });
}

public fun pow_and_sqrt(rounds: u64) { rounds.do!(|round| (3u128.pow(60) + (round as u128)).sqrt()) }

public fun number_text(rounds: u64) { rounds.do!(|round| (1_000_000_000_000 + round).to_string()) }

public fun strings(rounds: u64) {
    let text = b"The quick brown fox jumps over the lazy dog".to_ascii_string();
    rounds.do!(|_| {
        let mut upper = text.to_uppercase();
        upper.append(text.substring(4, 20));
        upper.index_of(&b"brown".to_ascii_string());
    });
}

public fun vectors(rounds: u64) {
    let data = bytes(32);
    rounds.do!(|_| {
        let mut list = data;
        list.append(data);
        list.insert(0, 0);
        list.remove(0);
        list.reverse();
        list.contains(&0);
    });
}

public fun bcs_peel(rounds: u64) {
    let encoded = bcs::to_bytes(&vector[1u64, 2, 3, 4]);
    let owner = bcs::to_bytes(&@0xabcdef);
    rounds.do!(|_| {
        bcs::new(encoded).peel_vec_u64();
        bcs::new(owner).peel_address();
    });
}

public fun vec_maps(rounds: u64) {
    rounds.do!(|_| {
        let mut map = vec_map::empty();
        10u64.do!(|key| map.insert(key, key));
        10u64.do!(|key| { map.remove(&(9 - key)); });
    });
}

public fun vec_sets(rounds: u64) {
    rounds.do!(|_| {
        let mut set = vec_set::empty();
        10u64.do!(|key| set.insert(key));
        10u64.do!(|key| set.remove(&(9 - key)));
    });
}

public fun priority_queues(rounds: u64) {
    let mut queue = priority_queue::new(vector[]);
    rounds.do!(|_| {
        10u64.do!(|key| queue.insert(key * 7 % 10, key));
        10u64.do!(|_| { queue.pop_max(); });
    });
}

public fun tables(rounds: u64, ctx: &mut TxContext) {
    let mut rows = table::new(ctx);
    let mut linked = linked_table::new(ctx);
    rounds.do!(|_| {
        10u64.do!(|key| { rows.add(key, key); linked.push_back(key, key) });
        10u64.do!(|key| { rows.remove(key); linked.pop_front(); });
    });
    rows.destroy_empty();
    linked.destroy_empty();
}

public fun coins(rounds: u64, ctx: &mut TxContext) {
    let mut funds = coin::zero<SUI>(ctx);
    rounds.do!(|_| {
        let part = funds.split(0, ctx);
        funds.join(part);
        20u8.do!(|_| {
            let part = funds.balance_mut().split(0);
            funds.balance_mut().join(part);
        });
    });
    funds.destroy_zero();
}
