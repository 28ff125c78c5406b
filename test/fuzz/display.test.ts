import { beforeAll } from 'vitest';
import { publishShowcase, type Showcase } from '../json-rpc/showcase.js';
import { useArena } from './arena.js';
import type { Dice } from './dice.js';
import { typeText } from './move-values.js';
import { legacyTemplate, registryTemplate } from './templates.js';

const arena = useArena();
let showcase: Showcase;
let sample: string;
let legacy: string;

beforeAll(async () => {
  showcase = await publishShowcase(arena.node);
  sample = await showcase.newSample();
  const made = await showcase.keep((tx) =>
    tx.moveCall({
      target: '0x2::display::new',
      typeArguments: [showcase.type('Sample')],
      arguments: [tx.object(showcase.publisher)],
    }),
  );
  legacy = made.createdId('::display::Display');
});

/** Sets the templates, reads the Display, and says whether any field rendered. */
async function render(
  templates: string[],
  set: (tx: any, call: (name: string, ...args: any[]) => any) => void,
) {
  const before = arena.chain.controls.snapshot();
  await arena.node.attempt((tx) =>
    set(tx, (name, ...args) =>
      tx.moveCall({ target: `0x2::${name}`, typeArguments: [showcase.type('Sample')], arguments: args }),
    ),
  );
  const body = JSON.stringify({
    jsonrpc: '2.0',
    id: 1,
    method: 'sui_getObject',
    params: [sample, { showDisplay: true }],
  });
  const reply: any = await arena.observe(templates, async () =>
    (await fetch(arena.node.url, { method: 'POST', body })).json(),
  );
  if (reply.error) arena.report(reply.error.message, templates);
  arena.chain.controls.revert(before);
  return reply.result?.data.display.data;
}

arena.fuzz('Display version 1', { rounds: 25, leastAccepted: 0.4 }, (dice) => {
  const templates = Array.from({ length: 4 }, () => legacyTemplate(dice));
  return render(templates, (tx, call) => {
    for (const [index, template] of templates.entries())
      call(
        'display::add',
        tx.object(legacy),
        tx.pure.string(['a', '__proto__', 'c', ''][index]),
        tx.pure.string(template),
      );
    call('display::update_version', tx.object(legacy));
  });
});

arena.fuzz('Display version 2', { rounds: 40, leastAccepted: 0.4 }, (dice: Dice) => {
  const template = () => registryTemplate(dice, () => typeText(dice, arena.chain, 1));
  const templates = Array.from({ length: 5 }, template);
  return render(templates, (tx, call) => {
    const [display, cap] = call(
      'display_registry::new_with_publisher',
      tx.object('0xd'),
      tx.object(showcase.publisher),
    );
    for (const [index, each] of templates.entries()) {
      const name = dice.oneIn(30) ? each : `field${index}`;
      call('display_registry::set', display, cap, tx.pure.string(name), tx.pure.string(each));
    }
    call('display_registry::share', display);
    tx.transferObjects([cap], arena.node.accounts[0].address);
  });
});
