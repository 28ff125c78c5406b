#[test_only]
module std::option_tests;

use std::option::{none, some};
use std::unit_test::assert_eq;

public struct Token(u8)

fun spend(token: Token): u8 {
    let Token(value) = token;
    value
}

#[test]
fun fill_swap_and_extract() {
    let mut slot = none<u8>();
    assert!(slot.is_none() && !slot.contains(&1));
    assert_eq!(vector[slot.get_with_default(9), *slot.borrow_with_default(&9)], vector[9, 9]);
    assert_eq!(slot.swap_or_fill(1), none());
    assert_eq!(slot.swap_or_fill(2), some(1));
    assert_eq!(slot.swap(3), 2);
    *slot.borrow_mut() = 4;
    assert!(slot.contains(&4) && slot.to_vec() == vector[4] && slot.destroy_with_default(9) == 4);
    assert_eq!(slot.extract(), 4);
    slot.fill(5);
    assert_eq!(*slot.borrow(), 5);
}

#[test]
fun macros_move_values_without_abilities() {
    assert_eq!(some(Token(1)).map!(|token| spend(token)), some(1));
    assert_eq!(none<Token>().and!(|token| some(spend(token))), none());
    assert_eq!(none().or!(some(Token(2))).destroy_some().spend(), 2);
    assert_eq!(none<Token>().fold!(3, |token| spend(token)), 3);
    let mut spent = 0;
    some(Token(4)).destroy!(|token| spent = spend(token));
    assert_eq!(spent, 4);
}

#[test]
fun defaults_are_lazy() {
    assert_eq!(some(1u8).destroy_or!(abort), 1);
    assert_eq!(some(1u8).or!(abort), some(1));
    assert_eq!(some(1u8).extract_or!(abort), 1);
    assert_eq!(none<u8>().extract_or!(2), 2);
}

#[test]
fun macros_on_references() {
    let (mut full, empty) = (some(1u8), none<u8>());
    full.do_mut!(|value| *value = 2);
    assert_eq!(full.map_mut!(|value| { *value = *value + 1; true }), some(true));
    assert_eq!(full.map_ref!(|value| *value * 2), some(6));
    assert_eq!(vector[full.filter!(|n| *n == 3), full.filter!(|n| *n == 4)], vector[full, empty]);
    assert!(full.is_some_and!(|n| *n == 3) && !empty.is_some_and!(|_| true));
    assert!(empty.is_none_or!(|_| false) && !full.is_none_or!(|n| *n == 4));
    empty.do_ref!(|_| assert!(false));
}

#[test, expected_failure(abort_code = option::EOPTION_IS_SET)]
fun fill_twice() { some(1u8).fill(2) }

#[test, expected_failure(abort_code = option::EOPTION_IS_SET)]
fun destroy_none_of_some() { some(1u8).destroy_none() }

#[test, expected_failure(abort_code = option::EOPTION_NOT_SET)]
fun borrow_nothing() { none<u8>().borrow(); }

#[test, expected_failure(abort_code = option::EOPTION_NOT_SET)]
fun extract_nothing() { none<u8>().extract(); }

#[test, expected_failure(abort_code = option::EOPTION_NOT_SET)]
fun swap_nothing() { none<u8>().swap(1); }

#[test, expected_failure(abort_code = option::EOPTION_NOT_SET)]
fun destroy_some_of_none() { none<u8>().destroy_some(); }
