// What surrounds the core on a board: its RAM, a UART, and the top module that joins them.
import type { Dimensions } from '../design/dimensions.ts';

export function writeRam({ addressBits, memoryCells, target }: Dimensions): string {
  const word = `[${target.cellBits - 1}:0]`;
  return `\
// The machine's memory, written so that synthesis makes it of block RAM. It is loaded once, when the
// FPGA is configured. A program that has rewritten itself is not restored by a reset.
module ram (
  input wire clk,
  input wire [${addressBits - 1}:0] address,
  input wire write,
  input wire ${word} write_data,
  output reg ${word} read_data
);
  reg ${word} cells [0:${Math.max(memoryCells, 2) - 1}];
  initial $readmemh("image.hex", cells, 0, ${memoryCells - 1});

  always @(posedge clk) begin
    if (write) cells[address] <= write_data;
    else read_data <= cells[address];
  end
endmodule
`;
}

/** The core and its RAM, as part of a module that has `clk` and `reset`, and drives the ports. */
export function coreWithRam(
  { addressBits, target }: Dimensions,
  inEnd: string,
  stepDone: string,
): string {
  return `\
  wire [${addressBits - 1}:0] ram_address;
  wire ram_write;
  wire [${target.cellBits - 1}:0] ram_write_data, ram_read_data;

  core core (
    .clk(clk), .reset(reset),
    .ram_address(ram_address), .ram_write(ram_write),
    .ram_write_data(ram_write_data), .ram_read_data(ram_read_data),
    .in_data(in_data), .in_valid(in_valid), .in_end(${inEnd}), .in_ready(in_ready),
    .out_data(out_data), .out_valid(out_valid), .out_ready(out_ready),
    .step_done(${stepDone}), .halted(halted)
  );

  ram ram (
    .clk(clk), .address(ram_address), .write(ram_write),
    .write_data(ram_write_data), .read_data(ram_read_data)
  );`;
}

export function writeSystem(dimensions: Dimensions): string {
  return `\
// The whole computer: the core, its RAM and a serial port. A serial line has no way to say that its
// input has ended, so a program that reads waits for the next byte.
module system #(
  parameter CLOCK_HZ = 12_000_000,
  parameter BAUD = 115_200
) (
  input wire clk,
  input wire uart_rx,
  output wire uart_tx,
  output wire halted
);
  localparam CYCLES_PER_BIT = (CLOCK_HZ + BAUD / 2) / BAUD;

  // An FPGA's flip-flops start at 0. The core stays in reset for the first 256 cycles, since block
  // RAM may need a few microseconds after configuration.
  reg [8:0] age = 9'd0;
  wire reset = !age[8];
  always @(posedge clk) if (reset) age <= age + 9'd1;

  wire [7:0] in_data, out_data;
  wire in_valid, in_ready, out_valid, out_ready, unused_step_done;
${coreWithRam(dimensions, "1'b0", 'unused_step_done')}

  uart_receiver #(.CYCLES_PER_BIT(CYCLES_PER_BIT)) receiver (
    .clk(clk), .reset(reset), .line(uart_rx),
    .data(in_data), .valid(in_valid), .ready(in_ready)
  );

  uart_sender #(.CYCLES_PER_BIT(CYCLES_PER_BIT)) sender (
    .clk(clk), .reset(reset), .line(uart_tx),
    .data(out_data), .valid(out_valid), .ready(out_ready)
  );
endmodule
`;
}

const BIT_TIMER = `\
  localparam TIMER_BITS = $clog2(CYCLES_PER_BIT);
  localparam integer LAST_CYCLE = CYCLES_PER_BIT - 1;
  reg [TIMER_BITS-1:0] timer;               // the cycles of this bit so far
  wire is_bit_over = timer == LAST_CYCLE[TIMER_BITS-1:0];`;

export const UART_SENDER = `\
// Sends each byte as a start bit, eight data bits from the lowest up, and a stop bit.
module uart_sender #(
  parameter CYCLES_PER_BIT = 104
) (
  input wire clk,
  input wire reset,
  input wire [7:0] data,
  input wire valid,
  output wire ready,
  output wire line
);
${BIT_TIMER}
  reg [3:0] bits_left;
  reg [8:0] frame;                          // its lowest bit is on the line

  assign ready = bits_left == 4'd0;
  assign line = frame[0] || reset;

  always @(posedge clk) begin
    if (reset) begin
      bits_left <= 4'd0;
      frame <= 9'h1ff;
    end else if (ready) begin
      timer <= 0;
      if (valid) begin
        frame <= {data, 1'b0};
        bits_left <= 4'd10;
      end
    end else if (is_bit_over) begin
      timer <= 0;
      frame <= {1'b1, frame[8:1]};
      bits_left <= bits_left - 4'd1;
    end else begin
      timer <= timer + 1'b1;
    end
  end
endmodule
`;

export const UART_RECEIVER = `\
// Receives bytes, by looking at the line in the middle of each bit. It keeps one byte until that is
// taken, and loses any other that is completed meanwhile.
module uart_receiver #(
  parameter CYCLES_PER_BIT = 104
) (
  input wire clk,
  input wire reset,
  input wire line,
  output reg [7:0] data,
  output reg valid,
  input wire ready
);
${BIT_TIMER}
  localparam integer HALF_BIT = CYCLES_PER_BIT / 2;
  reg [3:0] bits_left;
  reg [7:0] shifted;

  // The line changes with no regard to our clock, so it passes two flip-flops before it is used.
  reg [1:0] samples;
  wire level = samples[1];
  always @(posedge clk) samples <= {samples[0], line};

  always @(posedge clk) begin
    if (ready) valid <= 1'b0;
    if (reset) begin
      bits_left <= 4'd0;
      valid <= 1'b0;
    end else if (bits_left == 4'd0) begin
      timer <= HALF_BIT[TIMER_BITS-1:0];
      if (!level) bits_left <= 4'd10;       // a start bit begins
    end else if (!is_bit_over) begin
      timer <= timer + 1'b1;
    end else begin
      timer <= 0;
      bits_left <= bits_left - 4'd1;
      shifted <= {level, shifted[7:1]};
      if (bits_left == 4'd10 && level) bits_left <= 4'd0;  // it was only noise
      if (bits_left == 4'd1 && level && (!valid || ready)) begin
        data <= shifted;
        valid <= 1'b1;
      end
    end
  end
endmodule
`;

export const PINS = `\
# Pins for Lattice's iCE40-HX8K breakout board. Check them against the schematic of yours.
set_io clk J3
set_io uart_rx B10
set_io uart_tx B12
set_io halted B5
`;
