/// The name of a type as a value, such as `vector<u8>` or `<64 hex digits>::coin::Coin<u8>`.
///
/// After an upgrade a package has several IDs. A type's defining ID is that of the version which
/// introduced it. Its original ID is that of the first version.
module std::type_name;

use std::ascii::String;

/// A primitive type has no address, module or datatype.
const ENonModuleType: u64 = 0;

const ADDRESS_DIGITS: u64 = 64;
const SEPARATOR_LENGTH: u64 = 2;
const COLON: u8 = 0x3a;
const OPENING_ANGLE: u8 = 0x3c;

public struct TypeName has copy, drop, store {
    name: String,
}

public native fun with_defining_ids<T>(): TypeName;

public native fun with_original_ids<T>(): TypeName;

/// Aborts for a primitive type.
public native fun defining_id<T>(): address;

/// Aborts for a primitive type.
public native fun original_id<T>(): address;

/// True for integers, `bool`, `address` and every vector.
public fun is_primitive(self: &TypeName): bool {
    let name = self.name.as_bytes();
    // Only the name of a vector can be as long as an address, and "v" is not a hex digit.
    name.length() < ADDRESS_DIGITS || name[0] == 0x76
}

public fun as_string(self: &TypeName): &String { &self.name }

public fun into_string(self: TypeName): String { self.name }

/// The package's address in hex, without `0x`.
public fun address_string(self: &TypeName): String {
    assert!(!self.is_primitive(), ENonModuleType);
    self.name.substring(0, ADDRESS_DIGITS)
}

public fun module_string(self: &TypeName): String {
    assert!(!self.is_primitive(), ENonModuleType);
    let start = ADDRESS_DIGITS + SEPARATOR_LENGTH;
    self.name.substring(start, self.seek(COLON, start))
}

/// The struct's or enum's own name, without type arguments.
public fun datatype_string(self: &TypeName): String {
    assert!(!self.is_primitive(), ENonModuleType);
    let start = self.seek(COLON, ADDRESS_DIGITS + SEPARATOR_LENGTH) + SEPARATOR_LENGTH;
    self.name.substring(start, self.seek(OPENING_ANGLE, start))
}

#[deprecated(note = b"Renamed to `with_defining_ids`.")]
public fun get<T>(): TypeName { with_defining_ids<T>() }

#[deprecated(note = b"Renamed to `with_original_ids`.")]
public fun get_with_original_ids<T>(): TypeName { with_original_ids<T>() }

#[deprecated(note = b"Renamed to `as_string`.")]
public fun borrow_string(self: &TypeName): &String { &self.name }

#[deprecated(note = b"Renamed to `address_string`.")]
public fun get_address(self: &TypeName): String { address_string(self) }

#[deprecated(note = b"Renamed to `module_string`.")]
public fun get_module(self: &TypeName): String { module_string(self) }

/// The first index from `position` on that holds `wanted`, or else the length.
fun seek(self: &TypeName, wanted: u8, mut position: u64): u64 {
    let name = self.name.as_bytes();
    while (position < name.length() && name[position] != wanted) position = position + 1;
    position
}
