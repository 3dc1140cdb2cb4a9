// A task comes from a stranger's link, so its Markdown becomes elements, and never a string of HTML.
import { Lexer, type MarkedToken, type Token } from 'marked';
import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';

export function Markdown({ text }: { text: string }): JSX.Element {
  return <div class="markdown">{useMemo(() => render(Lexer.lex(text)), [text])}</div>;
}

function render(tokens: readonly Token[]): ComponentChildren {
  return tokens.map((token) => renderToken(token as MarkedToken));
}

function renderToken(token: MarkedToken): ComponentChildren {
  switch (token.type) {
    case 'space':
    case 'def':
      return undefined;
    case 'paragraph':
    case 'blockquote':
      return <p>{render(token.tokens)}</p>;
    case 'heading':
      return <h3>{render(token.tokens)}</h3>;
    case 'code':
      return <pre>{token.text}</pre>;
    case 'codespan':
      return <code>{token.text}</code>;
    case 'strong':
      return <strong>{render(token.tokens)}</strong>;
    case 'em':
      return <em>{render(token.tokens)}</em>;
    case 'br':
      return <br />;
    case 'list': {
      const items = token.items.map((item, at) => <li key={at}>{render(item.tokens)}</li>);
      return token.ordered ? <ol start={Number(token.start)}>{items}</ol> : <ul>{items}</ul>;
    }
    case 'table':
      return (
        <table>
          {[token.header, ...token.rows].map((row, at) => (
            <tr key={at}>
              {row.map(({ header, tokens }) =>
                header ? <th>{render(tokens)}</th> : <td>{render(tokens)}</td>,
              )}
            </tr>
          ))}
        </table>
      );
    case 'link':
      if (!/^https?:/i.test(token.href)) return render(token.tokens);
      return (
        <a href={token.href} title={token.href} target="_blank" rel="noreferrer">
          {render(token.tokens)}
        </a>
      );
    case 'text':
      return token.tokens ? render(token.tokens) : token.text;
    case 'escape':
    case 'image':
      return token.text;
    default:
      return token.raw;
  }
}
