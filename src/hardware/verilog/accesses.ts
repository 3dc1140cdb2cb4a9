// The combinational half of the core: what each state asks of the RAM, the data store and the ports.
import type { Action, State } from '../design/states.ts';
import { SIGNALS } from '../design/values.ts';
import type { Writing } from './control.ts';
import { HALTED } from './names.ts';
import { comment, indent, literal, paragraphs, range } from './text.ts';

export class Accesses {
  readonly #writing: Writing;

  constructor(writing: Writing) {
    this.#writing = writing;
  }

  ram(): string[] {
    const { design, expressions, pc } = this.#writing;
    const { addressBits, target } = design.dimensions;
    return paragraphs(
      this.#multiplexer('ram_address', addressBits, (action) => {
        if (action.kind === 'fetch') return pc.addressFor(action);
        const isUsed =
          action.kind === 'store' || (action.kind === 'load' && action.read.source === 'memory');
        return isUsed ? expressions.alone(action.address.wiring, addressBits) : undefined;
      }),
      this.#multiplexer('ram_write_data', target.cellBits, (action) =>
        action.kind === 'store'
          ? expressions.alone(action.value.wiring, target.cellBits)
          : undefined,
      ),
      this.#duringStates('assign ram_write', 'store'),
    );
  }

  /** Only the core uses the data store, so it is inside. */
  dataStore(): string[] {
    const { design, expressions } = this.#writing;
    const { dataBits, dimensions } = design;
    if (!this.usesDataStore()) return [];
    const { dataAddressBits: addressBits, target } = dimensions;
    const cells = target.definition.dataCells ?? 0;
    expressions.watch(SIGNALS.data, dataBits);
    return paragraphs(
      [
        ...comment('The data store, a second RAM. A reset does not clear it.'),
        `reg ${range(dataBits)}data_store [0:${Math.max(cells, 2) - 1}];`,
        `wire ${range(addressBits)}data_address;`,
        `wire ${range(dataBits)}data_write_data;`,
      ],
      this.#multiplexer('data_address', addressBits, (action) => {
        const isUsed =
          action.kind === 'storeData' || (action.kind === 'load' && action.read.source === 'data');
        return isUsed ? expressions.alone(action.address.wiring, addressBits) : undefined;
      }),
      this.#multiplexer('data_write_data', dataBits, (action) =>
        action.kind === 'storeData' ? expressions.alone(action.value.wiring, dataBits) : undefined,
      ),
      this.#duringStates('wire data_write', 'storeData'),
      [
        'always @(posedge clk) begin',
        '  if (data_write) data_store[data_address] <= data_write_data;',
        `  else ${SIGNALS.data} <= data_store[data_address];`,
        'end',
      ],
      [
        ...comment(
          "An FPGA's block RAM starts as zeros by itself, and a simulator's has to be told.",
        ),
        '`ifndef SYNTHESIS',
        'integer index;',
        `initial for (index = 0; index < ${cells}; index = index + 1) data_store[index] = ${literal(dataBits, 0)};`,
        '`endif',
      ],
    );
  }

  usesDataStore(): boolean {
    return this.#writing.design.states.some(
      ({ action }) =>
        action.kind === 'storeData' || (action.kind === 'load' && action.read.source === 'data'),
    );
  }

  /** The ports, by way of the adapter on a machine whose input and output are bits. */
  ports(): string[] {
    const { design, expressions } = this.#writing;
    const { unitBits } = design.dimensions;
    const sent = (action: Action): string | undefined =>
      action.kind === 'output' ? expressions.alone(action.value.wiring, unitBits) : undefined;
    if (unitBits === 8) {
      return paragraphs(this.#multiplexer('out_data', 8, sent), [
        ...this.#duringStates('assign out_valid', 'output'),
        ...this.#duringStates('assign in_ready', 'input'),
        `assign halted = state == ${HALTED};`,
      ]);
    }
    expressions.watch(SIGNALS.bit.received, 1);
    for (const [name, bits] of [
      ['in_data', 8],
      ['in_valid', 1],
      ['out_ready', 1],
    ] as const)
      expressions.select(name, bits);
    return paragraphs(
      [
        ...this.#duringStates('wire receiving', 'input'),
        ...this.#duringStates('wire sending', 'output'),
        'wire bit_out;',
        ...this.#multiplexer('bit_out', 1, sent),
      ],
      BYTE_ADAPTER.split('\n'),
      [`assign halted = state == ${HALTED} && !byte_is_full;`],
    );
  }

  /** A signal that each state sets. The states that do not care get its first value, at no cost. */
  #multiplexer(
    signal: string,
    bits: number,
    valueIn: (action: Action) => string | undefined,
  ): string[] {
    const users = new Map<string, State[]>();
    for (const state of this.#writing.design.states) {
      const value = valueIn(state.action);
      if (value !== undefined) users.set(value, [...(users.get(value) ?? []), state]);
    }
    const [usual = literal(bits, 0), ...others] = users.keys();
    if (others.length === 0) return [`assign ${signal} = ${usual};`];
    const choices = others.map((value) => {
      const states = this.#tests(users.get(value)!);
      return `${states.length > 1 ? `(${states.join(' || ')})` : states[0]} ? ${value} :`;
    });
    return [`assign ${signal} =`, ...indent([...choices, `${usual};`])];
  }

  #duringStates(declaration: string, kind: Action['kind']): string[] {
    const states = this.#writing.design.states.filter(({ action }) => action.kind === kind);
    return anyOf(declaration, this.#tests(states));
  }

  #tests(states: readonly State[]): string[] {
    return states.map((state) => `state == ${this.#writing.names.state(state)}`);
  }
}

/** Sets a signal when any of the conditions holds. */
export function anyOf(declaration: string, conditions: readonly string[]): string[] {
  const line = `${declaration} = ${conditions.join(' || ') || "1'b0"};`;
  if (conditions.length <= 1 || (conditions.length <= 3 && !line.includes('&&'))) return [line];
  const lines = conditions.map(
    (each, at) => `(${each})${at < conditions.length - 1 ? ' ||' : ';'}`,
  );
  return [`${declaration} =`, ...indent(lines)];
}

const BYTE_ADAPTER = `\
// The machine reads and writes single bits, and the ports carry bytes, lowest bit first. A byte of
// input stays at the port until its last bit is read.
reg [2:0] bits_in, bits_out;
reg [7:0] byte_out;
assign ${SIGNALS.bit.received} = in_data[bits_in];
assign in_ready = receiving && bits_in == 3'd7;
assign out_data = byte_out;
assign out_valid = byte_is_full;

always @(posedge clk) begin
  if (receiving && in_valid) bits_in <= bits_in + 3'd1;
  if (out_ready) byte_is_full <= 1'b0;
  if (sending && !byte_is_full) begin
    byte_out <= {bit_out, byte_out[7:1]};
    bits_out <= bits_out + 3'd1;
    byte_is_full <= bits_out == 3'd7;
  end
  if (reset) begin
    bits_in <= 3'd0;
    bits_out <= 3'd0;
    byte_is_full <= 1'b0;
  end
end`;
