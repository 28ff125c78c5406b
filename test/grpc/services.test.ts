import { bcs } from '@mysten/sui/bcs';
import { GrpcTypes } from '@mysten/sui/grpc';
import { Secp256k1Keypair } from '@mysten/sui/keypairs/secp256k1';
import { Secp256r1Keypair } from '@mysten/sui/keypairs/secp256r1';
import { describe, expect, it } from 'vitest';
import { long } from '../json-rpc/showcase.js';
import { useNode } from '../support/node.js';
import { usePrograms } from '../support/programs.js';
import { upgradesOn } from '../support/upgrades.js';
import { bytesOf, failureOf, pagesOf, transactionFrom, useGrpc } from './support.js';

const programs = usePrograms();
const { node } = programs;
const grpc = useGrpc(node);

describe('MovePackageService', () => {
  const packages = () => grpc().movePackageService;

  it('describes a function', async () => {
    const { response } = await packages().getFunction({
      packageId: '0x2',
      moduleName: 'coin',
      name: 'split',
    });
    const coin = {
      type: 'DATATYPE',
      typeName: `${long('0x2')}::coin::Coin`,
      typeParameterInstantiation: [{ type: 'TYPE_PARAMETER', typeParameter: 0 }],
    };
    expect(GrpcTypes.FunctionDescriptor.toJson(response.function!)).toEqual({
      name: 'split',
      visibility: 'PUBLIC',
      isEntry: false,
      typeParameters: [{}],
      parameters: [
        { reference: 'MUTABLE', body: coin },
        { body: { type: 'U64' } },
        {
          reference: 'MUTABLE',
          body: { type: 'DATATYPE', typeName: `${long('0x2')}::tx_context::TxContext` },
        },
      ],
      returns: [{ body: coin }],
    });
  });

  it('tells the versions of a package apart, and the version that defined each type', async () => {
    const { publish, upgrade } = upgradesOn(programs);
    const old = 'public struct Old<phantom T: drop> has store, copy { n: vector<u8> }';
    const first = await publish('versions', { m: old });
    const second = await upgrade(first, {
      m: `${old} public enum Added has drop { A, B(bool) } fun b() {} fun a() {}`,
    });
    const described = (await packages().getPackage({ packageId: second.id })).response.package!;
    expect(GrpcTypes.Package.toJson(described)).toMatchObject({
      storageId: second.id,
      originalId: first.id,
      version: '2',
      modules: [
        {
          name: 'm',
          functions: [
            { name: 'a', visibility: 'PRIVATE' },
            { name: 'b', visibility: 'PRIVATE' },
          ],
          datatypes: [
            {
              definingId: second.id,
              kind: 'ENUM',
              variants: [
                { name: 'A' },
                { name: 'B', position: 1, fields: [{ name: 'pos0', type: { type: 'BOOL' } }] },
              ],
            },
            {
              typeName: `${second.id}::m::Old`,
              definingId: first.id,
              kind: 'STRUCT',
              abilities: ['COPY', 'STORE'],
              typeParameters: [{ constraints: ['DROP'], isPhantom: true }],
              fields: [{ name: 'n', type: { type: 'VECTOR', typeParameterInstantiation: [{ type: 'U8' }] } }],
            },
          ],
        },
      ],
    });
    const { response } = await packages().getDatatype({ packageId: second.id, moduleName: 'm', name: 'Old' });
    expect(response.datatype).toEqual(described.modules[0].datatypes[1]);
    const pages = await pagesOf((pageToken) =>
      packages().listPackageVersions({ packageId: second.id, pageSize: 1, pageToken }),
    );
    expect(pages.map(({ versions }) => versions)).toEqual([
      [{ packageId: first.id, version: 1n }],
      [{ packageId: second.id, version: 2n }],
    ]);
  });

  it.each([
    [{ packageId: '0x99' }, 'NOT_FOUND', `Package ${long('0x99')} not found`],
    [{ packageId: '0x6' }, 'INVALID_ARGUMENT', 'object is not a package'],
    [{ moduleName: undefined }, 'INVALID_ARGUMENT', 'missing module_name'],
    [{ moduleName: 'absent' }, 'INTERNAL', `Module not found: ${long('0x2')}::absent`],
    [{ name: 'absent' }, 'INTERNAL', 'Function not found: absent'],
  ])('reports %j', async (change, code, message) => {
    const request = { packageId: '0x2', moduleName: 'coin', name: 'split', ...change };
    expect(await failureOf(packages().getFunction(request))).toEqual({ code, message });
  });
});

