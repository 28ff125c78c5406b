import { findSource } from '../../../src/sources/chain-sources.js';
import { pathOf } from '../../../src/sources/package-source.js';
import type { SourceFile } from '../../../src/types/source-map.js';
import { invalidRequest } from '../errors.js';
import { addressOf } from '../params.js';
import type { Methods } from './context.js';

export const COVERAGE_IS_OFF =
  'This node counts no coverage. Start it with --coverage, SUI_MOCK_NODE_COVERAGE=true or the option coverage: true';

export const sourceMethods: Methods = {
  mock_getSource({ package: id, module }: { package: string; module: string }, { ledger }): object | null {
    const object = ledger.getObject(addressOf(id));
    if (object?.kind !== 'package') throw invalidRequest(`${id} is not a package`);
    if (!object.modules.has(module))
      throw invalidRequest(`${id} has no module ${JSON.stringify(module.slice(0, 128))}`);
    const source = findSource(object);
    const key = source?.modules.find(({ name }) => name === module)?.files[0];
    if (!source || key === undefined) return null;
    const file = source.files[key] as SourceFile;
    return { package: file.package, file: file.path, path: pathOf(source, file), text: file.text };
  },

  mock_coverage(_, { node }): object {
    if (!node.coverage) throw invalidRequest(COVERAGE_IS_OFF);
    return node.coverage.report();
  },
};
