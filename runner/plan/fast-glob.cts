// A run that names its files never loads it. It is not in ../lazy.cts, which the workers' bundle takes whole.
export = (): typeof import('fast-glob') => require('fast-glob');
