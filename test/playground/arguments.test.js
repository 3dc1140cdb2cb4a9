import { expect, test } from 'vitest';
import { joinArguments, splitArguments } from '../../playground/src/work/arguments.ts';

test.each([
  ['  -n  3 ', ['-n', '3']],
  [`"a b" c'd e'f ""`, ['a b', 'cd ef', '']],
  [`it's`, [`it's`]],
  [`'say "hi"'`, ['say "hi"']],
])('the line %s is split as a shell would, and can be written again', (line, args) => {
  expect(splitArguments(line)).toEqual(args);
  expect(splitArguments(joinArguments(args))).toEqual(args);
});
