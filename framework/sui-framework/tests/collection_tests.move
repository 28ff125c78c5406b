/// `linked_table`, `table_vec`, `object_bag`, `object_table`, `priority_queue`, `versioned` and `borrow`.
#[test_only]
module sui::collection_tests;

use std::option::{none, some};
use std::unit_test::{assert_eq, destroy};
use sui::kiosk_test_utils::{Asset, ctx, get_asset};
use sui::linked_table::{Self, LinkedTable};
use sui::table_vec::{Self, TableVec};
use sui::{borrow, dynamic_field, object_bag, object_table, priority_queue, versioned};

fun linked(keys: vector<u8>): LinkedTable<u8, u64> {
    let mut table = linked_table::new(&mut ctx());
    keys.do!(|key| table.push_back(key, key as u64));
    table
}

/// Walks the links in both directions.
fun assert_order(table: &LinkedTable<u8, u64>, keys: vector<u8>) {
    let (mut forward, mut backward) = (*table.front(), *table.back());
    keys.length().do!(|step| {
        assert_eq!(forward, some(keys[step]));
        assert_eq!(backward, some(keys[keys.length() - 1 - step]));
        forward = *table.next(*forward.borrow());
        backward = *table.prev(*backward.borrow());
    });
    assert!(forward.is_none() && backward.is_none() && table.length() == keys.length());
}

#[test]
fun linked_table_inserts_anywhere() {
    let mut table = linked(b"d");
    table.push_front(98, 0);
    table.insert_before(98, 97, 0);
    table.insert_after(98, 99, 0);
    table.insert_after(100, 102, 0);
    table.insert_before(102, 101, 0);
    assert_order(&table, b"abcdef");
    *&mut table[99] = 7;
    assert!(table[99] == 7 && table.contains(97) && !table.contains(0));
    table.drop()
}

#[test]
fun linked_table_removes_anywhere() {
    let mut table = linked(b"abcd");
    assert_eq!(table.remove(98), 98);
    assert_order(&table, b"acd");
    let (first, _) = table.pop_front();
    let (last, value) = table.pop_back();
    assert!(first == 97 && last == 100 && value == 100);
    assert_order(&table, b"c");
    table.remove(99);
    assert_order(&table, b"");
    table.destroy_empty()
}

#[test, expected_failure(abort_code = dynamic_field::EFieldAlreadyExists)]
fun linked_table_refuses_a_key_twice() { linked(b"aba").drop() }

#[test, expected_failure(abort_code = dynamic_field::EFieldDoesNotExist)]
fun linked_table_needs_its_anchor() {
    let mut table = linked(b"a");
    table.insert_after(0, 1, 1);
    table.drop()
}

#[test, expected_failure(abort_code = linked_table::ETableIsEmpty)]
fun empty_linked_table_has_no_front() {
    let mut table = linked(b"");
    table.pop_front();
    table.drop()
}

#[test, expected_failure(abort_code = linked_table::ETableNotEmpty)]
fun full_linked_table_cannot_be_destroyed() { linked(b"a").destroy_empty() }

fun listed(elements: vector<u8>): TableVec<u8> {
    let mut list = table_vec::empty(&mut ctx());
    elements.do!(|element| list.push_back(element));
    list
}

#[test]
fun table_vec_swaps_and_removes() {
    let mut list = listed(b"abcde");
    list.swap(0, 3);
    list.swap(1, 1);
    assert_eq!(list.swap_remove(1), 98);
    assert_eq!(list.swap_remove(3), 97);
    *&mut list[2] = 122;
    assert_eq!(vector::tabulate!(list.length(), |index| list[index]), b"dez");
    list.drop()
}

#[test]
fun table_vec_of_one_empties() {
    let mut single = table_vec::singleton(true, &mut ctx());
    assert!(single.pop_back() && single.is_empty());
    single.destroy_empty()
}

#[test, expected_failure(abort_code = table_vec::EIndexOutOfBound)]
fun table_vec_checks_a_swap_with_itself() {
    let mut list = listed(b"a");
    list.swap(1, 1);
    list.drop()
}

#[test, expected_failure(abort_code = table_vec::ETableNonEmpty)]
fun full_table_vec_cannot_be_destroyed() { listed(b"a").destroy_empty() }

#[test]
fun object_collections_keep_ids() {
    let ctx = &mut ctx();
    let (asset, id) = get_asset(ctx);
    let mut bag = object_bag::new(ctx);
    bag.add(1u8, asset);
    assert!(bag.length() == 1 && bag.contains(1u8) && !bag.contains(1u16));
    assert!(bag.contains_with_type<_, Asset>(1u8) && !bag.contains_with_type<_, object_bag::ObjectBag>(1u8));
    assert!(bag.value_id(1u8) == some(id) && bag.value_id(2u8) == none());
    assert_eq!(object::id<Asset>(&bag[1u8]), id);

    let mut table = object_table::new<bool, Asset>(ctx);
    table.add(true, bag.remove(1u8));
    bag.destroy_empty();
    assert!(table.length() == 1 && table.value_id(true) == some(id) && !table.contains(false));
    assert_eq!(object::id(&table[true]), id);
    destroy(table.remove(true));
    table.destroy_empty()
}

