import { byPath, type Count, type Coverage, type FileCoverage, MEASURES } from './coverage.js';
import { type CoverageTotals, shareText, shortener, totalsOf } from './summary.js';

/** The page runs and loads nothing, even if its text were taken for markup. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

const STYLE = `
:root { color-scheme: light dark; --ran: #2da44e26; --missed: #e5484d38; --partly: #f0b42938; --rule: #8884 }
body { margin: 24px auto; padding: 0 16px; max-width: 1100px; font: 14px/1.5 system-ui, sans-serif }
h2 { margin-top: 32px; font-size: 16px }
table { border-collapse: collapse; width: 100% }
.totals :is(td, th) { padding: 4px 12px; border-bottom: 1px solid var(--rule); text-align: right }
.totals :is(td, th):first-child { padding-left: 0; text-align: left }
.source { border: 1px solid var(--rule); font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace }
.source td { padding: 0 8px; text-align: right; vertical-align: top; white-space: nowrap; color: GrayText }
.source td:last-child { width: 100%; text-align: left; white-space: pre-wrap; overflow-wrap: anywhere; color: inherit }
.ran { background: var(--ran) } .missed { background: var(--missed) } .partly { background: var(--partly) }
p span { padding: 2px 8px }`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function totalsRow(name: string, totals: CoverageTotals): string {
  return `<tr><td>${name}${MEASURES.map((measure) => `<td>${shareText(totals[measure])}`).join('')}`;
}

function sourceTable({ text, lines, branches }: FileCoverage): string {
  if (text === undefined) return '<p>The file cannot be read.</p>';
  const branchesAt = new Map<number, Count[]>();
  for (const branch of branches.values())
    branchesAt.set(branch.line, [...(branchesAt.get(branch.line) ?? []), branch]);
  const rows = text
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map((source, index) => {
      const hits = lines.get(String(index + 1))?.hits;
      const ways = branchesAt.get(index + 1) ?? [];
      const taken = ways.filter((way) => way.hits > 0).length;
      const tone = hits === 0 ? 'missed' : taken < ways.length ? 'partly' : 'ran';
      const cells = [
        index + 1,
        hits === undefined ? '' : `${hits}×`,
        ways.length > 0 ? `${taken}/${ways.length}` : '',
        escaped(source),
      ];
      return `<tr${hits === undefined ? '' : ` class="${tone}"`}><td>${cells.join('<td>')}`;
    });
  return `<table class="source">\n${rows.join('\n')}\n</table>`;
}

/** One page that needs no other file. */
export function toHtml(coverage: Coverage): string {
  const files = byPath(coverage);
  const short = shortener([...coverage.keys()]);
  const nameOf = (path: string): string => escaped(short(path));
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8">',
    `<meta http-equiv="content-security-policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>Move coverage</title><style>${STYLE}</style>`,
    '<h1>Move coverage</h1>',
    '<table class="totals"><tr><th>File<th>Lines<th>Branches<th>Functions',
    ...files.map(([path, file], index) =>
      totalsRow(`<a href="#file-${index}">${nameOf(path)}</a>`, totalsOf([file])),
    ),
    `${totalsRow('<b>All files</b>', totalsOf([...coverage.values()]))}</table>`,
    '<p>Each line shows how often it ran, and how many of its branches were taken.',
    '<span class="ran">ran</span> <span class="partly">a branch was not taken</span> <span class="missed">did not run</span></p>',
    ...files.map(
      ([path, file], index) => `<h2 id="file-${index}">${nameOf(path)}</h2>\n${sourceTable(file)}`,
    ),
    '',
  ].join('\n');
}
