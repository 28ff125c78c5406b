import { expect, onTestFinished, test, vi } from 'vitest';
import { SOMEONE } from '../support/counter.js';
import { startTestNode, type TestNode } from '../support/node.js';
import { everyRead, type Read, type Subjects } from './every-read.js';
import { startGateway } from './gateway.js';
import { randomFrom, randomStep, SENDERS } from './random-chain.js';
import { folderForTest, STILL, stock } from './support.js';

// FORK_SEEDS=20 tries more, and TEST_FRAMEWORK_DIR another framework.
const SEEDS = Array.from({ length: Number(process.env.FORK_SEEDS ?? 1) }, (_, index) => index + 1);
const STEPS_BEFORE = 30;
const STEPS_AFTER = 40;
const SAMPLE = 12;

function closedAfterwards<Resource extends { close(): Promise<void> }>(resource: Resource) {
  onTestFinished(() => resource.close());
  return resource;
}

test.each(SEEDS)('a fork and an unforked copy agree on every effect and read, seed %i', async (seed) => {
  vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const random = randomFrom(seed);
  const upstream = closedAfterwards(await startTestNode(STILL));
  const copy = closedAfterwards(await startTestNode(STILL));
  const gateway = closedAfterwards(await startGateway(upstream));
  const depot = await stock(upstream);
  await stock(copy);

  const owners = [...copy.accounts.slice(0, SENDERS).map(({ address }) => address), SOMEONE, depot.id];
  const seen: Subjects = {
    owners,
    objects: [depot.id],
    versions: [],
    digests: [depot.publication],
    checkpoints: [],
  };
  const note = (result: any) => {
    if (result.checkpoint) seen.checkpoints.push(Number(result.checkpoint));
    if (!result.effects) return;
    const { created = [], mutated = [], unwrapped = [] } = result.effects;
    const references = [...created, ...mutated, ...unwrapped].map(({ reference }) => reference);
    seen.digests.push(result.digest);
    seen.versions.push(...references);
    seen.objects = [...new Set([...seen.objects, ...references.map(({ objectId }) => objectId)])];
  };
  const sample = <Item>(items: Item[], count = SAMPLE) => items.filter(() => random(items.length) < count);
  const answer = ([, read]: Read, node: TestNode) =>
    read(node).catch(({ message }) => ({ refused: message }));

  for (let count = 0; count < STEPS_BEFORE; count++) {
    const step = await randomStep(upstream, depot, random);
    note(await step(upstream));
    await step(copy);
  }
  const pinned = Number((await copy.status()).checkpoint);
  const fork = closedAfterwards(
    await startTestNode({
      fork: gateway.url,
      forkCache: folderForTest(),
      frozenClock: true,
      framework: undefined,
    }),
  );
  // A fork begins with a checkpoint of its own.
  await copy.createCheckpoint();
  seen.checkpoints.push(0, pinned, pinned + 1);

  let snapshots: string[] = [];
  const compare = async (reads: Read[]) => {
    for (const read of reads) expect(await answer(read, fork), read[0]).toEqual(await answer(read, copy));
  };
  for (let count = 0; count < STEPS_AFTER; count++) {
    // What the upstream does from now on must never show, so it is looked for too.
    note(await (await randomStep(upstream, depot, random))(upstream));
    const step = await randomStep(copy, depot, random);
    const [forked, copied]: any[] = [await step(fork), await step(copy)];
    expect({ ...forked, forkedAtCheckpoint: undefined }).toEqual(copied);
    note(copied);
    if (count === STEPS_AFTER / 4) snapshots = [await fork.snapshot(), await copy.snapshot()];
    if (count === STEPS_AFTER / 2) await Promise.all([fork.revert(snapshots[0]), copy.revert(snapshots[1])]);
    await compare(sample(everyRead(seen, depot), 2));
  }
  const { objects, versions, digests, checkpoints } = seen;
  const last = {
    owners,
    objects: sample(objects, 30),
    versions: sample(versions),
    digests: sample(digests),
    checkpoints: sample(checkpoints, 5),
  };
  await compare(everyRead(last, depot));
  expect(gateway.requests.length).toBeGreaterThan(20);
});
