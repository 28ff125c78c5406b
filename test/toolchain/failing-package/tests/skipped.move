module app::skipped {
    // #[test] fun commented_out(_x: address) {}
    #[test]
    fun takes_a_parameter(_x: address) { abort 1 }
}

#[mode(bench)]
module app::skipped_mode {
    #[test]
    fun in_another_mode() { abort 1 }
}
