// The marks of a whole class, in each format. File names and messages come from students, so each
// format makes sure that they stay text.
import { escapeControls } from './case-values.ts';
import type { Marks } from './mark.ts';
import type { Task } from './task.ts';
import { casesPassed, describeFailure, describeMarks, describeTotal } from './text-report.ts';

export const REPORT_FORMATS = ['text', 'csv', 'json', 'junit'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export function writeReport(task: Task, all: readonly Marks[], format: ReportFormat): string {
  return { text: asText, csv: asCsv, json: asJson, junit: asJunit }[format](task, all);
}

function asText(task: Task, all: readonly Marks[]): string {
  return all.map((marks) => describeMarks(task, marks)).join('') + describeTotal(all);
}

function asCsv(task: Task, all: readonly Marks[]): string {
  const header = ['file', 'result', 'passed', 'cases', 'steps', 'size', 'problem'];
  const rows = all.map((marks) => {
    const failed = marks.cases.find(({ failure }) => failure);
    return [
      csvText(marks.file),
      marks.passed ? 'pass' : 'fail',
      casesPassed(marks),
      task.cases.length,
      marks.size === undefined ? '' : marks.steps,
      marks.size ?? '',
      csvText(marks.problem ?? (failed ? describeFailure(failed)[0] : '')),
    ];
  });
  return [header, ...rows].map((row) => `${row.join(',')}\n`).join('');
}

/** A spreadsheet would take `=1+1` for a formula, `007` for a number and `3-4` for a date. */
function csvText(text: string): string {
  const plain = escapeControls(text);
  const isMisread = /^\s*[=+\-@＝＋－＠]|^[\d\s.,:/%e+-]+$|^(?:true|false)$/i.test(plain);
  // Some spreadsheets also split at a semicolon, and would find a formula after it.
  const field = (isMisread ? `'${plain}` : plain).replaceAll(/;(?=[\s"]*[=+\-@])/g, ";'");
  return /[",;]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
}

function asJson({ title, par }: Task, all: readonly Marks[]): string {
  const files = all.map(({ problems, warnings, cases, ...marks }) => ({
    ...marks,
    messages: problems + warnings || undefined,
    cases: cases.map(({ failure, ...result }) => ({ ...result, ...failure })),
  }));
  const passed = all.every((marks) => marks.passed);
  return `${JSON.stringify({ version: 1, title, par, passed, files }, null, 2)}\n`;
}

interface JunitCase {
  readonly name: string;
  readonly failure?: { readonly message: string; readonly lines: readonly string[] };
}

/** Each file is a suite, and each case a test. A problem with the whole file is one more test. */
function asJunit(task: Task, all: readonly Marks[]): string {
  const suites = all.map((marks) => ({ marks, cases: junitCases(task, marks) }));
  const counts = (cases: readonly JunitCase[]): string =>
    `tests="${cases.length}" failures="${cases.filter(({ failure }) => failure).length}"`;
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="${xml(task.title)}" ${counts(suites.flatMap(({ cases }) => cases))}>`,
    ...suites.flatMap(({ marks, cases }) => [
      `  <testsuite name="${xml(marks.file)}" ${counts(cases)}>`,
      ...junitProperties(marks),
      ...cases.map((each) => junitCase(marks.file, each)),
      '  </testsuite>',
    ]),
    '</testsuites>',
  ];
  return `${lines.join('\n')}\n`;
}

function junitCases(task: Task, { problem, problems, cases }: Marks): JunitCase[] {
  const results = task.cases.map(({ name }, at): JunitCase => {
    const result = cases.at(at);
    if (!result) return { name, failure: { message: 'the program was not run', lines: [] } };
    if (!result.failure) return { name };
    return { name, failure: { message: result.failure.reason, lines: describeFailure(result) } };
  });
  if (problem === undefined) return results;
  const failure = { message: problem, lines: problems.trimEnd().split('\n') };
  return [{ name: 'the program', failure }, ...results];
}

function junitProperties({ steps, size }: Marks): string[] {
  if (size === undefined) return [];
  return [
    '    <properties>',
    `      <property name="steps" value="${steps}"/>`,
    `      <property name="size" value="${size}"/>`,
    '    </properties>',
  ];
}

function junitCase(file: string, { name, failure }: JunitCase): string {
  const opening = `    <testcase classname="${xml(file)}" name="${xml(name)}"`;
  if (!failure) return `${opening}/>`;
  const text = failure.lines.map(xml).join('\n');
  return `${opening}>\n      <failure message="${xml(failure.message)}">${text}</failure>\n    </testcase>`;
}

function xml(text: string): string {
  const entities: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };
  return escapeControls(text).replaceAll(/[&<>"]/g, (character) => `&${entities[character]};`);
}
