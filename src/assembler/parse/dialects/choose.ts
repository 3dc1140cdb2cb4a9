import { bitbitjumpRules } from './bitbitjump.ts';
import { copyJumpRules } from './copy-jump.ts';
import { counterRules } from './counter.ts';
import type { DialectContext, LineRules } from './dialect.ts';
import { subleqRules } from './subleq.ts';
import { isTextbook, textbookRules } from './textbook.ts';

/** The rules for one file of a program. */
export function chooseRules(context: DialectContext, portable: boolean): LineRules {
  if (isTextbook(context)) return textbookRules(context);
  if (portable) return bitbitjumpRules(context, 'portable');
  switch (context.sizes.notation.dialect) {
    case 'subleq':
      return subleqRules(context);
    case 'toga':
      return bitbitjumpRules(context, 'toga');
    case 'copy-jump':
      return copyJumpRules(context);
    case 'counter':
      return counterRules(context);
    default:
      return bitbitjumpRules(context, 'classic');
  }
}
