import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { CASES, ECHO, ENDLESS, HEAD, NEGATE } from './support.js';

const TASK = `${HEAD}starter = "IN x\\n"\nmax-steps = 50\n${CASES}`;
const files = workspace({
  'task.toml': TASK,
  'good.sq': NEGATE,
  'wrong.sq': ECHO,
  'endless.sq': ENDLESS,
  'broken.sq': 'IN nowhere',
  '=1+1,"<b>&.sq': NEGATE,
});
const CLASS = 'test task.toml broken.sq endless.sq missing.sq wrong.sq good.sq';

test('the status says whether every file passed', () => {
  expect(files.oisc('test task.toml good.sq')).toEqual({
    status: 0,
    stdout: 'PASS  good.sq: 2 of 2 cases, 8 steps, 14 cells\n',
    stderr: '',
  });
  const { status, stdout } = files.oisc(CLASS);
  expect(status).toBe(1);
  expect(stdout.match(/^\w+/gm)).toEqual(['FAIL', 'FAIL', 'FAIL', 'FAIL', 'PASS', '1']);
  expect(files.oisc('test task.toml').status).toBe(2);
});

test('a pipe among the files does not hold up the rest', () => {
  const { stdout } = files.shell('mkfifo pipe.sq && oisc test task.toml pipe.sq good.sq');
  expect(stdout).toMatch(/pipe.sq is not an ordinary file\nPASS/);
});

test('csv has a row for each file, and no formula', () => {
  expect(files.oisc(`${CLASS} =1+1,"<b>&.sq --format csv`).stdout.split('\n')).toEqual([
    'file,result,passed,cases,steps,size,problem',
    expect.stringMatching(/^broken\.sq,fail,0,2,,,.*nowhere/),
    'endless.sq,fail,0,2,100,4,case 1: it did not halt within 50 steps',
    'missing.sq,fail,0,2,,,cannot read missing.sq: there is no such file',
    'wrong.sq,fail,1,2,6,11,case 1: the output is wrong',
    'good.sq,pass,2,2,8,14,',
    `"'=1+1,""<b>&.sq",pass,2,2,8,14,`,
    '',
  ]);
});

test('json has every case', () => {
  const report = JSON.parse(files.oisc(`${CLASS} --format json`).stdout);
  expect(report).toMatchObject({ version: 1, title: 'Negate', passed: false });
  expect(report.files[3]).toMatchObject({
    file: 'wrong.sq',
    cases: [
      { passed: false, reason: 'the output is wrong' },
      { passed: true, steps: 3 },
    ],
  });
});

test('junit counts its failures, and escapes names', () => {
  files.oisc(`${CLASS} =1+1,"<b>&.sq --format junit -o marks.xml`);
  const xml = files.read('marks.xml');
  expect(xml).toContain('<testsuites name="Negate" tests="14" failures="9">');
  expect([xml.match(/<testcase /g).length, xml.match(/<failure /g).length]).toEqual([14, 9]);
  expect(xml).toContain('<testsuite name="=1+1,&quot;&lt;b&gt;&amp;.sq" tests="2" failures="0">');
});

test('neither the marks nor the starting code replace a program', () => {
  expect(files.oisc('test task.toml wrong.sq -o wrong.sq').status).toBe(2);
  expect(files.oisc('test task.toml --starter -o wrong.sq').status).toBe(2);
  expect(files.read('wrong.sq')).toBe(ECHO);
  files.oisc('test task.toml --starter -o new.sq');
  expect(files.read('new.sq')).toBe('IN x\n');
});

test('a submission can include neither the task, nor a link that leads out of its folder', () => {
  files.write('peek.sq', '.include task.toml');
  files.write('ann/own.sq', '.include part.sq');
  files.write('ann/part.sq', NEGATE);
  files.write('ann/linked.sq', '.include link.sq');
  files.write('ann/linked.c', '#include "link.sq"');
  symlinkSync(files.path('good.sq'), files.path('ann/link.sq'));
  const { stdout } = files.oisc('test task.toml ann/own.sq peek.sq ann/linked.sq ann/linked.c');
  expect(stdout.match(/^[A-Z]+/gm)).toEqual(['PASS', 'FAIL', 'FAIL', 'FAIL']);
  expect(stdout.match(/only files from its own folder/g)).toHaveLength(3);
});
