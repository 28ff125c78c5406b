/// Divides 10,000 votes among the validators by stake, with at most 10% each where there are enough of them.
module sui_system::voting_power;

use sui_system::{staking_pool::pro_rata, validator::Validator};

const ETotalPowerMismatch: u64 = 1;
const ERelativePowerMismatch: u64 = 2;
const EVotingPowerOverThreshold: u64 = 3;
const EInvalidVotingPower: u64 = 4;

const ALL_VOTES: u64 = 10_000;
const QUORUM: u64 = 6_667;
const USUAL_CAP: u64 = 1_000;

#[allow(unused_field)]
public struct VotingPowerInfo has drop {
    validator_index: u64,
    voting_power: u64,
}

public struct VotingPowerInfoV2 has drop {
    validator_index: u64,
    voting_power: u64,
    stake: u64,
}

public fun total_voting_power(): u64 { ALL_VOTES }

public fun quorum_threshold(): u64 { QUORUM }

/// The votes that `stake` earns before any cap.
public(package) fun uncapped(stake: u64, total_stake: u64): u64 { pro_rata(ALL_VOTES, stake, total_stake) }

public(package) fun assign(validators: &mut vector<Validator>, total_stake: u64) {
    let count = validators.length();
    let cap = USUAL_CAP.max(even_share(ALL_VOTES, count));

    // Listed from the last validator, so that the stable sort puts later ones first among equal stakes.
    let mut ranking = vector::tabulate!(count, |position| {
        let validator_index = count - 1 - position;
        let stake = validators[validator_index].total_stake();
        VotingPowerInfoV2 { validator_index, stake, voting_power: cap.min(uncapped(stake, total_stake)) }
    });
    ranking.insertion_sort_by!(|left, right| left.stake >= right.stake);

    // What the cap and rounding left over is spread evenly, largest stake first.
    let mut spare = ALL_VOTES;
    ranking.do_ref!(|entry| spare = spare - entry.voting_power);
    count.do!(|rank| {
        let entry = &mut ranking[rank];
        let extra = even_share(spare, count - rank).min(cap - entry.voting_power);
        entry.voting_power = entry.voting_power + extra;
        spare = spare - extra;
    });
    assert!(spare == 0, ETotalPowerMismatch);

    check(&ranking, cap);
    ranking.do!(|entry| validators[entry.validator_index].set_voting_power(entry.voting_power));
}

fun even_share(votes: u64, among: u64): u64 { (votes + among - 1) / among }

fun check(ranking: &vector<VotingPowerInfoV2>, cap: u64) {
    ranking.do_ref!(|entry| {
        assert!(entry.voting_power <= cap, EVotingPowerOverThreshold);
        assert!(entry.voting_power != 0, EInvalidVotingPower);
        let outvoted = ranking.any!(
            |other| other.stake < entry.stake && other.voting_power > entry.voting_power,
        );
        assert!(!outvoted, ERelativePowerMismatch);
    })
}
