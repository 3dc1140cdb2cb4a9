import type { MachineDefinition } from '../machines/definition.ts';
import { readContractComment, type ContractComment } from './contract-comment.ts';
import { libraryFolder } from './files.ts';

/** What the `##` comments of the library say about one public macro or cell. */
export interface Contract extends ContractComment {
  readonly name: string;
  readonly kind: 'macro' | 'cell';
  readonly parameters: readonly string[];
  /** The file that states the effect, without its folder or extension. */
  readonly subject: string;
  /** The folder whose code does the work on this machine. */
  readonly folder: string;
}

const DEFINITION = /^(?:\.def\s+(?<macro>\w+)(?<parameters>[^:#]*)|(?:\.unit\s+|:)(?<cell>\w+))/;

/** The public macros and cells that a machine's programs can use, in the order of their sources. */
export function contractsOf(definition: MachineDefinition): Contract[] {
  const contracts = new Map<string, Contract>();
  // The last folder is the most general. Those before it replace its code, and keep its words.
  for (const folder of (definition.notation?.library ?? []).toReversed()) {
    for (const own of contractsIn(folder)) {
      const key = `${own.kind} ${own.name}`;
      const general = contracts.get(key);
      const { cost, costsAs } = own;
      contracts.set(key, general?.effect ? { ...general, folder, cost, costsAs } : own);
    }
  }
  return [...contracts.values()]
    .filter(({ effect }) => effect !== '')
    .map((contract) => {
      const { folder, cost } = contracts.get(`macro ${contract.costsAs}`) ?? contract;
      return { ...contract, folder, cost };
    });
}

function* contractsIn(folder: string): Generator<Contract> {
  for (const { name: path, text } of libraryFolder(folder)) {
    const subject = path.replace(/^.*\/|\.\w+$/g, '');
    let comment: string[] = [];
    for (const line of text.split(/\r?\n/)) {
      if (line.startsWith('##')) {
        comment.push(line.slice(2).trim());
        continue;
      }
      const { macro, cell, parameters = '' } = DEFINITION.exec(line)?.groups ?? {};
      const name = macro ?? cell;
      if (name && !name.startsWith('_')) {
        yield {
          name,
          kind: macro ? 'macro' : 'cell',
          parameters: parameters.match(/\w+/g) ?? [],
          subject,
          folder,
          ...readContractComment(comment),
        };
      }
      comment = [];
    }
  }
}
