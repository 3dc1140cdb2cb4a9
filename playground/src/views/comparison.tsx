import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Segments } from '../ui/controls.tsx';
import { classes, count, sentence } from '../ui/format.ts';
import { workspace } from '../work/workspace.ts';
import { connect } from '../worker/connect.ts';
import type { ComparisonRow, ProgramFacts, Source } from '../worker/protocol.ts';

const MEASURES = [
  ['steps', 'Steps'],
  ['bits', 'Size'],
  ['milliseconds', 'Time'],
] as const;
type Measure = (typeof MEASURES)[number][0];

const UNITS: Record<Measure, string> = { steps: 'steps', bits: 'bits', milliseconds: 'ms' };
/** The pause in typing after which the comparison starts again. */
const SETTLE_MILLISECONDS = 300;

interface Props {
  readonly source: Source;
  readonly input: string;
  readonly program: ProgramFacts | undefined;
}

/** Runs the program on every machine, in a worker of its own, and charts the results as they come. */
export function Comparison({ source, input, program }: Props): JSX.Element {
  const [measure, setMeasure] = useState<Measure>('steps');
  const [rows, setRows] = useState<readonly ComparisonRow[]>([]);
  const [status, setStatus] = useState('');

  // It runs on every machine, so the choice of one is no reason to start again.
  const settings = Object.values({ ...source, machine: 0, wordSize: 0, options: 0 });

  useEffect(() => {
    setRows([]);
    setStatus('Running on each machine…');
    const worker = connect(
      (report) => {
        if (report.type === 'refused') setStatus(sentence(report.message));
        if (report.type !== 'compared') return;
        setRows(report.rows);
        if (report.verdict !== undefined) setStatus(sentence(report.verdict));
      },
      () => setStatus('The comparison broke down.'),
    );
    const start = (): void => worker.send({ type: 'compare', source, input });
    const timer = setTimeout(start, SETTLE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      worker.close();
    };
  }, [...settings, input]);

  const valueOf = ({ result }: ComparisonRow): number => result?.[measure] ?? Number.MAX_VALUE;
  const most = Math.max(0, ...rows.filter(({ result }) => result).map(valueOf));
  const choose = (machine: string): void =>
    workspace.adjust({ machine, wordSize: undefined, options: {} });
  return (
    <>
      <div class="tools">
        <Segments label="Measure" choices={MEASURES} chosen={measure} onChoose={setMeasure} />
      </div>
      <ol class="chart" aria-label="Machines">
        {rows
          .toSorted((a, b) => valueOf(a) - valueOf(b))
          .map((row) => (
            <li key={row.machine} class={classes(row.machine === program?.machine && 'chosen')}>
              <button type="button" title="Run on this machine" onClick={() => choose(row.machine)}>
                {row.machine}
              </button>
              <span class="track">
                {row.result && <i style={{ '--filled': most > 0 ? valueOf(row) / most : 0 }} />}
                {row.result && (
                  <b>
                    {count(Math.round(valueOf(row) * 10) / 10)} <small>{UNITS[measure]}</small>
                  </b>
                )}
                {row.remark && <small title={row.remark}>{row.remark}</small>}
              </span>
            </li>
          ))}
      </ol>
      <p class="legend" role="status">
        {status}
      </p>
    </>
  );
}
