module app::failures;

use app::vault;
use std::unit_test::assert_eq;

#[test]
fun overdraws() {
    vault::withdraw(1, 2);
}

#[test]
fun is_refused() { vault::refuse() }

#[test]
fun computes_its_code() { vault::fail_above(3) }

#[test]
fun is_closed() { vault::close() }

#[test]
fun lacks_a_field() {
    let mut id = object::new(&mut tx_context::dummy());
    sui::dynamic_field::remove<u8, u8>(&mut id, 1);
    id.delete()
}

#[test]
fun is_unequal() {
    assert_eq!(vault::withdraw(5, 1), 4);
    assert_eq!(vault::withdraw(5, 2), 4);
    assert_eq!(vault::withdraw(6, 2), 4);
}

#[test]
fun divides_in_a_macro() {
    let (zero, one) = (vault::withdraw(1, 1), vault::withdraw(2, 1));
    vault::share!(6, one);
    vault::share!(6, zero);
    vault::share!(7, one);
}

#[test]
fun divides_in_a_method() {
    let pot = vault::pot(0);
    vault::share!(6, pot.holders() + 1);
    pot.split!();
    vault::nothing()
}

#[test]
fun prints_an_escape() { std::debug::print(&b"\x1b[2J<&>".to_string()) }
