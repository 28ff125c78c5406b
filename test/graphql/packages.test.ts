import { describe, expect, it } from 'vitest';
import { usePrograms } from '../support/programs.js';
import { upgradesOn } from '../support/upgrades.js';
import { graphqlOf, long } from './support.js';

const programs = usePrograms();
const { ask } = graphqlOf(programs.node);
const { publish, upgrade } = upgradesOn(programs);

describe('a package', () => {
  it('is found at any version from the ID of any version', async () => {
    const body = 'public struct Old has drop {}';
    const first = await publish('lineage', { main: body });
    const checkpoint = Number(await programs.node.client.getLatestCheckpointSequenceNumber());
    const second = await upgrade(first, { main: `${body} public struct New has drop {}` });
    const [v1, v2] = [
      { address: first.id, version: 1 },
      { address: second.id, version: 2 },
    ];
    expect(
      await ask(`{
        latest: package(address: "${first.id}") { ...Which packageVersionsBefore { nodes { ...Which } } typeOrigins { struct definingId } }
        byVersion: package(address: "${second.id}", version: 1) { ...Which }
        byCheckpoint: package(address: "${second.id}", atCheckpoint: ${checkpoint}) { ...Which }
        object(address: "${first.id}") { asMovePackage { ...Which } }
        packageVersions(address: "${second.id}") { nodes { ...Which } }
        packages(filter: { afterCheckpoint: ${checkpoint} }) { nodes { ...Which } }
        notOne: package(address: "0x5") { address }
        type(type: "${second.id}::main::Old") { repr }
      } fragment Which on MovePackage { address version }`),
    ).toEqual({
      latest: {
        ...v2,
        packageVersionsBefore: { nodes: [v1] },
        typeOrigins: expect.arrayContaining([
          { struct: 'Old', definingId: first.id },
          { struct: 'New', definingId: second.id },
        ]),
      },
      byVersion: v1,
      byCheckpoint: v1,
      object: { asMovePackage: v1 },
      packageVersions: { nodes: [v1, v2] },
      packages: { nodes: [v2] },
      notOne: null,
      type: { repr: `${first.id}::main::Old` },
    });
  });

  it('describes its functions and datatypes', async () => {
    const { id } = await publish('abi', {
      main: `
        public struct Pair<phantom A, B: copy> has drop { left: vector<B> }
        public enum Choice has copy, drop { Yes { count: u8 }, No }
        public(package) fun pick<T: copy + drop>(_: &mut Pair<u8, T>, _: &T): bool { true }`,
    });
    const { package: found } =
      await ask(`{ package(address: "${id}") { linkage { originalId } module(name: "main") {
      function(name: "pick") { fullyQualifiedName visibility isEntry typeParameters { constraints } parameters { repr signature } return { repr } }
      struct(name: "Pair") { abilities typeParameters { isPhantom constraints } fields { name type { repr } } }
      enum(name: "Choice") { variants { name fields { name } } }
      notAStruct: struct(name: "Choice") { name }
      datatypes { nodes { name } }
    } } }`);
    expect(found.module).toEqual({
      function: {
        fullyQualifiedName: `${id}::main::pick`,
        visibility: 'FRIEND',
        isEntry: false,
        typeParameters: [{ constraints: ['COPY', 'DROP'] }],
        parameters: [
          {
            repr: `&mut ${id}::main::Pair<u8, $0>`,
            signature: {
              ref: '&mut',
              body: {
                datatype: {
                  package: id,
                  module: 'main',
                  type: 'Pair',
                  typeParameters: ['u8', { typeParameter: 0 }],
                },
              },
            },
          },
          { repr: '&$0', signature: { ref: '&', body: { typeParameter: 0 } } },
        ],
        return: [{ repr: 'bool' }],
      },
      struct: {
        abilities: ['DROP'],
        typeParameters: [
          { isPhantom: true, constraints: [] },
          { isPhantom: false, constraints: ['COPY'] },
        ],
        fields: [{ name: 'left', type: { repr: 'vector<$1>' } }],
      },
      enum: {
        variants: [
          { name: 'Yes', fields: [{ name: 'count' }] },
          { name: 'No', fields: [] },
        ],
      },
      notAStruct: null,
      datatypes: { nodes: [{ name: 'Choice' }, { name: 'Pair' }] },
    });
  });

  it('of the standard library comes first in genesis', async () => {
    const { transactions } =
      await ask(`{ transactions(first: 1) { nodes { sender { address } gasInput { gasBudget gasPayment { nodes { address } } } kind {
      ... on GenesisTransaction { objects(first: 1) { nodes { asMovePackage { address version modules(first: 3) { nodes { name } } } } } }
    } } } }`);
    const modules = { nodes: [{ name: 'address' }, { name: 'ascii' }, { name: 'bcs' }] };
    expect(transactions.nodes).toEqual([
      {
        sender: null,
        gasInput: { gasBudget: '0', gasPayment: { nodes: [] } },
        kind: { objects: { nodes: [{ asMovePackage: { address: long('0x1'), version: 1, modules } }] } },
      },
    ]);
  });
});
