import { GAS, TRANSACTION_LIMITS as LIMITS } from './protocol.js';

export interface ProtocolAttribute {
  readonly type: 'u32' | 'u64';
  readonly value: bigint;
}

const ENABLED_FEATURES = [
  // Signatures
  'upgraded_multisig_supported',
  'additional_multisig_checks',
  'passkey_auth',
  'accept_passkey_in_multisig',
  'zklogin_auth',
  'accept_zklogin_in_multisig',
  'enable_jwk_consensus_updates',
  'address_aliases',
  // Transactions and gas
  'enable_effects_v2',
  'enable_ptb_execution_v2',
  'normalize_ptb_arguments',
  'validate_identifier_inputs',
  'ptb_tx_context_restrictions',
  'flexible_tx_context_positions',
  'restrict_hot_or_not_entry_functions',
  'enable_multi_epoch_transaction_expiration',
  'relax_valid_during_for_owned_inputs',
  'txn_base_cost_as_multiplier',
  'correct_gas_payment_limit_check',
  'gas_rounding_halve_digits',
  'simple_conservation_checks',
  // Objects
  'receive_objects',
  'allow_receiving_object_id',
  'shared_object_deletion',
  'reshare_at_same_initial_version',
  'simplified_unwrap_then_delete',
  'minimize_child_object_mutations',
  'enable_party_transfer',
  // Coins and address balances
  'enable_coin_registry',
  'enable_coin_deny_list',
  'enable_coin_deny_list_v2',
  'use_coin_party_owner',
  'enable_accumulators',
  'create_root_accumulator_object',
  'enable_address_balance_gas_payments',
  'address_balance_gas_check_rgp_at_signing',
  'enable_coin_reservation_obj_refs',
  'convert_withdrawal_compatibility_ptb_arguments',
  'enable_object_funds_withdraw',
  'early_exit_on_iffw',
  'enable_authenticated_event_streams',
  // Packages
  'package_upgrades',
  'enable_init_on_upgrade',
  'enable_unified_linkage',
  'disable_entry_point_signature_check',
  'private_generics_verifier_v2',
  'resolve_abort_locations_to_package_id',
  'relocate_event_module',
  // The framework
  'move_native_context',
  'random_beacon',
  'enable_display_registry',
  'enable_poseidon',
  'enable_group_ops_native_functions',
  'uncompressed_g1_group_elements',
  'end_of_epoch_transaction_supported',
];

/** On, as on Sui's local networks, unless the node is strict. */
const OFF_ON_MAINNET = ['enable_group_ops_native_function_msm', 'enable_ristretto255_group_ops'];

/** Shown as off, so that a client which asks first does not send what this node would refuse. */
const DISABLED_FEATURES = [
  'enable_gasless',
  'enable_allowances',
  'allowed_proposers',
  'enable_non_exclusive_writes',
  'enable_nitro_attestation',
  'enable_vdf',
  'enable_verify_bulletproofs_ristretto255',
  'soft_bundle',
  'bridge',
];

const U32_ATTRIBUTES = {
  max_gas_payment_objects: LIMITS.maxGasPaymentObjects,
  max_modules_in_publish: LIMITS.maxModulesInPublish,
  max_package_dependencies: LIMITS.maxPackageDependencies,
  max_arguments: LIMITS.maxArguments,
  max_type_arguments: LIMITS.maxTypeArguments,
  max_type_argument_depth: LIMITS.maxTypeArgumentDepth,
  max_pure_argument_size: LIMITS.maxPureArgumentSize,
  max_programmable_tx_commands: LIMITS.maxCommands,
  move_binary_format_version: 7,
  min_move_binary_format_version: 6,
};

const U64_ATTRIBUTES = {
  execution_version: 4,
  max_tx_size_bytes: LIMITS.maxSize,
  max_input_objects: LIMITS.maxInputObjects,
  max_publish_or_upgrade_per_ptb: LIMITS.maxPublishCommands,
  max_accumulator_type_nodes: LIMITS.maxAccumulatorTypeNodes,
  max_size_written_objects: LIMITS.maxWrittenSize,
  max_serialized_tx_effects_size_bytes: LIMITS.maxEffectsSize,

  gas_model_version: 14,
  max_tx_gas: GAS.maxBudget,
  max_gas_price: GAS.maxPrice,
  max_gas_price_rgp_factor_for_aborted_transactions: GAS.abortedPriceFactor,
  max_gas_computation_bucket: GAS.maxComputationUnits,
  gas_rounding_step: GAS.minComputationUnits,
  base_tx_cost_fixed: GAS.baseTransactionCost,
  package_publish_cost_per_byte: GAS.publishCostPerByte,
  obj_access_cost_read_per_byte: GAS.readCostPerByte,
  obj_data_cost_refundable: GAS.storageUnitsPerByte,
  storage_gas_price: GAS.storagePrice,
  storage_rebate_rate: GAS.storageRebateRate,
  storage_fund_reinvest_rate: GAS.storageFundReinvestRate,
  reward_slashing_rate: GAS.rewardSlashingRate,
  accumulator_object_storage_cost: GAS.addressBalanceStorageCost,

  // The VM, the verifier and the natives enforce these, each from its own table of limits.
  max_move_object_size: 256_000,
  max_move_package_size: 102_400,
  max_num_event_emit: 1024,
  max_event_emit_size: 256_000,
  max_event_emit_size_total: 65_536_000,
  max_num_new_move_object_ids: 2048,
  max_num_deleted_move_object_ids: 2048,
  max_num_transferred_move_object_ids: 2048,
  object_runtime_max_num_cached_objects: 1000,
  object_runtime_max_num_store_entries: 1000,
  max_move_vector_len: 262_144,
  max_move_value_depth: 128,
  max_value_stack_size: 1024,
  max_type_to_layout_nodes: 512,
  max_move_identifier_len: 128,
  max_move_enum_variants: 127,
  max_fields_in_struct: 32,
  max_struct_definitions: 200,
  max_function_definitions: 1000,
  max_function_parameters: 128,
  max_generic_instantiation_length: 32,
  max_basic_blocks: 1024,
  max_loop_depth: 5,
  max_type_nodes: 256,
  max_push_size: 10_000,
  max_dependency_depth: 100,
};

function sortedByName<Value>(entries: (readonly [string, Value])[]): Record<string, Value> {
  return Object.fromEntries(entries.sort(([left], [right]) => (left < right ? -1 : 1)));
}

/** The flags that a client can observe. Those of consensus and of validators are left out. */
export function featureFlags(isStrict = false): Record<string, boolean> {
  return sortedByName([
    ...ENABLED_FEATURES.map((name) => [name, true] as const),
    ...OFF_ON_MAINNET.map((name) => [name, !isStrict] as const),
    ...DISABLED_FEATURES.map((name) => [name, false] as const),
  ]);
}

/** The limits and prices that bear on a transaction, under Sui's names and with its integer types. */
export function protocolAttributes(): Record<string, ProtocolAttribute> {
  const typed = (type: ProtocolAttribute['type'], values: Record<string, number | bigint>) =>
    Object.entries(values).map(([name, value]) => [name, { type, value: BigInt(value) }] as const);
  return sortedByName([...typed('u32', U32_ATTRIBUTES), ...typed('u64', U64_ATTRIBUTES)]);
}
