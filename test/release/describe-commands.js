// What the built commands say of themselves, as facts, one to a line.

/** `run(tool, args)` gives a command's standard output. */
export function describeCommands(run) {
  const classic = ['bbjasm', 'bbjrun'].flatMap((tool) => {
    const [usage] = run(tool, ['--help']).split('\n');
    return usage.match(/(?<=[[|])-[\w-]+/g).map((flag) => `command ${tool} ${flag}`);
  });
  return [...describeCommand(run, []), ...classic];
}

function describeCommand(run, path) {
  const name = ['command oisc', ...path].join(' ');
  const help = run('oisc', [...path, '--help']).replaceAll(/\n {4,}/g, ' ');
  const operands = /^Usage: .*\[options\](.*)/.exec(help)[1];
  const flags = Array.from(help.matchAll(/^ {2}(-\S+(?: [-<[]\S+)*) {2}(.*)/gm)).flatMap(
    ([, flag, meaning]) => {
      const spelling = `${name} ${flag.replace(/ <.*/, ' VALUE').replace(/ \[.*/, ' [VALUE]')}`;
      const choices = /\(choices: ((?:"[^"]*"(?:, )?)+)/.exec(meaning)?.[1].match(/"[^"]*"/g) ?? [];
      return [spelling, ...choices.map((choice) => `${spelling} may be ${choice}`)];
    },
  );
  const list = /^Commands:\n((?: .*\n)+)/m.exec(help)?.[1] ?? '';
  const children = list.match(/(?<=^ {2})(?!help\b)[a-z]+/gm) ?? [];
  return [
    name + operands.replaceAll(/[a-z]+/g, (word) => word.toUpperCase()),
    ...flags.filter((fact) => !fact.endsWith('-h, --help')),
    ...children.flatMap((child) => describeCommand(run, [...path, child])),
  ];
}

export function describeMachines(run) {
  return JSON.parse(run('oisc', ['machines', '--json'])).flatMap((machine) =>
    [
      `has the operands ${machine.operands.join(' ')}`,
      `has ${machine.wordSizes[0]} bits by default`,
      ...machine.wordSizes.slice(1).map((size) => `may have ${size} bits`),
      ...machine.extensions.map((extension) => `is chosen by ${extension}`),
      ...machine.registers.map((register) => `has the register ${register}`),
      ...(machine.library ? ['has the library'] : []),
      ...Object.entries(machine.options).flatMap(([option, { choices }]) =>
        choices.map((choice, at) => `${at === 0 ? 'defaults to' : 'takes'} ${option}=${choice}`),
      ),
    ].map((fact) => `machine ${machine.name} ${fact}`),
  );
}
