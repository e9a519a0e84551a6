import type { Issue } from 'class-morph';

export function brief(issues: Issue[] | undefined) {
  return issues?.map(({ path, code }) => `${path.join('.')}: ${code}`);
}
