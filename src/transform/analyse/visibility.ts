// The table of marks: which bindings are open, and which are published.
import { notPublished, tagOnExport } from '../../warnings';
import type { Marks, Tag } from './marks';
import type { Report } from './problems';
import type { Binding, ModuleFormat, Unmarked } from '../types';

export interface VisibilityRules {
  marks: Marks;
  tags: Map<string, Tag>;
  unmarked: Unmarked;
  prefix: string;
  realExports(): Set<string>;
  format: ModuleFormat;
}

const RESERVED = ['then', 'default', '__esModule'];

function obstacleTo(binding: Binding, name: string, rules: VisibilityRules): string | undefined {
  if (RESERVED.includes(name)) {
    return `an export named '${name}' changes how the module is imported`;
  }
  if (rules.realExports().has(name)) return `the module already exports something as '${name}'`;
  if (binding.isRune) return 'it is a rune, whose value is inside a signal';
  if (binding.block && rules.format === 'module') return 'it is declared inside a function';
  return undefined;
}

export function applyVisibility(bindings: Binding[], rules: VisibilityRules, report: Report): void {
  const { marks, tags } = rules;
  const firstTag = [...tags.values()].find(({ opens }) => opens);
  const mode = marks.all ? 'all' : firstTag ? 'none' : rules.unmarked;
  const closedByDefault = firstTag
    ? `the file's '@expropriate' tags (line ${report.lineOf(firstTag.position)}), which open only what is tagged, exported or imported`
    : 'the option unmarked: "none"';

  for (const binding of bindings) {
    const { name, exported, required, kind } = binding.declaration!;
    const tag = tags.get(name);
    binding.tagged = tag?.opens;
    const isPrivate = !exported && !required && kind !== 'import';
    if (tag?.opens === false) {
      binding.closedBy = `'@expropriate false' on line ${report.lineOf(tag.position)}`;
    } else if (tag && exported) {
      report.warnings.push(tagOnExport(report.at(tag.position), name));
    } else if (tag || (isPrivate && mode === 'all')) {
      const publishAs = rules.prefix + name;
      const obstacle = obstacleTo(binding, publishAs, rules);
      if (!obstacle) {
        binding.publishAs = publishAs;
        binding.tagLine = tag && report.lineOf(tag.position);
      } else if (tag) report.warnings.push(notPublished(report.at(tag.position), name, obstacle));
    } else if (isPrivate && mode === 'none') {
      binding.closedBy = closedByDefault;
    }
  }
}
