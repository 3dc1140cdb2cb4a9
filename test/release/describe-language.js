// The assembly language and the libraries, as facts, one to a line.

/** A macro that every machine with the library has is listed once. */
export function describeMacros(machines, contractsOf) {
  const spell = ({ kind, name, parameters }) =>
    kind === 'macro' ? `macro .${name} of ${parameters.length}` : `cell ${name}`;
  const lists = machines.map((machine) => ({ machine, names: contractsOf(machine).map(spell) }));
  const portable = lists.filter(({ machine }) => machine.notation?.library?.includes('portable'));
  const common = portable[0].names.filter((it) =>
    portable.every(({ names }) => names.includes(it)),
  );
  return [
    ...common.map((name) => `library ${name}`),
    ...lists.flatMap((list) =>
      list.names
        .filter((name) => !(portable.includes(list) && common.includes(name)))
        .map((name) => `library on ${list.machine.name}: ${name}`),
    ),
  ];
}

/** Of the dotted words in `manual`, those that a machine without any macros knows. */
export function describeDirectives(assemble, manual) {
  const answerTo = (word) => {
    try {
      return assemble(`${word}\n`, { machine: 'minsky' }) && '';
    } catch (error) {
      return error.message.replaceAll(word.slice(1), 'NAME');
    }
  };
  const unknown = answerTo('.zzzz');
  return [...new Set(manual.match(/(?<=^|[ `])\.[a-z]+\b/gm))]
    .filter((word) => answerTo(word) !== unknown && !answerTo(word).includes('macro '))
    .map((word) => `directive ${word}`);
}

/** The functions and macros of C's headers, from the text of each by its name. */
export function describeHeaders(headers) {
  return Object.entries(headers).flatMap(([header, text]) => {
    const names = text.match(/(?<=^#define )[A-Za-z]\w*|(?<=^\w[\w ]*[ *])[a-z]\w*(?=\()/gm) ?? [];
    return [`header ${header}`, ...names.map((name) => `header ${header} has ${name}`)];
  });
}
