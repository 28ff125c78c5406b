import { nobleEd25519, orUndefined } from '../libraries.js';
import { curveGroup, type Group } from './group.js';
import { scalarGroup } from './scalars.js';

export type RistrettoPoint = ReturnType<typeof nobleEd25519>['ristretto255']['Point']['BASE'];

export const ristrettoScalars = scalarGroup(2n ** 252n + 27742317777372353535851937790883648493n, 'little');

export const ristrettoPoints: Group<RistrettoPoint> = curveGroup<RistrettoPoint>(ristrettoScalars, {
  size: 32,
  decode(bytes) {
    const { Point } = nobleEd25519().ristretto255;
    return orUndefined(() => Point.fromBytes(bytes));
  },
  encode: (point) => point.toBytes(),
});
