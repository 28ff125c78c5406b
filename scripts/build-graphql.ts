// Takes the GraphQL schema from @mysten/sui into generated/, so that the node serves what the SDK expects.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { schemaPath } from '../server/graphql/schema.js';
import { writeFileAtomically } from '../src/toolchain/support/files.js';

export function buildGraphqlSchema(): void {
  // The package exports neither the schema nor its package.json, so it is found from a module it does export.
  const graphqlModule = createRequire(import.meta.url).resolve('@mysten/sui/graphql');
  const source = join(dirname(graphqlModule), '..', '..', 'src', 'graphql', 'generated', 'schema.graphql');
  writeFileAtomically(schemaPath(), readFileSync(source));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildGraphqlSchema();
