// Stands in for the module that calls Function, so that the whole suite also runs on closures.
export function canCompile() {
  return false;
}

export function compile() {
  throw new Error('Code was generated although that is forbidden.');
}
