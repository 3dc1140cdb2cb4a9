import { UsageError } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import { closestName } from '../diagnostics/suggest.ts';
import { addleq } from './builtin/addleq.ts';
import { bitbitjump } from './builtin/bitbitjump.ts';
import { bitbitjumpPacked } from './builtin/bitbitjump-packed.ts';
import { bitbitjumpPc0 } from './builtin/bitbitjump-pc0.ts';
import { bitbitjumpRelative } from './builtin/bitbitjump-relative.ts';
import { bytebytejump } from './builtin/bytebytejump.ts';
import { bytepusher } from './builtin/bytepusher.ts';
import { cryptoleq } from './builtin/cryptoleq.ts';
import type { MachineDefinition } from './definition.ts';
import { djn } from './builtin/djn.ts';
import { minsky } from './builtin/minsky.ts';
import { move } from './builtin/move.ts';
import { muxleq } from './builtin/muxleq.ts';
import { p1eq } from './builtin/p1eq.ts';
import { pathSelector } from './builtin/path-selector.ts';
import { rssb } from './builtin/rssb.ts';
import { sbnz } from './builtin/sbnz.ts';
import { sic1 } from './builtin/sic1.ts';
import { subleq } from './builtin/subleq.ts';
import { subleq2 } from './builtin/subleq2.ts';
import { subneg } from './builtin/subneg.ts';
import { subneg4 } from './builtin/subneg4.ts';
import { toga } from './builtin/toga.ts';
import { togaEnhanced } from './builtin/toga-enhanced.ts';

export const machines: readonly MachineDefinition[] = [
  bitbitjump,
  bitbitjumpPc0,
  bitbitjumpPacked,
  bitbitjumpRelative,
  pathSelector,
  toga,
  togaEnhanced,
  bytebytejump,
  bytepusher,
  move,
  subleq,
  muxleq,
  sic1,
  subleq2,
  subneg,
  subneg4,
  sbnz,
  addleq,
  p1eq,
  djn,
  rssb,
  minsky,
  cryptoleq,
];

export function findMachine(machine: string | MachineDefinition): MachineDefinition {
  if (typeof machine !== 'string') return machine;
  const found = machines.find(({ name }) => name === machine.toLowerCase());
  if (found) return found;
  const closest = closestName(
    machine,
    machines.map(({ name }) => name),
  );
  const suggestion = closest ? `did you mean '${closest}'? ` : '';
  throw new UsageError(
    `there is no machine '${machine}'`,
    `${suggestion}${setting('machines')} lists them`,
  );
}
