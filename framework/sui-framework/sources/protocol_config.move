/// The feature flags of the running protocol version.
module sui::protocol_config;

/// False for a name that is not a flag.
public(package) native fun is_feature_enabled(feature_flag_name: vector<u8>): bool;
