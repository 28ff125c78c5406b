import type { ChainNode } from '../../src/node/node.js';
import { type BcsWriter, encodeBcs } from '../../src/types/bcs-writer.js';
import type { TypeLayout } from '../../src/types/layout.js';
import { readModule } from '../../src/vm/index.js';
import type { Dice } from './dice.js';

export const liveObjects = (chain: ChainNode) => [...chain.ledger.objects.ofType()];

export function modulesOn(chain: ChainNode) {
  return liveObjects(chain).flatMap((object) =>
    object.kind === 'package'
      ? [...object.modules.values()].map((bytes) => ({ id: object.id, module: readModule(bytes) }))
      : [],
  );
}

/** Mostly a type that exists, with the right number of arguments, whatever their abilities. */
export function typeText(dice: Dice, chain: ChainNode, depth = 0): string {
  if (depth === 0 && dice.oneIn(12)) {
    const levels = dice.pick([15, 16, 126, 127, 128, 129, 5000]);
    return `${dice.pick(['vector<', '0x1::option::Option<', '0x2::coin::Coin<']).repeat(levels)}u8${'>'.repeat(levels)}`;
  }
  if (dice.oneIn(4) || depth > 3)
    return dice.pick(['u8', 'u64', 'u256', 'bool', 'address', 'signer', '0x2::sui::SUI']);
  if (dice.oneIn(6)) return `vector<${typeText(dice, chain, depth + 1)}>`;
  const { id, module } = dice.pick(modulesOn(chain).filter((each) => each.module.datatypesByName.size > 0));
  const { name, typeParameters } = dice.pick([...module.datatypesByName.values()]).handle;
  const count = dice.oneIn(15) ? dice.below(3) : typeParameters.length;
  const args = Array.from({ length: count }, () => typeText(dice, chain, depth + 1));
  return `${id}::${module.self.name}::${name}${count ? `<${args.join(', ')}>` : ''}`;
}

/** Well-formed BCS that keeps none of its type's invariants. Its addresses are mostly those of real objects. */
export function valueBytes(dice: Dice, root: TypeLayout, addresses: readonly string[]) {
  const write = (writer: BcsWriter, layout: TypeLayout): unknown => {
    switch (layout.kind) {
      case 'bool':
        return writer.bool(dice.oneIn(2));
      case 'address':
      case 'signer':
        return writer.address(dice.pick(addresses));
      case 'vector': {
        if (layout.element.kind !== 'u8')
          return writer.vector(
            dice.list(2, () => layout.element),
            write,
          );
        const length = dice.pick([0, 1, 3, 20, 32, 32, 33, 48, 64, 65, 96]);
        return writer.bytes(
          dice.oneIn(2) ? dice.bytes(length) : Buffer.alloc(length, dice.pick([0, 1, 97, 0xc0])),
        );
      }
      case 'struct':
        return layout.fields.map((field) => write(writer, field.layout));
      case 'enum': {
        const index = dice.below(layout.variants.length);
        writer.uleb(index);
        return layout.variants[index].fields.map((field) => write(writer, field.layout));
      }
      default: {
        const bits = Number(layout.kind.slice(1));
        const value = dice.integer(bits);
        return writer[layout.kind]((bits <= 32 ? Number(value) : value) as never);
      }
    }
  };
  return encodeBcs((writer) => write(writer, root));
}
