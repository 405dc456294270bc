// A bundle of its own. As the ES module that it is published as, it would start Node's whole loader for those.
export { moduleResolve } from 'import-meta-resolve';