#[test, expected_failure(abort_code = object_bag::EBagNotEmpty)]
fun full_object_bag_cannot_be_destroyed() {
    let ctx = &mut ctx();
    let mut bag = object_bag::new(ctx);
    bag.add(true, object_bag::new(ctx));
    bag.destroy_empty()
}

#[test, expected_failure(abort_code = dynamic_field::EFieldDoesNotExist)]
fun empty_object_table_reports_a_missing_key() {
    let mut table = object_table::new<bool, Asset>(&mut ctx());
    destroy(table.remove(true));
    table.destroy_empty()
}

/// The order of the two entries with priority 2 is the one in Sui's own test.
#[test]
fun priority_queue_breaks_ties_as_sui_does() {
    let mut queue = priority_queue::new(priority_queue::create_entries(vector[3, 1, 4, 2, 5, 2], b"abcdef"));
    let mut popped = vector::tabulate!(3, |_| { let (_, value) = queue.pop_max(); value });
    queue.insert(7, 103);
    assert_eq!(queue.priorities()[0], 7);
    4u8.do!(|_| { let (_, value) = queue.pop_max(); popped.push_back(value) });
    assert_eq!(popped, b"ecagdfb");
}

#[random_test]
fun priority_queue_sorts(priorities: vector<u8>) {
    let mut queue = priority_queue::new(vector[]);
    priorities.do!(|priority| queue.insert(priority as u64, true));
    let mut previous = 255;
    priorities.length().do!(|_| {
        let (priority, _) = queue.pop_max();
        assert!(priority <= previous);
        previous = priority;
    })
}

#[test, expected_failure(abort_code = priority_queue::EPopFromEmptyHeap)]
fun empty_priority_queue_has_no_maximum() { priority_queue::new<u8>(vector[]).pop_max(); }

#[test, expected_failure(abort_code = 1, location = priority_queue)]
fun each_priority_needs_a_value() { priority_queue::create_entries(vector[1, 2], b"a"); }

#[test]
fun versioned_value_changes_type() {
    let mut wrapper = versioned::create(1, 10u8, &mut ctx());
    *wrapper.load_value_mut() = 11u8;
    let (old, cap) = wrapper.remove_value_for_upgrade<u8>();
    wrapper.upgrade(3, vector[old], cap);
    assert!(wrapper.version() == 3 && wrapper.load_value() == x"0b");
    assert_eq!(wrapper.destroy(), x"0b");
}

#[test, expected_failure(abort_code = versioned::EInvalidUpgrade)]
fun version_must_rise() {
    let mut wrapper = versioned::create(1, true, &mut ctx());
    let (value, cap) = wrapper.remove_value_for_upgrade<bool>();
    wrapper.upgrade(1, value, cap);
    destroy(wrapper)
}

fun referent(ctx: &mut TxContext): borrow::Referent<Asset> {
    let (asset, _) = get_asset(ctx);
    borrow::new(asset, ctx)
}

#[test]
fun lent_object_comes_back() {
    let mut referent = referent(&mut ctx());
    let (asset, promise) = referent.borrow();
    let id = object::id(&asset);
    referent.put_back(asset, promise);
    let asset = referent.destroy();
    assert_eq!(object::id(&asset), id);
    destroy(asset)
}

#[test, expected_failure(abort_code = borrow::EWrongValue)]
fun another_object_is_refused() {
    let ctx = &mut ctx();
    let mut referent = referent(ctx);
    let (_lent, promise) = referent.borrow();
    let (other, _) = get_asset(ctx);
    referent.put_back(other, promise);
    abort
}

#[test, expected_failure(abort_code = borrow::EWrongBorrow)]
fun another_referent_is_refused() {
    let ctx = &mut ctx();
    let (mut first, mut second) = (referent(ctx), referent(ctx));
    let (asset, promise) = first.borrow();
    second.put_back(asset, promise);
    abort
}

#[test, allow(deprecated_usage)]
fun deprecated_math_still_works() {
    use sui::math;
    assert!(math::max(2, 3) == 3 && math::min(2, 3) == 2 && math::diff(2, 5) == 3 && math::pow(2, 10) == 1024);
    assert!(math::sqrt(17) == 4 && math::sqrt_u128(1 << 100) == 1 << 50 && math::divide_and_round_up(7, 2) == 4);
}
