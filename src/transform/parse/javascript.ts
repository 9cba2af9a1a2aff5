import { Parser, type Comment, type Options } from 'acorn';
import { once } from '../../shared/once';
import type { ModuleFormat } from '../types';
import type { NodeOf } from './ast';
import { importAssertions } from './import-assertions';
import type { Observations } from './observations';
import { observer, type ObservingParser } from './observer';
import type { Tree } from './tree';

type ParserClass = new (options: Options, text: string) => ObservingParser;

const parserClass = once(() => observer(importAssertions(Parser)) as unknown as ParserClass);

export function parseJavaScript(text: string, format: ModuleFormat): Tree & Observations {
  const comments: Comment[] = [];
  const options: Options = { ecmaVersion: 'latest', sourceType: format, onComment: comments };
  const parser = new (parserClass())(options, text);
  const program = parser.parse() as NodeOf<'Program'>;
  return { program, comments, ...parser.notes.observations() };
}
