import type { ObjectOwner } from '@mysten/sui/jsonRpc';
import type { ComponentChildren, VNode } from 'preact';
import { parseType, shortId, shortType } from '../format.js';
import { href, type ViewKind } from '../route.js';

export function IdLink({ kind, id }: { kind: ViewKind; id: string }): VNode {
  return (
    <a class="id" href={href(kind, id)} title={id}>
      {shortId(id)}
    </a>
  );
}

/** Lets a long name wrap between its parts, not within one. */
export function breakable(name: string): ComponentChildren {
  return name.split(/(?<=::|<)/).map((part) => [part, <wbr key={part} />]);
}

export function TypeLink({ type }: { type: string }): VNode {
  if (!parseType(type)) return <code title={type}>{shortType(type)}</code>;
  return (
    <a class="code" href={href('type', type)} title={type}>
      {breakable(shortType(type))}
    </a>
  );
}

export function FunctionLink(target: { package: string; module: string; function: string | null }): VNode {
  const name = target.function ? `${target.module}::${target.function}` : target.module;
  return (
    <a
      class="code"
      href={href('package', target.package, { module: target.module })}
      title={`${target.package}::${name}`}
    >
      {breakable(name)}
    </a>
  );
}

export function Owner({ owner }: { owner: ObjectOwner }): VNode {
  if (owner === 'Immutable') return <span>Immutable</span>;
  if ('Shared' in owner) return <span>Shared</span>;
  if ('AddressOwner' in owner) return <IdLink kind="address" id={owner.AddressOwner} />;
  return 'ObjectOwner' in owner ? (
    <span>
      Object <IdLink kind="object" id={owner.ObjectOwner} />
    </span>
  ) : (
    <span>
      <IdLink kind="address" id={owner.ConsensusAddressOwner.owner} /> by consensus
    </span>
  );
}
