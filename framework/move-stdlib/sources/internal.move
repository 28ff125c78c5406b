/// Lets a generic function demand the consent of the module that defines its type argument.
module std::internal;

public struct Permit<phantom T>() has drop;

/// The bytecode verifier only lets the module that defines `T` make this call.
public fun permit<T>(): Permit<T> { Permit() }
