/// Attestation documents of AWS Nitro enclaves.
#[allow(unused_const)]
module sui::nitro_attestation;

use sui::clock::Clock;

const ENotSupportedError: u64 = 0;
const EParseError: u64 = 1;
const EVerifyError: u64 = 2;
const EInvalidPCRsError: u64 = 3;

/// Exists only for a document whose certificate chain was valid when it was loaded.
public struct NitroAttestationDocument has drop {
    module_id: vector<u8>,
    timestamp: u64,
    digest: vector<u8>,
    pcrs: vector<PCREntry>,
    public_key: Option<vector<u8>>,
    user_data: Option<vector<u8>>,
    nonce: Option<vector<u8>>,
}

/// One platform configuration register.
public struct PCREntry has drop {
    index: u8,
    value: vector<u8>,
}

entry fun load_nitro_attestation(encoded: vector<u8>, clock: &Clock): NitroAttestationDocument {
    load_nitro_attestation_internal(&encoded, clock.timestamp_ms())
}

public fun module_id(document: &NitroAttestationDocument): &vector<u8> { &document.module_id }

public fun timestamp(document: &NitroAttestationDocument): &u64 { &document.timestamp }

public fun digest(document: &NitroAttestationDocument): &vector<u8> { &document.digest }

public fun pcrs(document: &NitroAttestationDocument): &vector<PCREntry> { &document.pcrs }

public fun public_key(document: &NitroAttestationDocument): &Option<vector<u8>> { &document.public_key }

public fun user_data(document: &NitroAttestationDocument): &Option<vector<u8>> { &document.user_data }

public fun nonce(document: &NitroAttestationDocument): &Option<vector<u8>> { &document.nonce }

public fun index(register: &PCREntry): u8 { register.index }

public fun value(register: &PCREntry): &vector<u8> { &register.value }

native fun load_nitro_attestation_internal(
    attestation: &vector<u8>,
    current_timestamp: u64,
): NitroAttestationDocument;
