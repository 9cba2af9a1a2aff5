import { mayHaveMarks } from '../transform/may-have-marks';
import { sourceOfBuild } from './original-source';
import type { Project } from './project';

/** Whether a file may publish a name. It rules most out without a parse. */
export function mayPublish(project: Project, file: string, text: string): boolean {
  if (project.whyExcluded(file)) return false;
  if (project.options.unmarked === 'all' || mayHaveMarks(text)) return true;
  const source = sourceOfBuild(file, text);
  return source !== undefined && mayHaveMarks(source.text);
}
