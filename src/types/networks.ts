/** The short identifiers of the two networks that are never wiped. */
export const PUBLIC_NETWORKS = { testnet: '4c78adac', mainnet: '35834a8a' };
