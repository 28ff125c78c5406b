module till::checks;

public macro fun positive($value: u64): u64 {
    let value = $value;
    if (value == 0) {
        abort 7
    };
    value
}
