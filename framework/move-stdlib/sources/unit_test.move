/// Assertions and clean-up for unit tests.
#[test_only]
module std::unit_test;

use std::debug;

/// The compiler links test builds to this native so that they cannot be published.
public native fun poison();

/// Discards a value whatever its abilities.
public native fun destroy<T>(v: T);

/// Prints both values and aborts, at the caller's line, unless they are equal.
public macro fun assert_eq<$T: drop>($t1: $T, $t2: $T) {
    let (left, right) = ($t1, $t2);
    assert_ref_eq!(&left, &right)
}

/// `assert_eq` for values that cannot be dropped.
public macro fun assert_ref_eq<$T>($t1: &$T, $t2: &$T) {
    let (left, right) = ($t1, $t2);
    if (left == right) return;
    debug::print(&b"Assertion failed:".to_string());
    debug::print(left);
    debug::print(&b"!=".to_string());
    debug::print(right);
    abort
}
