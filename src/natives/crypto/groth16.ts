import {
  bytesToVector,
  moveAbort,
  type NativeCall,
  type NativeModule,
  vectorToBytes,
} from '../../vm/index.js';
import { COST_PER_BYTE, INVALID_ARGUMENTS_COST } from './costs.js';
import { GROTH16_CURVES, type Groth16Curve } from './groth16-curves.js';
import { type Encoding, linearCombination } from './groups/group.js';
import { decodeEach, fromLittleEndian } from './numbers.js';

const INVALID_VERIFYING_KEY = 0;
const INVALID_CURVE = 1;
const TOO_MANY_INPUTS = 2;

const MOST_INPUTS = 8;
const COUNT_BYTES = 8;

function curveOf(call: NativeCall, id: number): Groth16Curve {
  const curve = GROTH16_CURVES[id];
  if (curve) return curve;
  call.charge(INVALID_ARGUMENTS_COST);
  throw moveAbort(INVALID_CURVE);
}

function decodeAt<Element>(encoding: Encoding<Element>, bytes: Uint8Array, offset = 0): Element | undefined {
  return encoding.decode(bytes.subarray(offset, offset + encoding.size));
}

/** A key is alpha in G1, then beta, gamma and delta in G2, then a counted list of points in G1. */
function prepareKey({ g1, g2, target, pair, ignoresTrailingBytes }: Groth16Curve, key: Buffer): Uint8Array[] {
  const listOffset = g1.size + 3 * g2.size + COUNT_BYTES;
  const room = (key.length - listOffset) / g1.size;
  if (room < 1 || !Number.isInteger(room)) throw moveAbort(INVALID_VERIFYING_KEY);
  if (room - 1 > MOST_INPUTS) throw moveAbort(TOO_MANY_INPUTS);
  const count = Number(fromLittleEndian(key.subarray(listOffset - COUNT_BYTES, listOffset)));
  if (ignoresTrailingBytes ? count > room : count !== room) throw moveAbort(INVALID_VERIFYING_KEY);

  const alpha = decodeAt(g1, key);
  const [beta, gamma, delta] = [0, 1, 2].map((index) => decodeAt(g2, key, g1.size + index * g2.size));
  const bases = decodeEach(key.subarray(listOffset, listOffset + count * g1.size), g1.size, g1.decode);
  if (!alpha || !beta || !gamma || !delta || !bases) throw moveAbort(INVALID_VERIFYING_KEY);
  return [
    Buffer.concat(bases.map(g1.encode)),
    target.encode(pair([{ g1: alpha, g2: beta }])),
    g2.encode(gamma.negate()),
    g2.encode(delta.negate()),
  ];
}

interface Statement {
  bases: Buffer;
  alphaBeta: Buffer;
  negatedGamma: Buffer;
  negatedDelta: Buffer;
  inputs: Buffer;
}

function verifyProof(curve: Groth16Curve, statement: Statement, proof: Buffer): boolean {
  const { g1, g2, target } = curve;
  const fits = (bytes: Buffer, size: number): boolean => curve.ignoresTrailingBytes || bytes.length === size;
  const whole = <Element>(encoding: Encoding<Element>, bytes: Buffer): Element | undefined =>
    fits(bytes, encoding.size) ? decodeAt(encoding, bytes) : undefined;

  const inputs = decodeEach(statement.inputs, curve.inputs.size, curve.inputs.decode);
  if (!inputs || statement.bases.length !== (inputs.length + 1) * g1.size) return false;
  const bases = decodeEach(statement.bases, g1.size, g1.decode);
  const expected = whole(target, statement.alphaBeta);
  const [gamma, delta] = [whole(g2, statement.negatedGamma), whole(g2, statement.negatedDelta)];
  const [a, b, c] = [
    decodeAt(g1, proof),
    decodeAt(g2, proof, g1.size),
    decodeAt(g1, proof, g1.size + g2.size),
  ];
  if (!bases || !expected || !gamma || !delta) return false;
  if (!a || !b || !c || !fits(proof, 2 * g1.size + g2.size)) return false;

  const product = curve.pair([
    { g1: a, g2: b },
    { g1: linearCombination(g1, bases, [1n, ...inputs]), g2: gamma },
    { g1: c, g2: delta },
  ]);
  return Buffer.compare(target.encode(product), target.encode(expected)) === 0;
}

export const groth16Natives: NativeModule = {
  prepare_verifying_key_internal(call, curveId: number, key: number[]): number[][] {
    const curve = curveOf(call, curveId);
    call.charge(curve.costs.prepare);
    return prepareKey(curve, vectorToBytes(key)).map(bytesToVector);
  },

  verify_groth16_proof_internal(
    call,
    curveId: number,
    bases: number[],
    alphaBeta: number[],
    negatedGamma: number[],
    negatedDelta: number[],
    inputs: number[],
    proof: number[],
  ): boolean {
    const curve = curveOf(call, curveId);
    const inputCount = Math.ceil(inputs.length / curve.inputs.size);
    call.charge(curve.costs.verify + curve.costs.perInput * inputCount + COST_PER_BYTE * inputs.length);
    if (inputCount > MOST_INPUTS) throw moveAbort(TOO_MANY_INPUTS);
    const statement = {
      bases: vectorToBytes(bases),
      alphaBeta: vectorToBytes(alphaBeta),
      negatedGamma: vectorToBytes(negatedGamma),
      negatedDelta: vectorToBytes(negatedDelta),
      inputs: vectorToBytes(inputs),
    };
    return verifyProof(curve, statement, vectorToBytes(proof));
  },
};
