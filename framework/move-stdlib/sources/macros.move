/// Integer algorithms that do not depend on the width, shared by `u8` to `u256`.
module std::macros;

use std::string::String;

/// Calls `$f` on `$start` and each integer after it that is below `$stop`.
public macro fun range_do<$T, $R: drop>($start: $T, $stop: $T, $f: |$T| -> $R) {
    let (mut current, end) = ($start, $stop);
    while (current < end) {
        $f(current);
        current = current + 1;
    }
}

/// `range_do` with `$stop` included, even when it is the type's largest value.
public macro fun range_do_eq<$T, $R: drop>($start: $T, $stop: $T, $f: |$T| -> $R) {
    let (mut current, last) = ($start, $stop);
    let mut more = current <= last;
    while (more) {
        $f(current);
        more = current < last;
        if (more) current = current + 1;
    }
}

public macro fun do<$T, $R: drop>($stop: $T, $f: |$T| -> $R) { range_do!<$T, $R>(0, $stop, $f) }

public macro fun do_eq<$T, $R: drop>($stop: $T, $f: |$T| -> $R) {
    range_do_eq!<$T, $R>(0, $stop, $f)
}

/// None if `$shift` is not below the width. Bits shifted out are lost.
public macro fun num_checked_shl<$T>($x: $T, $shift: u8, $bit_size: u8): Option<$T> {
    let (value, places) = ($x, $shift);
    let is_defined = places < $bit_size;
    if (is_defined) option::some(value << places) else option::none()
}

public macro fun num_checked_shr<$T>($x: $T, $shift: u8, $bit_size: u8): Option<$T> {
    let (value, places) = ($x, $shift);
    let is_defined = places < $bit_size;
    if (is_defined) option::some(value >> places) else option::none()
}

/// None if `$shift` is not below the width or a set bit would be lost.
public macro fun num_lossless_shl<$T>($x: $T, $shift: u8, $bit_size: u8): Option<$T> {
    let (value, places) = ($x, $shift);
    let is_defined = places < $bit_size && (value << places) >> places == value;
    if (is_defined) option::some(value << places) else option::none()
}

public macro fun num_lossless_shr<$T>($x: $T, $shift: u8, $bit_size: u8): Option<$T> {
    let (value, places) = ($x, $shift);
    let is_defined = places < $bit_size && (value >> places) << places == value;
    if (is_defined) option::some(value >> places) else option::none()
}

/// None unless `$y` divides `$x` exactly.
public macro fun num_lossless_div<$T>($x: $T, $y: $T): Option<$T> {
    let (dividend, divisor) = ($x, $y);
    let is_defined = divisor != 0 && dividend % divisor == 0;
    if (is_defined) option::some(dividend / divisor) else option::none()
}

/// `$a * $b / $c`, where the product is taken in the wider type `$U`.
public macro fun num_mul_div<$T, $U>($a: $T, $b: $T, $c: $T): $T {
    let product = ($a as $U) * ($b as $U);
    (product / ($c as $U)) as $T
}

/// `num_mul_div`, rounded up.
public macro fun num_mul_div_ceil<$T, $U>($a: $T, $b: $T, $c: $T): $T {
    let product = ($a as $U) * ($b as $U);
    product.div_ceil($c as $U) as $T
}

/// Evaluates `$value` only if `$condition` holds.
public(package) macro fun some_if<$T>($condition: bool, $value: $T): Option<$T> {
    if ($condition) option::some($value) else option::none()
}

/// Squares only while a higher bit of the exponent remains, so it overflows only if the result does.
public(package) macro fun power<$T>($base: $T, $exponent: u8): $T {
    let (mut square, mut bits) = ($base, $exponent);
    let mut product: $T = 1;
    loop {
        if (bits & 1 == 1) product = product * square;
        bits = bits >> 1;
        if (bits == 0) break product;
        square = square * square;
    }
}

/// Decides the root's bits from the highest down. A candidate has half the width, so its square fits.
public(package) macro fun square_root<$T>($x: $T, $highest_bit: $T): $T {
    let (radicand, mut bit) = ($x, $highest_bit);
    let mut root: $T = 0;
    while (bit != 0) {
        let candidate = root | bit;
        if (candidate * candidate <= radicand) root = candidate;
        bit = bit >> 1;
    };
    root
}

public(package) macro fun decimal<$T>($x: $T): String {
    let mut rest = $x;
    let mut digits = vector[];
    loop {
        digits.push_back(0x30 | (rest % 10 as u8));
        rest = rest / 10;
        if (rest == 0) break;
    };
    digits.reverse();
    std::string::utf8(digits)
}
