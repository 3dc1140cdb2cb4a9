import type { Design } from '../design/design.ts';
import { coreWithRam } from './system.ts';

/** Both testbenches take their files from the command line in the same way. */
const FILES = `\
  localparam STDOUT = 32'h8000_0001, STDERR = 32'h8000_0002, EOF = -1;
  reg [8*1024-1:0] path;
  integer input_file = 0, output_file = STDOUT, next_byte = EOF;
  reg is_mid_line = 1'b0;

  task open_files;
    begin
      if ($value$plusargs("input=%s", path)) begin
        input_file = $fopen(path, "rb");
        if (input_file == 0) give_up;
        next_byte = $fgetc(input_file);
      end
      if ($value$plusargs("output=%s", path)) begin
        output_file = $fopen(path, "wb");
        if (output_file == 0) give_up;
      end
    end
  endtask

  // With -n, as the README has it, $stop ends the simulation. With -N its status is 1 as well.
  task give_up;
    begin
      $fdisplay(STDERR, "error: cannot open %0s", path);
      $stop;
    end
  endtask

  task put(input [7:0] character);
    begin
      $fwrite(output_file, "%c", character);
      $fflush(output_file);
      is_mid_line = output_file == STDOUT && character != "\\n";
    end
  endtask`;

export function writeTestbench({ dimensions }: Design): string {
  return `\
// Runs image.hex on the core until it halts, and prints the steps and the clock cycles that it took.
//
//   +input=FILE     what the program reads; without it, the input is empty
//   +output=FILE    where its output goes; without it, to the terminal
//   +max-steps=N    stop after this many steps
//   +vcd=FILE       write a waveform, for GTKWave or Surfer
//   +dump=FILE      write the RAM at the end, in hexadecimal
//   +stall=SEED     keep both ports waiting at random
\`ifndef SYNTHESIS
module testbench;
  reg clk = 1'b0, reset = 1'b1;
  always #5 clk = !clk;

  reg [7:0] in_data = 8'd0;
  reg in_valid = 1'b0, in_end = 1'b0, out_ready = 1'b0;
  wire [7:0] out_data;
  wire in_ready, out_valid, step_done, halted;
${coreWithRam(dimensions, 'in_end', 'step_done')}

${FILES}

  reg [63:0] steps = 0, cycles = 0, max_steps;
  integer seed;
  reg stalls;

  initial begin
    open_files;
    if (!$value$plusargs("max-steps=%d", max_steps)) max_steps = ~64'd0;
    stalls = $value$plusargs("stall=%d", seed);
    if ($value$plusargs("vcd=%s", path)) begin
      $dumpfile(path);
      $dumpvars(0, core);
    end
  end

  // Whether the outside world is willing in this cycle.
  function is_willing(input dummy);
    if (stalls) is_willing = ($random(seed) & 48) == 0;
    else is_willing = 1'b1;
  endfunction

  always @(posedge clk) begin
    reset <= 1'b0;
    out_ready <= is_willing(0);
    if (!in_valid || (in_ready && !reset)) begin
      in_valid <= 1'b0;
      in_data <= 8'hxx;
      if (is_willing(0)) begin
        in_end <= next_byte == EOF;
        if (next_byte != EOF) begin
          in_valid <= 1'b1;
          in_data <= next_byte[7:0];
          next_byte = $fgetc(input_file);
        end
      end
    end
    if (!reset) begin
      cycles <= cycles + 1;
      if (step_done) steps <= steps + 1;
      if (out_valid && out_ready) put(out_data);
    end
  end

  // Between two rising edges, all that the last one wrote is in place.
  wire is_lost = ^{halted, step_done, ram_write} === 1'bx;
  always @(negedge clk) begin
    if (!reset && (halted || steps == max_steps || is_lost)) begin
      if (out_valid) put(out_data);
      if (is_mid_line) $display;
      if (is_lost) $display("stopped: the core is in an unknown state; is image.hex in this folder?");
      else if (!halted) $display("stopped at the step limit");
      $display("steps %0d", steps);
      $display("cycles %0d", cycles);
      if ($value$plusargs("dump=%s", path)) $writememh(path, ram.cells);
      $finish;
    end
  end
endmodule
\`endif
`;
}

export const SYSTEM_TESTBENCH = `\
// Talks to the whole system over its serial lines, as a terminal would. It uses nothing but the pins,
// so it can test a netlist too. It takes +input=FILE, +output=FILE and +max-cycles=N.
\`ifndef SYNTHESIS
module system_testbench;
  // As in system.v, with its 12 MHz and 115,200 baud.
  parameter CYCLES_PER_BIT = 104;
  // The receiver keeps only one byte, so this types slowly.
  parameter CYCLES_BETWEEN_KEYS = 4000;

  reg clk = 1'b0, uart_rx = 1'b1;
  wire uart_tx, halted;
  always #5 clk = !clk;
  system system (.clk(clk), .uart_rx(uart_rx), .uart_tx(uart_tx), .halted(halted));

${FILES}

  task wait_cycles(input integer count);
    repeat (count) @(negedge clk);
  endtask

  reg [9:0] frame;
  initial begin
    open_files;
    while (next_byte != EOF) begin
      wait_cycles(CYCLES_BETWEEN_KEYS);
      for (frame = {1'b1, next_byte[7:0], 1'b0}; frame != 0; frame = frame >> 1) begin
        uart_rx = frame[0];
        wait_cycles(CYCLES_PER_BIT);
      end
      next_byte = $fgetc(input_file);
    end
  end

  reg [7:0] heard;
  always begin
    wait_cycles(1);
    if (uart_tx === 1'b0) begin
      wait_cycles(CYCLES_PER_BIT / 2);
      repeat (8) begin
        wait_cycles(CYCLES_PER_BIT);
        heard = {uart_tx, heard[7:1]};
      end
      wait_cycles(CYCLES_PER_BIT);
      if (uart_tx) put(heard);
      else $display("error: a byte had no stop bit");
    end
  end

  integer cycles, max_cycles;
  initial begin
    if (!$value$plusargs("max-cycles=%d", max_cycles)) max_cycles = 10_000_000;
    for (cycles = 0; halted !== 1'b1 && cycles < max_cycles; cycles = cycles + 1) wait_cycles(1);
    wait_cycles(11 * CYCLES_PER_BIT);       // the last byte is still on its way
    if (is_mid_line) $display;
    $display("%0s", halted ? "halted" : "stopped at the cycle limit");
    $finish;
  end
endmodule
\`endif
`;
