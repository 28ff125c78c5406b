/** Nobody signs our checkpoints. This is the aggregate of no BLS signatures: the point at infinity. */
export const EMPTY_AGGREGATE_SIGNATURE: Uint8Array = Uint8Array.of(0xc0, ...new Uint8Array(47));
