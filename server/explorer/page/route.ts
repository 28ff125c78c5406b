// Everything a view shows follows from the URL's fragment, `#/kind/subject?options`, so any view can be shared.

export type ViewKind =
  | 'transactions'
  | 'events'
  | 'currencies'
  | 'transaction'
  | 'checkpoint'
  | 'object'
  | 'address'
  | 'package'
  | 'type'
  | 'search';

export interface Route {
  /** Empty for the overview. */
  readonly kind: string;
  readonly subject: string;
  readonly options: Readonly<Record<string, string>>;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function parseRoute(hash: string): Route {
  const [, kind = '', subject = '', query] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/s.exec(hash) ?? [];
  return { kind, subject: decode(subject), options: Object.fromEntries(new URLSearchParams(query)) };
}

/** Always a fragment of this page, whatever `subject` holds. */
function format({ kind, subject, options }: Route): string {
  const path = subject ? `/${encodeURIComponent(subject).replaceAll('%3A', ':')}` : '';
  const query = String(new URLSearchParams(Object.entries(options).filter(([, value]) => value)));
  return `#/${kind}${path}${query && `?${query}`}`;
}

export function href(kind: ViewKind, subject = '', options: Route['options'] = {}): string {
  return format({ kind, subject, options });
}

/** An empty value removes its option. */
export function hrefWith(route: Route, options: Route['options']): string {
  return format({ ...route, options: { ...route.options, ...options } });
}
