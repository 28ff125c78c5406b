// The helpers are called from another package, where a macro reaches nothing private.
import { expect, test } from 'vitest';
import { testPackage } from '../../src/toolchain/index.js';
import { manifest, workspace } from './workspace.js';

async function expectAllPass(count: number, body: string) {
  const dir = workspace({
    'Move.toml': manifest('app', '[dependencies]\nsui_system = { system = "sui_system" }'),
    'tests/m.move': `module app::m; use std::unit_test::assert_eq; ${body}`,
  });
  expect((await testPackage(dir)).output).toContain(`Test result: OK. Total tests: ${count};`);
}

test("a package's tests can use 0x3's test runner", () =>
  expectAllPass(
    5,
    `use sui_system::{test_runner, validator_builder};
    const SUI: u64 = 1_000_000_000;

    #[test] fun a_stake_earns_its_share_of_the_fees() {
      let mut runner = test_runner::new().validators_count(2).build();
      let validator = runner.genesis_validator_addresses()[0];
      runner.set_sender(@0xa).stake_with(validator, 100);
      runner.advance_epoch(option::none()).destroy_zero();
      // With two validators each has half the votes, and the stake is half of its pool.
      let options = runner.advance_epoch_opts().computation_charge(40).protocol_version(2);
      runner.advance_epoch(option::some(options)).destroy_zero();
      assert_eq!(runner.staking_rewards_balance(), 110 * SUI);
      runner.unstake(0);
      assert_eq!(runner.sui_balance(), 110 * SUI);
      runner.owned_tx!<sui::coin::Coin<sui::sui::SUI>>(|coin| assert_eq!(coin.burn_for_testing(), 110 * SUI));
      runner.finish()
    }

    #[test] fun a_candidate_joins_and_leaves() {
      let mut runner = test_runner::new().build();
      let address = validator_builder::valid_sui_address();
      let candidate = validator_builder::preset().name(b"new").initial_stake(100).build(runner.ctx());
      assert_eq!(*candidate.name(), b"new".to_string());
      candidate.metadata().validate();
      runner.add_validator_candidate(candidate);
      runner.set_sender(address).add_validator();
      runner.advance_epoch(option::none()).destroy_zero();
      runner.system_tx!(|system, _| assert!(system.active_validator_addresses().contains(&address)));
      runner.remove_validator();
      runner.advance_epoch(option::none()).destroy_zero();
      runner.system_tx!(|system, _| assert_eq!(system.active_validator_addresses().length(), 4));
      runner.finish()
    }

    #[test, expected_failure(abort_code = sui_system::validator::EInvalidProofOfPossession)]
    fun a_proof_for_another_address_is_refused() {
      let candidate = validator_builder::preset().sui_address(@0xbad).build(&mut tx_context::dummy());
      candidate.metadata().validate();
      std::unit_test::destroy(candidate)
    }

    #[test] fun validators_report_and_quote() {
      let founders = vector[@0x1, @0x2].map!(|address| validator_builder::new().sui_address(address));
      let mut runner = test_runner::new().validators(founders).build();
      runner.set_sender(@0x1).report_validator(@0x2);
      runner.system_tx!(|system, _| assert_eq!(system.get_reporters_of(@0x2).into_keys(), vector[@0x1]));
      runner.undo_report_validator(@0x2);
      runner.set_gas_price(9);
      runner.system_tx!(|system, _| {
        assert!(system.get_reporters_of(@0x2).is_empty());
        assert_eq!(system.active_validator_by_address(@0x1).next_epoch_gas_price(), 9)
      });
      runner.finish()
    }

    #[test] fun epochs_start_late_and_pass_in_safe_mode() {
      let mut runner = test_runner::new().start_epoch(20).stake_distribution_counter(5).build();
      runner.advance_epoch_safe_mode();
      runner.system_tx!(|system, ctx| {
        assert_eq!(vector[system.epoch(), ctx.epoch(), system.get_stake_subsidy_distribution_counter()], vector[21, 21, 5])
      });
      runner.finish()
    }`,
  ));

test("a package's tests can use 0x2's example rules, and meet no published package", () =>
  expectAllPass(
    4,
    `use sui::{coin, royalty_policy, transfer_policy, transfer_policy_tests as policies, witness_policy};

    #[test] fun a_sale_meets_four_rules() {
      let ctx = &mut tx_context::dummy();
      let (mut policy, cap) = policies::prepare(ctx);
      royalty_policy::set(&mut policy, &cap, 250);
      sui::dummy_policy::set(&mut policy, &cap);
      witness_policy::set<_, bool>(&mut policy, &cap);
      sui::item_locked_policy::set(&mut policy, &cap);

      let (mut kiosk, owner) = sui::kiosk::new(ctx);
      let (item, item_id) = sui::kiosk_test_utils::get_asset(ctx);
      let (item_policy, item_cap) = sui::kiosk_test_utils::get_policy(ctx);
      kiosk.lock(&owner, &item_policy, item);

      let mut request = transfer_policy::new_request(item_id, 1999, policies::fresh_id(ctx));
      let mut payment = coin::mint_for_testing(100, ctx);
      royalty_policy::pay(&mut policy, &mut request, &mut payment, ctx);
      assert_eq!(payment.value(), 100 - 49);
      sui::dummy_policy::pay(&mut policy, &mut request, payment);
      witness_policy::prove(true, &policy, &mut request);
      sui::item_locked_policy::prove(&mut request, &kiosk);
      policy.confirm_request(request);
      assert_eq!(policies::wrapup(policy, cap, ctx), 100);
      sui::kiosk_test_utils::return_policy(item_policy, item_cap, ctx);
      std::unit_test::destroy(kiosk);
      std::unit_test::destroy(owner)
    }

    #[test, expected_failure(abort_code = royalty_policy::EIncorrectArgument)] fun a_royalty_of_the_whole() {
      let (mut policy, cap) = policies::prepare(&mut tx_context::dummy());
      royalty_policy::set(&mut policy, &cap, 10_000);
      abort 99
    }

    #[test, expected_failure(abort_code = sui::package::EInvalidPackageVersion)] fun original_id() {
      let cap = sui::package::test_publish(@0xabc.to_id(), &mut tx_context::dummy());
      cap.original_package_id();
      abort 99
    }

    #[test] fun wide_products() {
      assert_eq!(std::macros::num_mul_div!<u8, u16>(200, 5, 7), 142);
      assert_eq!(std::macros::num_mul_div_ceil!<u8, u16>(200, 5, 7), 143)
    }`,
  ));
