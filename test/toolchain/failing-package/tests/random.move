module app::random;

#[random_test]
fun below_a_bound(x: u64) { assert!(x < 4242) }

#[random_test]
fun wide_bound(x: u256, flag: bool) { assert!(!flag || x < (1 << 200) + 7) }

#[random_test]
fun no_high_byte(bytes: vector<u8>) { assert!(bytes.all!(|byte| *byte < 200)) }

#[random_test]
fun short_rows(rows: vector<vector<u16>>) { assert!(rows.all!(|row| row.length() < 2)) }

#[random_test]
fun low_address(owner: address) { assert!(owner.to_u256() < 256) }

/// A smaller `y` fails too, by dividing by zero.
#[random_test]
fun keeps_its_failure(x: u64, y: u64) {
    x / y;
    assert!(y < 1000)
}

#[random_test]
fun never_zero(x: u64) { assert!(x != 0) }

#[random_test]
fun never_highest(x: u128) { assert!(x != std::u128::max_value!()) }

#[random_test]
fun never_just_past_u64(x: u128) { assert!(x != 1 << 64) }

#[random_test]
fun prints_its_input(x: u256) { std::debug::print(&x) }
