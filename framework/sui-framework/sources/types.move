/// Questions about types that only the runtime can answer.
module sui::types;

/// Whether `T` is a struct with one `bool` field, named as its module is but in capitals.
public native fun is_one_time_witness<T: drop>(_: &T): bool;
