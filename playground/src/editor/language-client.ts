import { workspace } from '../work/workspace.ts';
import { connect, type Connection } from '../worker/connect.ts';
import type { Answers, Question } from '../worker/protocol.ts';
import { sourceOf } from '../worker/source.ts';

interface Waiting {
  readonly resolve: (answer: never) => void;
  readonly reject: (reason: Error) => void;
}

/** Apart from the machine's worker, so that neither a run nor a long build holds an answer up. */
let worker: Connection | undefined;
/** It answers or refuses each question, in order. */
const waiting: Waiting[] = [];

/** Asks about the open document, as it stands. */
export function ask<Asked extends Question>(question: Asked): Promise<Answers[Asked['kind']]> {
  worker ??= connect((report) => {
    if (report.type === 'answer') waiting.shift()?.resolve(report.answer as never);
    if (report.type === 'refused') waiting.shift()?.reject(new Error(report.message));
  }, giveUp);
  worker.send({ type: 'ask', source: sourceOf(workspace.state.document), question });
  return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
}

function giveUp(): void {
  worker?.close();
  worker = undefined;
  for (const { reject } of waiting.splice(0)) reject(new Error('the language service broke down'));
}
