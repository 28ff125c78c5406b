/// `bag`, `table`, `vec_map` and `vec_set`.
#[test_only]
module sui::map_tests;

use std::option::{none, some};
use std::unit_test::{assert_eq, destroy};
use sui::vec_map::{Self, VecMap};
use sui::{bag, dynamic_field, table, vec_set};

fun letters(): VecMap<u8, bool> { vec_map::from_keys_values(b"cab", vector[true, false, true]) }

#[test]
fun bag_mixes_types() {
    let mut bag = bag::new(&mut tx_context::dummy());
    bag.add(1u8, true);
    bag.add(1u16, b"a");
    *&mut bag[1u8] = false;
    assert!(bag.length() == 2 && !bag[1u8] && !bag.contains(1u32));
    assert!(bag.contains_with_type<_, bool>(1u8) && !bag.contains_with_type<_, bool>(1u16));
    assert!(bag.remove(1u16) == b"a" && !bag.remove(1u8) && bag.is_empty());
    bag.destroy_empty();
}

#[test, expected_failure(abort_code = bag::EBagNotEmpty)]
fun full_bag_cannot_be_destroyed() {
    let mut bag = bag::new(&mut tx_context::dummy());
    bag.add(1u8, true);
    bag.destroy_empty();
}

#[test]
fun table_counts_its_entries() {
    let mut table = table::new<u8, u64>(&mut tx_context::dummy());
    3u8.do!(|key| table.add(key, 10));
    *&mut table[1] = 11;
    assert_eq!(table.remove(1), 11);
    assert!(table.length() == 2 && table[2] == 10 && table.contains(0) && !table.contains(1));
    table.drop();
}

#[test, expected_failure(abort_code = table::ETableNotEmpty)]
fun full_table_cannot_be_destroyed() {
    let mut table = table::new(&mut tx_context::dummy());
    table.add(1u8, true);
    table.destroy_empty();
}

#[test, expected_failure(abort_code = dynamic_field::EFieldDoesNotExist)]
fun remove_from_empty_table() {
    let mut table = table::new<u8, u8>(&mut tx_context::dummy());
    table.remove(1);
    destroy(table);
}

#[test]
fun vec_map_keeps_insertion_order() {
    let mut map = letters();
    map.insert(0x64, false);
    *&mut map[&0x61] = true;
    let (key, value) = map.remove(&0x61);
    assert!(key == 0x61 && value && map.keys() == b"cbd");
    assert_eq!(vector[map.get_idx_opt(&0x62), map.get_idx_opt(&0x61)], vector[some(1), none()]);
    assert_eq!(vector[map.try_get(&0x64), map.try_get(&0x61)], vector[some(false), none()]);
    let (_, first) = map.get_entry_by_idx_mut(0);
    *first = false;
    let (newest, _) = map.pop();
    let (keys, values) = map.into_keys_values();
    assert!(newest == 0x64 && keys == b"cb" && values == vector[false, true]);
}

#[test, expected_failure(abort_code = vec_map::EKeyAlreadyExists)]
fun vec_map_repeated_key() { vec_map::from_keys_values(b"aa", b"12"); }

#[test, expected_failure(abort_code = vec_map::EKeyDoesNotExist)]
fun vec_map_missing_key() { letters().get(&0); }

#[test, expected_failure(abort_code = vec_map::EMapNotEmpty)]
fun vec_map_not_empty() { letters().destroy_empty() }

#[test, expected_failure(abort_code = vec_map::EIndexOutOfBounds)]
fun vec_map_index_past_the_end() { letters().remove_entry_by_idx(3); }

#[test, expected_failure(abort_code = vec_map::EMapEmpty)]
fun vec_map_pop_from_empty() { vec_map::empty<u8, u8>().pop(); }

#[test, expected_failure(abort_code = vec_map::EUnequalLengths)]
fun vec_map_more_keys_than_values() { vec_map::from_keys_values(b"ab", b"1"); }

#[test]
fun vec_set_keeps_insertion_order() {
    let mut set = vec_set::from_keys(b"cab");
    set.insert(0x64);
    set.remove(&0x63);
    assert!(set.length() == 3 && set.contains(&0x61) && !set.contains(&0x63));
    assert_eq!(set.into_keys(), b"abd");
}

#[test, expected_failure(abort_code = vec_set::EKeyAlreadyExists)]
fun vec_set_repeated_key() { vec_set::singleton(1u8).insert(1) }

#[test, expected_failure(abort_code = vec_set::EKeyDoesNotExist)]
fun vec_set_missing_key() { vec_set::singleton(1u8).remove(&2) }
