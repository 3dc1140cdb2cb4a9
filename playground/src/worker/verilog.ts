// Fetched on demand, and the generator with it.
import { loadForHardware } from '../../../src/hardware/load.ts';
import { verilogProject } from '../../../src/hardware/project.ts';
import type { LoadOptions, ProgramFile } from '../../../src/program/load.ts';

/** The files of `oisc verilog`. The program is built again, to fit its heap to the RAM. */
export async function verilogFiles(
  files: readonly ProgramFile[],
  options: LoadOptions,
): Promise<Record<string, Uint8Array>> {
  const { image } = await loadForHardware(files, options);
  const texts = verilogProject(image.target, { image }).files;
  const encoder = new TextEncoder();
  return Object.fromEntries(Array.from(texts, ([name, text]) => [name, encoder.encode(text)]));
}
