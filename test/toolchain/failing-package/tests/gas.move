module app::gas;

use app::vault;

#[test]
fun endless() { loop {} }

#[test, expected_failure(out_of_gas, location = Self)]
fun runs_out_here() { loop {} }

#[test, expected_failure(out_of_gas, location = Self)]
fun runs_out_elsewhere() { vault::spin(1 << 60) }

/// The first spin takes the test's own meter past the cheapest tiers.
#[test]
fun spins() {
    vault::helper();
    2u8.do!(|_| {
        vault::spin(10_000);
        vault::nothing()
    })
}
