/**
 * For each line of an edited text, the line that it was before, or undefined for a new one. Lines are
 * counted from 1. The two ends that are unchanged match by position. Between them a line matches the
 * nearest that reads the same; and if no line was added or removed, any other matches by position.
 */
export function linesBefore(before: string, after: string): (line: number) => number | undefined {
  if (before === after) return (line) => line;
  const [old, edited] = [before.split('\n'), after.split('\n')];
  const shortest = Math.min(old.length, edited.length);
  let head = 0;
  while (head < shortest && old[head] === edited[head]) head++;
  let tail = 0;
  while (tail < shortest - head && old.at(-1 - tail) === edited.at(-1 - tail)) tail++;

  return (line) => {
    if (line <= head) return line;
    if (line > edited.length - tail) return line - edited.length + old.length;
    let nearest: number | undefined;
    for (let candidate = head + 1; candidate <= old.length - tail; candidate++) {
      const isNearer = Math.abs(candidate - line) < Math.abs((nearest ?? Infinity) - line);
      if (isNearer && old[candidate - 1] === edited[line - 1]) nearest = candidate;
    }
    return nearest ?? (old.length === edited.length ? line : undefined);
  };
}
