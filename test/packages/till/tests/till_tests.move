#[test_only]
module till::till_tests;

use till::till;

#[test]
fun sums() {
    assert!(till::sum_to(3) == 6);
}

#[test]
fun measures() {
    assert!(till::area(2, 3) == 6);
}

#[test]
fun values() {
    assert!(till::worth(1) == 1);
}

#[test, expected_failure(abort_code = till::ETooMuch)]
fun refuses() {
    till::withdraw(101);
}

#[test, expected_failure(arithmetic_error, location = till)]
fun divides_by_zero() {
    till::share(1, 0);
}
