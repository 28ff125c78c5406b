import type { SuiMoveNormalizedModule } from '@mysten/sui/jsonRpc';
import type { VNode } from 'preact';
import { rpc } from '../connection.js';
import { longId, shortId } from '../format.js';
import { readObject } from '../objects.js';
import { commaSeparated, FunctionDeclaration, TypeDeclaration } from '../parts/declarations.js';
import { Columns, Facts, Heading, List, missingView, Note, Panel, type View } from '../parts/layout.js';
import { IdLink } from '../parts/links.js';
import { SourceLines } from '../parts/source.js';
import { transactionPanel } from '../parts/transaction-list.js';
import { href, type Route } from '../route.js';

function ModulePanels({ module }: { module: SuiMoveNormalizedModule }): VNode {
  const { exposedFunctions, structs, enums } = module;
  return (
    <>
      <Panel title="Functions">
        <List empty="This module has no public or entry functions.">
          {Object.entries(exposedFunctions).map(([name, of]) => (
            <FunctionDeclaration key={name} name={name} of={of} />
          ))}
        </List>
      </Panel>
      <Panel title="Types">
        <List empty="This module declares no types.">
          {Object.entries({ ...structs, ...enums }).map(([name, of]) => (
            <TypeDeclaration key={name} name={name} of={of} />
          ))}
        </List>
      </Panel>
    </>
  );
}

interface ModuleSource {
  readonly file: string;
  readonly path: string;
  readonly text: string;
}

function SourcePanel({ source, line }: { source: ModuleSource | null; line: number | undefined }): VNode {
  return (
    <Panel
      title="Source"
      aside={
        source && (
          <span class="faint" title={source.path}>
            {source.file}
          </span>
        )
      }
    >
      {source ? (
        <SourceLines
          label={source.file}
          lines={source.text.trimEnd().split(/\r?\n/)}
          firstLine={1}
          marked={line}
          scrolls
        />
      ) : (
        <Note>No build of sui-mock-node on the node's machine gave this bytecode.</Note>
      )}
    </Panel>
  );
}

export async function packageView(route: Route): Promise<View> {
  const id = longId(route.subject);
  const { data } = await readObject(id, { showBcs: true, showPreviousTransaction: true });
  if (data?.bcs?.dataType !== 'package') return missingView('package', id);
  const names = Object.keys(data.bcs.moduleMap);
  const selected = route.options.module || (names[0] as string);
  if (!names.includes(selected)) return missingView('module', `${id}::${selected}`);

  // A `MoveFunction` filter without a function is ordered by name and takes no cursor.
  const filter = { InputObject: id };
  const [module, source, calls] = await Promise.all([
    rpc.call<SuiMoveNormalizedModule>('sui_getNormalizedMoveModule', id, selected),
    // A page that may not use the node's controls still gets the rest.
    rpc.call<ModuleSource | null>('mock_getSource', id, selected).catch(() => undefined),
    transactionPanel(route, { title: 'Used by', empty: 'No transaction has used this package.', filter }),
  ]);
  const dependencies = Object.values(data.bcs.linkageTable).map(({ upgraded_id }) => (
    <IdLink key={upgraded_id} kind="package" id={upgraded_id} />
  ));
  const summary = (
    <Panel title="Summary">
      <Facts
        of={{
          Version: data.version,
          'First version': longId(module.address) !== id && (
            <IdLink kind="package" id={longId(module.address)} />
          ),
          'Published by': data.previousTransaction && (
            <IdLink kind="transaction" id={data.previousTransaction} />
          ),
          'Depends on': dependencies.length > 0 && commaSeparated(dependencies),
        }}
      />
    </Panel>
  );
  const main = (
    <>
      <ModulePanels module={module} />
      {source !== undefined && <SourcePanel source={source} line={Number(route.options.line) || undefined} />}
    </>
  );
  const body = (
    <>
      <Heading title="Package" id={id} />
      <nav class="chips" aria-label="Modules">
        {names.map((name) => (
          <a
            key={name}
            href={href('package', id, { module: name })}
            aria-current={name === selected && 'page'}
          >
            {name}
          </a>
        ))}
      </nav>
      <Columns main={main} side={[summary, calls]} />
    </>
  );
  return { title: `${shortId(id)}::${selected}`, body };
}
