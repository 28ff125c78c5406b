import { expect, test } from 'vitest';
import { readTestInput } from '../../src/toolchain/testing/unit-tests.js';
import { manifest, workspace } from '../toolchain/workspace.js';
import { compareVms } from './compare.js';
import { CORNERS } from './corners.js';
import { randomScenarios } from './random-scenarios.js';

// A sample. scripts/compare-vms.ts compares the framework's tests, the fixtures' and more programs.

test("random scenarios have the effects, inventories and failures that they have on Sui's VM", async () => {
  const { ours, theirs } = await compareVms(await randomScenarios(1, 40));
  expect(ours).toEqual(theirs);
  expect(new Set(Object.values(theirs).map(({ status }) => status))).toEqual(new Set(['PASS', 'FAIL']));
});

test("expected failures and the natives of tests are judged and worded as on Sui's VM", async () => {
  const { ours, theirs } = await compareVms(
    await readTestInput(workspace({ 'Move.toml': manifest('app'), 'sources/m.move': CORNERS })),
  );
  expect(ours).toEqual(theirs);
  expect(Object.keys(theirs)).toHaveLength(CORNERS.match(/#\[test\b/g)!.length);
});
