/// Small helpers for unit tests.
#[test_only]
module sui::test_utils;

use std::debug;

/// A value of a one-time witness type, to call `init` with.
public native fun create_one_time_witness<T: drop>(): T;

/// Prints ASCII text.
public fun print(str: vector<u8>) { debug::print(&std::ascii::string(str)) }

#[deprecated(note = b"Use `std::unit_test::destroy`.")]
public fun destroy<T>(x: T) { std::unit_test::destroy(x) }

#[allow(deprecated_usage), deprecated(note = b"Use `std::unit_test::assert_eq!`.")]
public fun assert_eq<T: drop>(t1: T, t2: T) { assert_ref_eq(&t1, &t2) }

/// Prints both values and aborts with code 0 unless they are equal.
#[deprecated(note = b"Use `std::unit_test::assert_ref_eq!`.")]
public fun assert_ref_eq<T>(t1: &T, t2: &T) {
    if (t1 == t2) return;
    print(b"Assertion failed:");
    debug::print(t1);
    print(b"!=");
    debug::print(t2);
    abort 0
}
