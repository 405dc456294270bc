// Libraries that most runs never need. A `require` inside a function is bundled, yet runs only when it is called.
export = {
  diff: (): typeof import('diff') => require('diff'),
  fakeTimers: (): typeof import('@sinonjs/fake-timers') => require('@sinonjs/fake-timers'),
  os: (): typeof import('node:os') => require('node:os'),
  timersPromises: (): typeof import('node:timers/promises') => require('node:timers/promises'),
};
