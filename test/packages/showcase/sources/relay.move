/// Emits another module's event, so that the emitting and the defining module differ.
module showcase::relay;

public fun tick(number: u64) { showcase::showcase::tick(number, 1) }