describe('SignatureVerificationService', () => {
  const text = new TextEncoder().encode('hello');
  const personal = (bytes = text) => ({
    name: 'PersonalMessage',
    value: bcs.byteVector().serialize(bytes).toBytes(),
  });
  const verify = (message: GrpcTypes.Bcs, signature: string, address?: string) =>
    grpc().signatureVerificationService.verifySignature({
      message,
      signature: { bcs: { value: bytesOf(signature) }, signature: { oneofKind: undefined } },
      address,
      jwks: [],
    }).response;

  it('verifies a personal message under each scheme', async () => {
    for (const signer of [node.signers[0], new Secp256k1Keypair(), new Secp256r1Keypair()]) {
      const { signature } = await signer.signPersonalMessage(text);
      expect(await verify(personal(), signature, signer.toSuiAddress())).toEqual({ isValid: true });
      expect(await verify(personal(text.subarray(1)), signature)).toMatchObject({ isValid: false });
      expect(await verify(personal(), signature, '0x1')).toEqual({
        isValid: false,
        reason: `provided address \`${long('0x1')}\` does not match derived address \`${signer.toSuiAddress()}\``,
      });
    }
  });

  it('verifies a transaction, with or without the name of its type', async () => {
    const [signer] = node.signers;
    const tx = transactionFrom(signer, (each) => each.transferObjects([each.gas], long('0xb0b')));
    const { bytes, signature } = await tx.sign({ client: grpc(), signer });
    for (const name of ['TransactionData', undefined])
      expect(await verify({ name, value: bytesOf(bytes) }, signature)).toEqual({ isValid: true });
    expect(await failureOf(verify({ value: Uint8Array.of(9) }, signature))).toEqual({
      code: 'INVALID_ARGUMENT',
      message: 'invalid message',
    });
  });
});

describe('NameService', () => {
  it('finds no name, and refuses what is not one', async () => {
    expect(await grpc().core.resolveNameServiceAddress({ name: 'example.sui' })).toEqual({ address: null });
    expect((await failureOf(grpc().nameService.reverseLookupName({ address: '0x1' }))).code).toBe(
      'NOT_FOUND',
    );
    expect((await failureOf(grpc().nameService.reverseLookupName({ address: 'x' }))).code).toBe(
      'INVALID_ARGUMENT',
    );
    expect(await failureOf(grpc().nameService.lookupName({ name: 'Example.sui' }))).toEqual({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(/^invalid domain: /),
    });
  });
});

describe('ForkingService', () => {
  const node = useNode({ frozenClock: true });
  const grpc = useGrpc(node);

  it('moves the clock, by 1 ms unless told, and seals checkpoints', async () => {
    const { forkingService } = grpc();
    const before = (await forkingService.getStatus({})).response;
    expect((await forkingService.advanceClock({})).response.timestampMs).toBe(before.timestampMs + 1n);
    const { timestampMs, txDigest } = (await forkingService.advanceClock({ durationMs: 999n })).response;
    const include = { json: true, previousTransaction: true } as const;
    expect((await grpc().getObject({ objectId: '0x6', include })).object).toMatchObject({
      json: { timestamp_ms: String(before.timestampMs + 1000n) },
      previousTransaction: txDigest,
    });
    const checkpointSequenceNumber = BigInt((await node.status()).checkpoint) + 1n;
    expect((await forkingService.advanceCheckpoint({})).response).toEqual({
      checkpointSequenceNumber,
      timestampMs,
    });
    expect((await forkingService.getStatus({})).response).toEqual({
      epoch: 0n,
      checkpointSequenceNumber,
      timestampMs,
      forkedAtCheckpoint: 0n,
    });
    expect((await failureOf(forkingService.advanceClock({ durationMs: 2n ** 63n }))).code).toBe(
      'INVALID_ARGUMENT',
    );
  });
});
