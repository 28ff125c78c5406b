module workload::workload;

public struct Ping has copy, drop { number: u64 }

public fun ping(number: u64) {
    sui::event::emit(Ping { number });
}

public fun spin(turns: u64): u64 {
    let mut a = 0;
    let mut i = 0;
    while (i < turns) {
        a = (a * 31 + i) % 1000003;
        i = i + 1;
    };
    a
}
