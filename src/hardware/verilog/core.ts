// Writes core.v. The parts are written in the order in which they discover registers and wires, and
// then put in the order in which a reader needs them.
import type { Design } from '../design/design.ts';
import { indexBits } from '../design/dimensions.ts';
import { hasRole } from '../design/terms.ts';
import { SIGNALS } from '../design/values.ts';
import { Accesses, anyOf } from './accesses.ts';
import { Control, type Writing } from './control.ts';
import { Describer } from './describe.ts';
import { Expressions } from './expressions.ts';
import { HALTED, Names } from './names.ts';
import { ProgramCounter } from './program-counter.ts';
import {
  alignRemarks,
  comment,
  indent,
  literal,
  paragraphs,
  range,
  remarked,
  safe,
} from './text.ts';

export function writeCore(design: Design): string {
  const describer = new Describer(design.dimensions);
  const names = new Names(design, describer);
  const expressions = new Expressions(design, names);
  const writing = {
    design,
    describer,
    names,
    expressions,
    pc: new ProgramCounter(design, expressions),
  };
  const inputs = {
    [SIGNALS.memory]: design.dimensions.target.cellBits,
    in_data: 8,
    in_valid: 1,
    in_end: 1,
    out_ready: 1,
  };
  for (const [name, bits] of Object.entries(inputs)) expressions.watch(name, bits);

  const [accesses, control] = [new Accesses(writing), new Control(writing)];
  const asking = paragraphs(
    accesses.ram(),
    accesses.ports(),
    anyOf('assign step_done', control.stepEndings()),
  );
  const overlap = control.overlap();
  const dataStore = accesses.dataStore();
  const edge = control.write();
  const unused = expressions.unused();

  const body = paragraphs(
    parameters(writing),
    stateNames(writing),
    registers(writing, accesses.usesDataStore()),
    titled('The logic between the registers.', expressions.wires),
    overlap,
    titled('What each state asks of the RAM and of the ports.', asking),
    dataStore,
    titled('What happens at the clock edge that ends each state.', edge),
    titled(
      'Bits that this machine, with this RAM, has no use for. Naming them keeps a linter quiet.',
      unused.length > 0 ? [`wire unused = &{${unused.join(', ')}};`] : [],
    ),
  );
  const lines = [
    ...heading(design),
    'module core (',
    ...indent(ports(design)),
    ');',
    ...indent(body),
    'endmodule',
  ];
  return `${lines.map(alignRemarks).join('\n')}\n`;
}

function titled(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [...comment(title), ...lines] : [];
}

function heading({ dimensions }: Design): string[] {
  const { target, memoryCells } = dimensions;
  const { name, summary, inventor } = target.definition;
  const options = Object.entries(target.options).map((option) => option.join('='));
  const about = [
    `A CPU for ${safe(name)}${summary ? `: ${safe(summary)}` : ''}.`,
    inventor ? `The machine's inventor: ${safe(inventor)}.` : '',
    `It has words of ${target.wordSize} bits, and ${memoryCells} cells of RAM.`,
    options.length > 0 ? `Its options: ${safe(options.join(', '))}.` : '',
  ];
  return [
    ...comment(about.filter(Boolean).join(' ')),
    '//',
    ...comment(
      'Each state lasts one clock cycle, unless it waits for a port, and makes at most one access. ' +
        'The RAM answers a read in the next cycle, so a state often asks for one value while the last ' +
        'one arrives. In the comments, [A] is the cell at the address A.' +
        (target.rules.negativeAddress === 'fault'
          ? ' A negative address that is not a port would be a fault, so a test for a port may look at the sign alone.'
          : ''),
    ),
  ];
}

function ports({ dimensions }: Design): string[] {
  const { addressBits, target } = dimensions;
  const word = range(target.cellBits);
  return [
    'input wire clk,',
    remarked('input wire reset,', 'synchronous, active high'),
    '',
    `output wire ${range(addressBits)}ram_address,`,
    'output wire ram_write,',
    `output wire ${word}ram_write_data,`,
    remarked(`input wire ${word}${SIGNALS.memory},`, "the cell at the last cycle's address"),
    '',
    '// A byte passes at a clock edge at which both valid and ready are high.',
    'input wire [7:0] in_data,',
    'input wire in_valid,',
    remarked('input wire in_end,', 'no more input will come'),
    'output wire in_ready,',
    'output wire [7:0] out_data,',
    'output wire out_valid,',
    'input wire out_ready,',
    '',
    remarked('output wire step_done,', 'high in the last cycle of each instruction'),
    'output wire halted',
  ];
}

function parameters({ design }: Writing): string[] {
  const { pcBits, pcInsideBits, entry, programEnd } = design.dimensions;
  const lines = [
    remarked(
      `localparam ${range(pcBits)}ENTRY = ${literal(pcBits, entry)};`,
      'where the program starts',
    ),
  ];
  if (programEnd === undefined) return lines;
  const end = `localparam ${range(pcInsideBits)}${SIGNALS.programEnd} = ${literal(pcInsideBits, programEnd)};`;
  return [...lines, remarked(end, 'from here on, an instruction of zeros halts')];
}

function stateNames({ design, names }: Writing): string[] {
  const all = [...design.states.map((state) => names.state(state)), HALTED];
  const bits = indexBits(all.length);
  const values = all.map(
    (name, at) => `${name} = ${literal(bits, at)}${at < all.length - 1 ? ',' : ';'}`,
  );
  return [`localparam ${range(bits).trim()}`, ...indent(values), `reg ${range(bits)}state;`];
}

function registers({ design, names, describer }: Writing, usesDataStore: boolean): string[] {
  const { pcBits, pcInsideBits, pcPerCell, pcShift, unitBits } = design.dimensions;
  const counts =
    pcPerCell === 0
      ? 'this instruction, by number'
      : `the next ${pcShift > 0 ? 'word' : 'cell'} to fetch`;
  const lines = [
    remarked(
      `reg ${range(pcBits)}pc;`,
      `${counts}${pcBits > pcInsideBits ? '; the top bit means a halt' : ''}`,
    ),
  ];
  for (const [term, name] of [...names.registers].toSorted(([a], [b]) => a.id - b.id)) {
    let remark = describer.term(term);
    if (hasRole(term, 'merged')) remark = 'what the states that several cases share work on';
    if (hasRole(term, 'register')) remark = `the machine's register ${remark}`;
    lines.push(remarked(`reg ${range(term.bits)}${name};`, remark));
  }
  if (usesDataStore)
    lines.push(
      remarked(`reg ${range(design.dataBits)}${SIGNALS.data};`, "the data store's answer"),
    );
  if (unitBits === 1) {
    lines.push(
      remarked('reg byte_is_full;', 'eight bits of output are waiting for the port'),
      remarked(`wire ${SIGNALS.bit.received};`, 'the next bit of input'),
    );
  }
  return lines;
}
